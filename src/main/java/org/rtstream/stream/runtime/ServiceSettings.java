package org.rtstream.stream.runtime;

import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/**
 * The daemon's part of the {@code service} settings.
 *
 * @param smootherInterval how often the smoother looks for changed series
 * @param settle how long a series' input must rest before its alert is announced
 * @param maxSeries the most series that are taken in
 */
public record ServiceSettings(
    Duration smootherInterval, Duration settle, int maxSeries, List<URI> webhooks) {
  /** Reads its keys; the caller checks the section. */
  public static ServiceSettings read(Section service) {
    List<URI> webhooks = new ArrayList<>();
    for (String url : service.texts("webhooks")) {
      try {
        webhooks.add(HttpRequest.newBuilder(URI.create(url)).build().uri());
      } catch (IllegalArgumentException e) {
        // The URL is often the secret, so it is not quoted.
        service.reject("webhooks", "holds an entry that is not an http or https URL");
      }
    }
    return new ServiceSettings(
        seconds(service.number("smoother-interval-seconds", 10, Range.between(0.1, 604_800))),
        seconds(service.number("alert-settle-seconds", 1, Range.between(0, 3600))),
        service.integer("max-series", 50_000, 1, 10_000_000),
        webhooks.stream().distinct().toList());
  }

  private static Duration seconds(double seconds) {
    return Duration.ofMillis(Math.round(seconds * 1000));
  }
}
