package org.rtstream.web.write;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.Limits;
import org.rtstream.feed.Observation;
import org.rtstream.feed.ReadReport;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Section;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.archive.WriteLog;
import org.rtstream.stream.wire.Json;
import org.rtstream.tracking.Configuration;
import org.rtstream.web.http.Guard;
import org.rtstream.web.http.Parameters;
import org.rtstream.web.http.TableResponse;
import org.rtstream.web.http.WebSettings;
import org.rtstream.web.read.Query;
import org.rtstream.web.upload.Body;
import org.rtstream.web.upload.Upload;
import org.rtstream.web.upload.UploadBudget;

/** Takes feeds, deletions and undos, and answers once Kafka has them. */
public final class WriteRoutes {
  private static final List<String> LOG_COLUMNS =
      List.of(
          "id",
          "received_at",
          "sender",
          "new",
          "changed",
          "withdrawn",
          "unchanged",
          "action",
          "complete");
  private static final Json.Layout LOG =
      new Json.Layout(
          LOG_COLUMNS, column -> LOG_COLUMNS.indexOf(column) > 2 && !column.equals("action"));

  private final Daemon daemon;
  private final Supplier<WebSettings> settings;
  private final SeriesLocks locks;
  private final UploadBudget budget;

  private final Counter rejectedRows;

  public WriteRoutes(
      Daemon daemon,
      Supplier<WebSettings> settings,
      SeriesLocks locks,
      UploadBudget budget,
      MeterRegistry meters) {
    this.daemon = daemon;
    this.settings = settings;
    this.locks = locks;
    this.budget = budget;

    rejectedRows =
        Counter.builder("rtstream.records")
            .description("Inbox records, by outcome")
            .tag("outcome", "rejected")
            .register(meters);
  }

  public void post(Context request) throws IOException, InterruptedException {
    Write.checkReady(daemon);
    long maxBytes = settings.get().maxBodyBytes();
    try (Body body = new Body(request, maxBytes);
        var unused = budget.lease(body)) {
      answer(request, new Upload(request, body, feedOptions().withMaxBytes(maxBytes)));
    }
  }

  /** What {@code push} needs to read a file as this daemon would, and to size its parts. */
  public void feed(Context request) {
    Parameters.of(request).allowOnly(List.of());
    Section feed = daemon.configuration().section("feed");
    Map<String, @Nullable Object> tree = new LinkedHashMap<>();
    feed.keys().forEach(key -> tree.put(key, feed.raw(key)));
    List<String> regions =
        daemon.configuration().geography().ids().stream()
            .filter(id -> id.startsWith(Guard.regionPrefix(request)))
            .toList();
    request.json(
        Map.of(
            "feed",
            tree,
            "regions",
            regions,
            "max_body_bytes",
            settings.get().maxBodyBytes(),
            "states_timings",
            daemon.configuration().statesTimings()));
  }

  public void delete(Context request) throws InterruptedException {
    boolean inPath = !request.pathParamMap().isEmpty();
    Parameters given =
        Parameters.of(request)
            .allowOnly(inPath ? List.of("disease") : List.of("region", "disease"));
    List<String> named = inPath ? List.of(request.pathParam("region")) : given.all("region");
    if (named.size() != 1) {
      throw new InputException("name the one region to delete, as ?region=NAME");
    }
    String region = named.get(0);
    Guard.checkRegion(request, region);
    Write.catchUp(daemon);
    List<String> diseases = given.all("disease");
    Set<SeriesKey> doomed = new TreeSet<>(daemon.archive().storedSeries());
    doomed.removeIf(
        key ->
            !key.region().equals(region)
                || !(diseases.isEmpty() || diseases.contains(key.disease())));
    Consumer<List<Observation>> send =
        counts ->
            counts.stream().map(Observation::series).distinct().forEach(daemon.inbox()::delete);
    try (Write write = new Write(daemon, locks, request, "delete", doomed, send)) {
      List<SeriesKey> deleted = new ArrayList<>();
      for (SeriesKey key : doomed) {
        SeriesEdit edit = new SeriesEdit(write.stored(key, Limits.EARLIEST_DATE));
        edit.withdrawTheRest(LocalDate.MIN, LocalDate.MAX);
        if (!edit.sent().isEmpty()) {
          write.add(edit);
          deleted.add(key);
        }
      }
      if (deleted.isEmpty()) {
        throw new HttpResponseException(
            404, "there is no such series in the region \"" + region + "\"");
      }
      Map<String, @Nullable Object> answer = new LinkedHashMap<>(Map.of("deleted", deleted));
      answer.putAll(write.finish());
      request.status(202).json(answer);
    }
  }

  public void undo(Context request) throws InterruptedException {
    Parameters.of(request).allowOnly(List.of());
    String id = request.pathParam("id");
    Write.catchUp(daemon);
    WriteLog log = daemon.archive().writes();
    List<WriteLog.Touched> touched =
        log.parts(id).stream().flatMap(part -> log.touched(part).stream()).toList();
    String prefix = Guard.regionPrefix(request);
    if (touched.stream().noneMatch(one -> one.series().region().startsWith(prefix))) {
      throw new HttpResponseException(
          404, "there is no write " + id + "; /api/v1/writes lists them");
    }
    Set<SeriesKey> series = new TreeSet<>();
    touched.stream()
        .filter(one -> one.tally().changesAnything())
        .forEach(one -> series.add(one.series()));
    if (!series.stream().allMatch(key -> key.region().startsWith(prefix))) {
      throw new HttpResponseException(
          403, "that write also changed regions that this token may not");
    }
    // Records that came straight through Kafka show only in the view.
    if (daemon.archive().awaitStored()) {
      daemon.archive().awaitRest(series);
    }
    // What is put back was stored once, so its dates are not judged again.
    try (Write write =
        new Write(
            daemon,
            locks,
            request,
            "undo " + id,
            series,
            counts -> daemon.inbox().send(counts, true))) {
      new Undo(log, write, id).run(series);
      request.json(write.finish());
    }
  }

  /** The audit log. {@code from} and {@code to} are days of receipt. */
  public void log(Context request) throws IOException, InterruptedException {
    Parameters given =
        Parameters.of(request).allowOnly(List.of("region", "disease", "from", "to", "format"));
    Query query = new Query(request, daemon);
    WriteLog log = daemon.archive().writes();
    if (daemon.kafkaReachable()) {
      log.records().catchUp();
    }
    boolean all =
        Guard.regionPrefix(request).isEmpty()
            && given.all("region").isEmpty()
            && given.all("disease").isEmpty();
    TableResponse.of(request)
        .write(
            LOG,
            log.summaries(all ? null : query::selects),
            summary ->
                Stream.of(summary)
                    .filter(
                        one ->
                            query.covers(
                                LocalDate.parse(one.write().receivedAt().split("T", 2)[0])))
                    .map(WriteRoutes::cells));
  }

  private static List<String> cells(WriteLog.Summary summary) {
    WriteLog.Heading write = summary.write();
    List<String> cells = new ArrayList<>(List.of(write.id(), write.receivedAt(), write.sender()));
    summary.tally().fields().values().forEach(count -> cells.add(count.toString()));
    cells.addAll(List.of(write.action(), String.valueOf(summary.complete())));
    return cells;
  }

  private FeedOptions feedOptions() {
    Configuration configuration = daemon.configuration();
    return FeedOptions.from(configuration.section("feed"))
        .withExtraSignals(configuration.extraSignals())
        .withKnownRegions(configuration.geography().ids())
        .withDiseaseUse(FeedOptions.DiseaseUse.ofDaemon(configuration.statesTimings()));
  }

  private void answer(Context request, Upload upload) throws InterruptedException {
    Parameters given = Parameters.of(request);
    boolean rehearsal = given.flag("dry_run");
    boolean replace = given.flag("replace");
    ReadReport report = upload.report();
    Map<String, @Nullable Object> receipt = new LinkedHashMap<>();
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
    if (report.observations() > 0) {
      Set<SeriesKey> series = upload.series().keySet();
      // A dry run is slow and changes nothing, so it holds up no other write.
      try (Write write =
          new Write(
              daemon,
              rehearsal ? new SeriesLocks() : locks,
              request,
              replace ? "replace" : "push",
              series,
              daemon.inbox()::send)) {
        FeedWrite feed = new FeedWrite(daemon, write, upload, replace, request);
        receipt.putAll(rehearsal ? feed.rehearse() : feed.store());
        receipt.put("warnings", feed.warnings());
      }
    }
    rejectedRows.increment(rehearsal ? 0 : (double) report.rowsRejected());
    request.json(receipt);
  }
}
