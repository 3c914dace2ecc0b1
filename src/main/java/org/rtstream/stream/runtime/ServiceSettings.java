package org.rtstream.stream.runtime;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/**
 * The daemon's part of the {@code service} settings.
 *
 * @param smootherInterval how often the smoother looks for changed series
 * @param settle how long a series' input must rest before its alert is announced
 * @param maxSeries the most series that are taken in
 * @param publicUrl where people reach the page, for the links in alerts
 * @param archiveRetention how far back known_on and undo reach; null for good
 */
public record ServiceSettings(
    Duration smootherInterval,
    Duration settle,
    int maxSeries,
    List<WebhookTarget> webhooks,
    @Nullable URI publicUrl,
    @Nullable Duration archiveRetention) {
  /** Reads its keys; the caller checks the section. */
  public static ServiceSettings read(Section service) {
    String page = service.text("public-url", "");
    URI publicUrl = WebhookTarget.httpUrl(page);
    if (publicUrl == null && !page.isEmpty()) {
      service.reject("public-url", "is \"" + page + "\"; it must be an http or https URL");
    }
    double days = service.number("archive-retention-days", 0, Range.between(0, 36_600));
    return new ServiceSettings(
        seconds(service.number("smoother-interval-seconds", 10, Range.between(0.1, 604_800))),
        seconds(service.number("alert-settle-seconds", 1, Range.between(0, 3600))),
        service.integer("max-series", 50_000, 1, 10_000_000),
        WebhookTarget.read(service),
        publicUrl,
        days == 0 ? null : seconds(days * Duration.ofDays(1).toSeconds()));
  }

  private static Duration seconds(double seconds) {
    return Duration.ofMillis(Math.round(seconds * 1000));
  }
}
