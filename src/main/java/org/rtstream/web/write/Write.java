package org.rtstream.web.write;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.archive.SeriesChange;
import org.rtstream.stream.archive.Tally;
import org.rtstream.stream.archive.WriteLog;
import org.rtstream.stream.view.View;
import org.rtstream.tracking.History;
import org.rtstream.web.http.Guard;
import org.rtstream.web.read.Query;
import org.rtstream.web.upload.PushHeaders;
import org.rtstream.web.upload.SentCounts;

/**
 * One request's change to the stored counts. It takes the edits of its series one at a time, and
 * logs and sends them in parts, so that its memory stays bounded.
 */
public final class Write implements AutoCloseable {
  private static final int COUNTS_A_PART = 100_000;
  private static final int SERIES_A_PART = 2000;

  /** Of a tenth of a second each. */
  private static final int LOADING_WAITS = 300;

  private final Daemon daemon;
  private final SeriesLocks locks;
  private final Set<SeriesKey> series;
  private final Consumer<List<Observation>> send;
  private final WriteLog.Heading heading;
  private final boolean more;
  private final List<WriteLog.Touched> touched = new ArrayList<>();
  private final Map<SeriesKey, SeriesChange> changes = new HashMap<>();
  private final List<Observation> counts = new ArrayList<>();
  private Tally tally = Tally.NONE;

  /**
   * Waits for its turn at these series, and for the log.
   *
   * @param send puts a part's counts into the inbox
   */
  public Write(
      Daemon daemon,
      SeriesLocks locks,
      Context request,
      String action,
      Set<SeriesKey> series,
      Consumer<List<Observation>> send)
      throws InterruptedException {
    this.daemon = daemon;
    this.locks = locks;
    this.series = series;
    this.send = send;
    series.forEach(key -> Guard.checkRegion(request, key.region()));
    checkReady(daemon);
    locks.lock(series);
    try {
      catchUp(daemon);
      PushHeaders headers = PushHeaders.of(request);
      more = headers.more();
      heading = heading(headers.writeId(), Guard.sender(request), action);
    } catch (InterruptedException | RuntimeException e) {
      locks.unlock(series);
      throw e;
    }
  }

  /** Refuses with 503 unless a write can be judged and stored now. */
  public static void checkReady(Daemon daemon) {
    checkKafka(daemon);
    String full = daemon.writeRefusal();
    if (full != null) {
      throw new HttpResponseException(503, full);
    }
  }

  /** Waits for the stored counts and the log to be loaded, or refuses with 503. */
  public static void catchUp(Daemon daemon) throws InterruptedException {
    checkKafka(daemon);
    for (int waits = 0; waits < LOADING_WAITS && !daemon.viewLoaded(); waits++) {
      Thread.sleep(100);
    }
    Query.loadedView(daemon);
    daemon.archive().writes().records().catchUp();
  }

  /** A series' counts from a date on, with the writes that the filter has yet to store. */
  public History stored(SeriesKey key, LocalDate from) {
    return daemon.archive().stored(key, from);
  }

  /** Refuses counts that would add more series than the filter takes. */
  public void checkRoom(Map<SeriesKey, SentCounts> sent) {
    View view = daemon.view();
    long added =
        sent.entrySet().stream()
            .filter(one -> !one.getValue().values().isEmpty() && view.get(one.getKey()) == null)
            .count();
    int limit = daemon.service().maxSeries();
    if (added > 0 && view.size() + added > limit) {
      throw new InputException(
          "the body adds "
              + added
              + " series to "
              + view.size()
              + ", but service.max-series is "
              + limit
              + "; nothing was stored");
    }
  }

  public void add(SeriesEdit edit) {
    if (counts.size() >= COUNTS_A_PART || touched.size() >= SERIES_A_PART) {
      sendPart(false);
    }
    SeriesChange change = edit.change(heading.id());
    Tally own = edit.tally(change);
    tally = tally.plus(own);
    touched.add(new WriteLog.Touched(edit.series(), own));
    changes.put(edit.series(), change);
    counts.addAll(edit.sent());
  }

  /** Only tallies an edit, for a dry run. */
  Tally rehearse(SeriesEdit edit) {
    Tally own = edit.tally(edit.change(""));
    tally = tally.plus(own);
    return own;
  }

  /** Sends what is left, and returns the fields of the answer. */
  public Map<String, @Nullable Object> finish() {
    sendPart(!more);
    return fields();
  }

  Map<String, @Nullable Object> fields() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("id", heading.id());
    fields.put("received_at", heading.receivedAt());
    fields.put("sender", heading.sender());
    fields.putAll(tally.fields());
    return fields;
  }

  @Override
  public void close() {
    locks.unlock(series);
  }

  private static void checkKafka(Daemon daemon) {
    if (!daemon.kafkaReachable()) {
      throw new HttpResponseException(
          503, "Kafka does not answer, so nothing was stored; try again later");
    }
  }

  private WriteLog.Heading heading(String continued, String sender, String action) {
    if (continued.isEmpty()) {
      return WriteLog.Heading.of(sender, action);
    }
    return daemon.archive().writes().parts(continued).stream()
        .map(WriteLog.Part::write)
        .filter(first -> first.sender().equals(sender) && first.action().equals(action))
        .findFirst()
        .orElseThrow(() -> new InputException("there is no write " + continued + " to continue"));
  }

  private void sendPart(boolean last) {
    daemon.archive().writes().append(heading, last, touched, changes, () -> send.accept(counts));
    touched.clear();
    changes.clear();
    counts.clear();
  }
}
