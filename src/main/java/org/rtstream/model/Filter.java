package org.rtstream.model;

import org.jspecify.annotations.Nullable;

/** One series' ensemble, moved on a day at a time. */
public interface Filter extends Forecaster {
  /** How many days back an update still revises R; 0 for a plain filter. */
  int lagDays();

  /**
   * Takes in the next day. It is called for days 0, 1, 2 and so on, and must use nothing that is
   * dated later, not even the fact that a signal or an age group exists. Whether {@code details} is
   * given must not change the result.
   */
  void step(Counts counts, int day, @Nullable Details details);

  /** R on a day up to {@link #lagDays} before the latest, or null if nothing can be said yet. */
  @Nullable Reproduction reproduction(int daysAgo);

  /** Whether the last days' counts are far above what was forecast, whatever R says. */
  default boolean jump() {
    return false;
  }

  /** Adds what is known only at the end, such as the parameters. */
  void conclude(Details details);

  byte[] toBytes();
}
