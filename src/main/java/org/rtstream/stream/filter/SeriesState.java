package org.rtstream.stream.filter;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.Status;
import org.rtstream.tracking.History;

/** What a task holds in memory about one series. All of it can be read again from the stores. */
final class SeriesState {
  final SeriesKey key;
  final AlertDebouncer settling;
  Status status;

  /** Null until it is needed. */
  @Nullable History history;

  /**
   * The ensemble behind the last published row, if there was room. It saves a new day the replay.
   */
  byte @Nullable [] end;

  /** When it joined the queue of series to advance. */
  long queuedAtMs;

  boolean advancing;

  SeriesState(SeriesKey key, Status status, AlertDebouncer settling) {
    this.key = key;
    this.status = status;
    this.settling = settling;
  }

  @Nullable LocalDate lastPublished() {
    Status.Published published = status.published();
    return published == null ? null : published.last();
  }
}
