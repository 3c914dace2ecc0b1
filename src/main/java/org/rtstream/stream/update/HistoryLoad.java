package org.rtstream.stream.update;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.KeyValue;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.store.HistoryStore;
import org.rtstream.stream.store.RangeCursor;
import org.rtstream.stream.store.ScratchFiles;
import org.rtstream.stream.wire.HistoryRecord;
import org.rtstream.stream.wire.StoredFormat;
import org.rtstream.tracking.History;

/**
 * Gets a series' history from the stream thread to a worker. The first reads only the records that
 * the scratch copy lacks, and the second parses them and renews the copy.
 */
final class HistoryLoad {
  private final SeriesKey series;
  private final String file;
  private final ScratchFiles scratch;
  private final @Nullable LocalDate copiedBefore;
  private final @Nullable RangeCursor cursor;
  private final List<KeyValue<byte[], byte[]>> records = new ArrayList<>();
  private boolean copied;
  private boolean lost;

  /** A stored record is damaged, or of a later release. */
  static final class UnreadableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private UnreadableException(byte[] key, RuntimeException cause) {
      super(
          "the history record "
              + new String(key, UTF_8)
              + " cannot be read"
              + (cause instanceof StoredFormat.TooNewException ? ": " + cause.getMessage() : ""),
          cause);
    }
  }

  /** From here on, the series' changes count against the copy that this load will leave. */
  HistoryLoad(SeriesState state, HistoryStore histories, ScratchFiles scratch) {
    this.scratch = scratch;
    series = state.key;
    file = file(state);
    copiedBefore = state.copiedBefore;
    cursor = LocalDate.MAX.equals(copiedBefore) ? null : histories.cursor(series, copiedBefore);
    state.copiedBefore = LocalDate.MAX;
  }

  static String file(SeriesState series) {
    return series.number + ".history";
  }

  /** Reads a page on the stream thread, and returns whether that was the last. */
  boolean read() {
    if (cursor != null) {
      records.addAll(cursor.nextPage());
    }
    return cursor == null || cursor.finished();
  }

  /** On a worker. Null if the copy has been lost, so that another load must read everything. */
  @Nullable History history() {
    History history = new History(series);
    if (copiedBefore != null) {
      byte[] copy = scratch.read(file);
      if (copy == null) {
        lost = true;
        return null;
      }
      history = History.fromBytes(series, copy);
      if (cursor != null && !history.isEmpty() && !history.lastDate().isBefore(copiedBefore)) {
        withdrawFrom(history, copiedBefore);
      }
    }
    for (var record : records) {
      try {
        HistoryRecord.decode(record.value).forEach(history::put);
      } catch (RuntimeException e) {
        throw new UnreadableException(record.key, e);
      }
    }
    records.clear();
    copied = cursor == null || scratch.write(file, history.toBytes());
    return history;
  }

  boolean lost() {
    return lost;
  }

  /** Whether {@link #history} has left a copy. */
  boolean copied() {
    return copied;
  }

  private static void withdrawFrom(History history, LocalDate first) {
    for (Observation old : history.observations()) {
      if (!old.date().isBefore(first)) {
        history.put(
            new Observation(
                old.series(),
                old.age(),
                old.date(),
                old.signal(),
                Double.NaN,
                0,
                old.reportedOn()));
      }
    }
  }
}
