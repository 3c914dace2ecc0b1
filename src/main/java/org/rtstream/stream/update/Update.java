package org.rtstream.stream.update;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.runtime.Faults;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.ResultRecords;
import org.rtstream.stream.wire.Status;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;
import org.rtstream.tracking.HistoryProblems;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.Span;
import org.rtstream.tracking.estimation.Checkpoint;
import org.rtstream.tracking.estimation.Progress;
import org.rtstream.tracking.estimation.Tracker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The outcome of advancing one series, ready to be sent. It is worked out off the stream thread.
 *
 * @param published null if the series is empty or has failed
 * @param rows those that may have changed, in order of date
 * @param checkpoint the ensemble to store, if it has moved
 * @param resumedFrom which of the ends it has continued; -1 for none
 * @param end the ensemble on the last date
 */
record Update(
    SeriesKey series,
    String settingsId,
    Status.@Nullable Published published,
    @Nullable String problem,
    List<Line> rows,
    byte @Nullable [] forecast,
    byte @Nullable [] checkpoint,
    int resumedFrom,
    byte @Nullable [] end) {
  private static final Logger LOG = LoggerFactory.getLogger(Update.class);

  /** One estimate as a record's value. */
  record Line(LocalDate date, byte[] json, long hash) {}

  /**
   * Never throws for a fault of the series: that becomes its problem.
   *
   * @param stored the local ensemble, which is not transactional and so may be ahead of the rows
   * @param ends those that led to {@code before}, newest first
   */
  static Update of(
      Configuration configuration,
      History history,
      Status.@Nullable Published before,
      byte @Nullable [] stored,
      List<Checkpoint> ends) {
    String settingsId = "";
    String problem = null;
    try {
      Settings settings = configuration.settingsFor(history.series()).forFilter();
      settingsId = settings.id();
      if (!history.isEmpty()) {
        long hash = stored == null ? 0 : checksum(stored);
        boolean matches = before != null && before.checkpointHash() == hash;
        return advance(
            settings,
            history,
            stored != null && matches ? Checkpoint.fromBytes(stored) : null,
            hash,
            ends);
      }
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      problem = Faults.describe(e);
      LOG.warn("{} has no estimates: {}", history.series(), problem);
      LOG.debug("The cause:", e);
    }
    return failed(history.series(), settingsId, problem);
  }

  /** Without a problem, it is that of an empty series. */
  static Update failed(SeriesKey series, String settingsId, @Nullable String problem) {
    return new Update(series, settingsId, null, problem, List.of(), null, null, -1, null);
  }

  @SuppressWarnings("ReferenceEquality") // a checkpoint that has not moved is the same object
  private static Update advance(
      Settings settings,
      History history,
      @Nullable Checkpoint from,
      long fromHash,
      List<Checkpoint> ends) {
    History usable = Span.usable(history);
    Progress progress = Tracker.advance(settings, usable, from, ends);
    List<Line> rows = new ArrayList<>();
    for (Estimate estimate : progress.estimates()) {
      byte[] json = ResultRecords.estimate(estimate);
      rows.add(new Line(estimate.date(), json, Json.hash(json)));
    }
    byte[] forecast = ResultRecords.forecast(progress.forecast());
    Checkpoint reached = progress.checkpoint();
    byte[] moved = reached == null || reached == from ? null : reached.toBytes();
    long checkpointHash = moved != null ? checksum(moved) : reached == null ? 0 : fromHash;
    Alert alert = progress.alert();
    var published =
        new Status.Published(
            settings.method(),
            progress.firstDate().toString(),
            alert.asOf().toString(),
            alert.state().label(),
            finite(alert.probabilityAboveOne()),
            finite(alert.q50()),
            checkpointHash,
            forecast == null ? 0 : Json.hash(forecast),
            progress.jump());
    String problem = HistoryProblems.describe(settings, history);
    return new Update(
        history.series(),
        settings.id(),
        published,
        problem,
        rows,
        forecast,
        moved,
        progress.start() == null ? -1 : ends.indexOf(progress.start()),
        progress.end().toBytes());
  }

  private static long checksum(byte[] ensemble) {
    var crc = new CRC32C();
    crc.update(ensemble);
    return (long) ensemble.length << 32 | crc.getValue();
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
