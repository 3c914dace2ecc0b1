package org.rtstream.web.write;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.Observation;
import org.rtstream.feed.ReadReport;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.tracking.Span;
import org.rtstream.web.http.Guard;
import org.rtstream.web.http.Parameters;
import org.rtstream.web.http.WebSettings;
import org.rtstream.web.read.Query;

/** Takes feeds and deletions, and answers once Kafka has them. */
public final class WriteRoutes {
  private static final long LARGE_BODY_BYTES = 1 << 20;

  private final Daemon daemon;
  private final FeedOptions feed;
  private final long maxBodyBytes;
  private final Counter rejectedRows;

  /** A feed is held in memory until it has been checked, so large ones take turns. */
  private final Semaphore largeBodies = new Semaphore(2, true);

  public WriteRoutes(Daemon daemon, WebSettings settings, MeterRegistry meters) {
    this.daemon = daemon;
    feed =
        FeedOptions.from(daemon.configuration().section("feed"))
            .withExtraSignals(daemon.configuration().extraSignals())
            .withKnownRegions(daemon.configuration().geography().ids());
    maxBodyBytes = settings.maxBodyBytes();
    rejectedRows =
        Counter.builder("rtstream.records")
            .description("Inbox records, by outcome")
            .tag("outcome", "rejected")
            .register(meters);
  }

  public void post(Context request) throws IOException, InterruptedException {
    checkKafka();
    long length = request.req().getContentLengthLong();
    int turns = length < 0 || length > LARGE_BODY_BYTES ? 1 : 0;
    if (turns > 0) {
      largeBodies.acquire();
    }
    try {
      Upload upload = new Upload(request, feed, maxBodyBytes);
      checkSeries(upload.observations(), Guard.regionPrefix(request));
      daemon.inbox().send(upload.observations());
      rejectedRows.increment((double) upload.report().rowsRejected());
      answer(request, upload.report());
    } finally {
      largeBodies.release(turns);
    }
  }

  public void delete(Context request) {
    Parameters given =
        Parameters.of(request)
            .allowOnly(
                request.pathParamMap().isEmpty()
                    ? List.of("region", "disease")
                    : List.of("disease"));
    List<String> named =
        request.pathParamMap().isEmpty()
            ? given.all("region")
            : List.of(request.pathParam("region"));
    if (named.size() != 1) {
      throw new InputException("name the one region to delete, as ?region=NAME");
    }
    String region = named.get(0);
    checkPrefix(region, Guard.regionPrefix(request));
    checkKafka();
    List<String> diseases = given.all("disease");
    List<SeriesKey> doomed =
        Query.loadedView(daemon)
            .select(
                key ->
                    key.region().equals(region)
                        && (diseases.isEmpty() || diseases.contains(key.disease())))
            .stream()
            .map(SeriesView::key)
            .toList();
    if (doomed.isEmpty()) {
      throw new HttpResponseException(
          404, "there is no such series in the region \"" + region + "\"");
    }
    doomed.forEach(daemon.inbox()::delete);
    request.status(202).json(Map.of("deleted", doomed));
  }

  private void checkKafka() {
    if (!daemon.kafkaReachable()) {
      throw new HttpResponseException(
          503, "Kafka does not answer, so nothing was stored; try again later");
    }
  }

  /** Refuses the whole body for what the filter would reject later, when the sender has gone. */
  private void checkSeries(List<Observation> observations, String prefix) {
    Map<SeriesKey, List<LocalDate>> dates = new HashMap<>();
    for (Observation observation : observations) {
      List<LocalDate> ofSeries =
          dates.computeIfAbsent(observation.series(), series -> new ArrayList<>());
      if (!observation.withdrawn()) {
        ofSeries.add(observation.date());
      }
    }
    int added = 0;
    for (Map.Entry<SeriesKey, List<LocalDate>> entry : dates.entrySet()) {
      checkPrefix(entry.getKey().region(), prefix);
      SeriesView known = daemon.view().get(entry.getKey());
      if (!entry.getValue().isEmpty()) {
        added += known == null ? 1 : 0;
        checkSpan(
            entry.getKey(),
            Collections.min(entry.getValue()),
            Collections.max(entry.getValue()),
            known == null ? List.of() : known.dates());
      }
    }
    int limit = daemon.service().maxSeries();
    if (added > 0 && daemon.view().size() + added > limit) {
      throw new InputException(
          "the body adds "
              + added
              + " series to "
              + daemon.view().size()
              + ", but service.max-series is "
              + limit
              + "; nothing was stored");
    }
  }

  private static void checkSpan(
      SeriesKey series, LocalDate first, LocalDate last, List<LocalDate> stored) {
    String fault = Span.fault(first, last);
    for (LocalDate date : stored.isEmpty() ? List.<LocalDate>of() : List.of(first, last)) {
      fault = fault != null ? fault : Span.fault(date, stored.get(0), stored.get(1));
    }
    if (fault != null) {
      throw new InputException(series + ": " + fault + " Nothing was stored.");
    }
  }

  private static void checkPrefix(String region, String prefix) {
    if (!region.startsWith(prefix)) {
      throw new HttpResponseException(
          403,
          "this token is limited to regions that begin with \""
              + prefix
              + "\", and \""
              + region
              + "\" does not; nothing was changed");
    }
  }

  private static void answer(Context request, ReadReport report) {
    Map<String, Object> receipt = new LinkedHashMap<>();
    if (report.observations() == 0) {
      request.status(400);
      receipt.put(
          "error",
          report.rejected().isEmpty()
              ? "no counts were found, or the parameters leave none"
              : "no row was accepted; line "
                  + report.rejected().get(0).line()
                  + ": "
                  + report.rejected().get(0).reason());
    }
    receipt.put("accepted", report.rowsAccepted());
    receipt.put("observations", report.observations());
    receipt.put("rejected", report.rowsRejected());
    receipt.put("rejections", report.rejected());
    receipt.put("how", report.how());
    receipt.put("warnings", report.warnings());
    request.json(receipt);
  }
}
