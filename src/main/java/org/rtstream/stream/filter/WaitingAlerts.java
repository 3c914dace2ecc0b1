package org.rtstream.stream.filter;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.rtstream.stream.runtime.LoadTracker;
import org.rtstream.stream.update.SeriesState;
import org.rtstream.tracking.Alert;

/** Holds each series' change of state back until its input has come to rest. */
final class WaitingAlerts {
  private static final long LOOK_EVERY_MS = 100;

  private final LoadTracker load;
  private final Predicate<SeriesState> busy;
  private final Map<SeriesState, Alert> alerts = new LinkedHashMap<>();
  private long nextLookMs;

  /** A series is {@code busy} while its results lag its counts. */
  WaitingAlerts(LoadTracker load, Predicate<SeriesState> busy) {
    this.load = load;
    this.busy = busy;
  }

  /** Replaces the series' alert by what its status calls for now, which may be none. */
  void note(SeriesState series) {
    alerts.compute(series, (same, earlier) -> series.status.news(series.key));
  }

  boolean isEmpty() {
    return alerts.isEmpty();
  }

  /** Hands over the alerts that have settled, oldest first. */
  void release(long nowMs, BiConsumer<SeriesState, Alert> settled) {
    if (nowMs < nextLookMs) {
      return;
    }
    nextLookMs = nowMs + LOOK_EVERY_MS;
    for (var waiting = alerts.entrySet().iterator(); waiting.hasNext(); ) {
      Map.Entry<SeriesState, Alert> entry = waiting.next();
      SeriesState series = entry.getKey();
      if (!busy.test(series) && series.debouncer.settled(nowMs, entry.getValue().asOf(), load)) {
        settled.accept(series, entry.getValue());
        waiting.remove();
      }
    }
  }
}
