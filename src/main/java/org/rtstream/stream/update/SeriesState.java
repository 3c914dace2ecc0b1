package org.rtstream.stream.update;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.Status;
import org.rtstream.tracking.History;

/**
 * What a task holds in memory about one series. None of it grows with the days, and all can be read
 * again from the stores.
 */
public final class SeriesState {
  public final SeriesKey key;
  public final AlertDebouncer debouncer;

  /** Names its scratch files. */
  final long number;

  public Status status;

  /** Its first and last dates, or none. Null until it is needed, and after a date is withdrawn. */
  public @Nullable List<LocalDate> dates;

  /** The scratch copy of its history is right before this date. Null while there is no copy. */
  public @Nullable LocalDate copiedBefore;

  final KeptEnds ends;

  /** Whether it must be fitted again, once its counts have been shared. */
  boolean fitDue;

  /** A parent shares its counts no sooner than this, since that refits all its children. */
  long nextShareMs;

  boolean advancing;

  SeriesState(SeriesKey key, long number, Status status, AlertDebouncer debouncer) {
    this.key = key;
    this.number = number;
    ends = new KeptEnds(number);
    this.status = status;
    this.debouncer = debouncer;
  }

  /** Notes that the record of a date has been written, or deleted. */
  public void changed(LocalDate date, boolean deleted, long nowMs) {
    debouncer.changed(nowMs, date, this::lastPublished);
    if (copiedBefore != null && date.isBefore(copiedBefore)) {
      copiedBefore = date;
    }
    if (deleted) {
      dates = null;
    } else {
      cover(date);
    }
  }

  /** Notes that a piece of its children's sum has come, or ended. */
  void sumChanged(byte @Nullable [] piece, long nowMs) {
    debouncer.touched(nowMs);
    try {
      if (piece != null) {
        debouncer.changed(nowMs, History.fromBytes(key, piece).lastDate(), this::lastPublished);
      }
    } catch (RuntimeException e) {
      // Its fit meets the same fault, and reports it.
    }
  }

  /** Widens its dates to hold this one. */
  public void cover(LocalDate date) {
    if (dates != null) {
      LocalDate first = dates.isEmpty() || date.isBefore(dates.get(0)) ? date : dates.get(0);
      LocalDate last = dates.isEmpty() || date.isAfter(dates.get(1)) ? date : dates.get(1);
      dates = List.of(first, last);
    }
  }

  private @Nullable LocalDate lastPublished() {
    Status.Published published = status.published();
    return published == null ? null : published.last();
  }
}
