package org.rtstream.stream.update;

import java.time.Duration;
import java.time.LocalDate;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rtstream.stream.runtime.LoadTracker;

/**
 * Decides when one series' input has come to rest, so that its alert may be announced.
 *
 * <p>While a backfill arrives, every date is the newest for a moment. The calendar cannot tell that
 * from news, since people also replay old or simulated feeds day by day. So an alert waits until
 * the series has been left alone, and until all that was sent meanwhile has been read. After a leap
 * to a date that is still long ago, more files are likely to follow, and it waits longer.
 */
public final class AlertDebouncer {
  private static final int LEAP_DAYS = 7;
  private static final int RECENT_DAYS = 14;
  private static final int PATIENCE_AFTER_LEAP = 10;

  /** Once the newest date has stood this long, other traffic no longer holds an alert back. */
  private static final long MAX_WAIT_MS = Duration.ofMinutes(5).toMillis();

  private final long settleMs;
  private long changedAtMs;
  private long touchedAtMs;
  private long movedAtMs;
  private @Nullable LocalDate newest;
  private @Nullable LocalDate newestAtLastPause;

  AlertDebouncer(Duration settle, long nowMs) {
    settleMs = settle.toMillis();
    changedAtMs = nowMs;
    movedAtMs = nowMs;
  }

  /** Notes a change to a date, in a series whose rows so far end on {@code published}. */
  void changed(long nowMs, LocalDate date, Supplier<@Nullable LocalDate> published) {
    if (newest == null) {
      newest = published.get();
    }
    if (nowMs - changedAtMs >= settleMs) {
      newestAtLastPause = newest;
    }
    if (newest == null || date.isAfter(newest)) {
      newest = date;
      movedAtMs = nowMs;
    }
    changedAtMs = nowMs;
  }

  /** Notes a change that brings no new date, such as one in a relative's counts. */
  public void touched(long nowMs) {
    touchedAtMs = nowMs;
  }

  long changedAtMs() {
    return Math.max(changedAtMs, touchedAtMs);
  }

  public boolean settled(long nowMs, LocalDate asOf, LoadTracker load) {
    boolean leapt =
        newestAtLastPause == null || asOf.isAfter(newestAtLastPause.plusDays(LEAP_DAYS));
    boolean longAgo = asOf.toEpochDay() + RECENT_DAYS < TimeUnit.MILLISECONDS.toDays(nowMs);
    long waitMs = leapt && longAgo ? PATIENCE_AFTER_LEAP * settleMs : settleMs;
    boolean rested = load.inboxReadUpToMs() >= changedAtMs() + waitMs && !load.flooded(nowMs);
    boolean overdue = nowMs - movedAtMs >= waitMs + MAX_WAIT_MS;
    return settleMs == 0 || rested || overdue;
  }
}
