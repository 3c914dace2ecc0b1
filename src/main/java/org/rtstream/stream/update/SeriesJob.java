package org.rtstream.stream.update;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.rtstream.stream.store.RangeCursor;
import org.rtstream.tracking.History;

/**
 * Work on one series. The stream thread reads its input from the stores, a page at a time; a worker
 * runs it; and the stream thread publishes the outcome.
 */
abstract class SeriesJob {
  final SeriesState series;
  final UpdateQueue.Step step;
  final HistoryLoad own;

  private final Queue<Map.Entry<RangeCursor, List<byte[]>>> unread = new ArrayDeque<>();
  private boolean ownRead;

  SeriesJob(UpdateQueue.Turn turn, HistoryLoad own) {
    series = turn.series();
    step = turn.step();
    this.own = own;
  }

  /** The values of a range, in a list that {@link #read} fills. */
  final List<byte[]> values(RangeCursor range) {
    List<byte[]> values = new ArrayList<>();
    unread.add(Map.entry(range, values));
    return values;
  }

  /** Reads a page, and returns whether that was the last. */
  final boolean read() {
    if (!ownRead) {
      ownRead = own.read();
    } else {
      var next = unread.element();
      next.getKey().nextPage().forEach(record -> next.getValue().add(record.value));
      if (next.getKey().finished()) {
        unread.remove();
      }
    }
    return ownRead && unread.isEmpty();
  }

  /** On a worker, with the series' own counts. */
  abstract void run(History counts);

  /** On a worker, in place of the rest of {@link #run}. */
  abstract void fail(Throwable fault);
}
