package org.rtstream.stream.runtime;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** How hard input is arriving in this process, and how much of the inbox has been taken in. */
public final class LoadTracker {
  /**
   * A flood is more than about 500 records a second, each of which is counted at both its steps. It
   * has passed a second or so after its end.
   */
  private static final double MEMORY_MS = 200;

  private static final double FLOOD_RECORDS = 200;

  /** So is a backlog, however slowly it is being read. */
  private static final long FLOOD_BACKLOG = 2000;

  private static final double FLOOD_COPIES = 60;

  /**
   * A great flood counts for longer than the commit interval, for which copies are under way
   * unseen.
   */
  private static final long COPY_FLOOD_LASTS_MS = 1500;

  private static final double MS_PER_COPY = 6;

  private static final long BUDGET_NS = Duration.ofMillis(30).toNanos();

  private final LongSupplier ticker;
  private double recentCopies;
  private long sharedAtMs;
  private long copyFloodUntilMs;

  private final AtomicInteger updates = new AtomicInteger();
  private volatile long backlog;

  private double recentRecords;
  private long countedAtMs;
  private long arrivals;
  private volatile long activeAtMs;
  private volatile long inboxReadUpToMs;

  public LoadTracker() {
    this(System::nanoTime);
  }

  /** The ticker, in nanoseconds, measures the {@link #budget}s. */
  public LoadTracker(LongSupplier ticker) {
    this.ticker = ticker;
  }

  /** True until the stream thread has worked long enough without taking in records. */
  public BooleanSupplier budget() {
    long startNs = ticker.getAsLong();
    return () -> ticker.getAsLong() - startNs < BUDGET_NS;
  }

  public synchronized void arrived(long nowMs) {
    recentRecords = decayed(nowMs) + 1;
    countedAtMs = nowMs;
    arrivals++;
    activeAtMs = nowMs;
  }

  public synchronized long arrivals() {
    return arrivals;
  }

  public synchronized boolean flooded(long nowMs) {
    return backlog > FLOOD_BACKLOG || decayed(nowMs) > FLOOD_RECORDS;
  }

  /** Notes that a series' counts were sent to its relatives, or have reached its parent. */
  public synchronized void shared(long nowMs) {
    recentCopies = recentCopies * Math.exp(Math.min(0, sharedAtMs - nowMs) / MEMORY_MS) + 1;
    sharedAtMs = nowMs;
    if (recentCopies > FLOOD_COPIES) {
      long lastsMs = Math.min(COPY_FLOOD_LASTS_MS, Math.round(MS_PER_COPY * recentCopies));
      copyFloodUntilMs = Math.max(copyFloodUntilMs, nowMs + lastsMs);
    }
  }

  /** When counts last passed between relatives. */
  public synchronized long sharedAtMs() {
    return sharedAtMs;
  }

  /** Whether so many children are sending their counts that a sum would be outdated at once. */
  public synchronized boolean copiesFlood(long nowMs) {
    return nowMs < copyFloodUntilMs;
  }

  public void backlog(long records) {
    backlog = records;
  }

  public void updateQueued() {
    updates.incrementAndGet();
  }

  public void updateDone(long nowMs) {
    updates.decrementAndGet();
    activeAtMs = nowMs;
  }

  /** Whether the filter has use for every core. */
  public boolean busy(long nowMs) {
    return flooded(nowMs) || updates.get() > Runtime.getRuntime().availableProcessors();
  }

  /** When the filter last took in a record or advanced a series. */
  public long activeAtMs() {
    return activeAtMs;
  }

  /** Every record that the inbox held at this time has been keyed, by whichever instance. */
  public long inboxReadUpToMs() {
    return inboxReadUpToMs;
  }

  public void inboxReadUpTo(long timeMs) {
    inboxReadUpToMs = timeMs;
  }

  private double decayed(long nowMs) {
    return nowMs <= countedAtMs
        ? recentRecords
        : recentRecords * Math.exp((countedAtMs - nowMs) / MEMORY_MS);
  }
}
