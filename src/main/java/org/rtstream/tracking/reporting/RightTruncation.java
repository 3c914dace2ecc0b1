package org.rtstream.tracking.reporting;

import java.util.List;
import org.rtstream.model.Track;

/**
 * How much of each recent day's final count is in: the nowcast. It is learned from the feed's own
 * revisions by a {@link ChainLadder}, or else is as the user stated it.
 */
public final class RightTruncation {
  /**
   * The doubt, as a standard deviation of the log share, for each unit of share that is missing.
   */
  private static final double LEAST_DOUBT = 0.1;

  /** A share that is this close to 1, and this sure, changes no estimate. */
  private static final double COMPLETE = 0.002;

  private final List<Vintages> columns;
  private final boolean running;
  private final double[] stated;
  private final int today;
  private final int firstPublication;
  private final int lastPublication;

  private RightTruncation(
      List<Vintages> columns,
      boolean running,
      double[] stated,
      int today,
      int firstPublication,
      int lastPublication) {
    this.columns = columns;
    this.running = running;
    this.stated = stated;
    this.today = today;
    this.firstPublication = firstPublication;
    this.lastPublication = lastPublication;
  }

  /**
   * Looks over the columns whose sum is one track.
   *
   * @param running whether they hold running totals
   * @param today the epoch day from which stated shares count back, where nothing is stamped
   */
  public static RightTruncation of(
      List<Vintages> columns, boolean running, double[] stated, int today) {
    int first = Integer.MAX_VALUE;
    int last = Integer.MIN_VALUE;
    for (Vintages column : columns) {
      for (int i = 0; i < column.size(); i++) {
        if (column.published(i) != Vintages.UNSTAMPED) {
          first = Math.min(first, column.published(i));
          last = Math.max(last, column.published(i));
        }
      }
    }
    return new RightTruncation(columns, running, stated, today, first, last);
  }

  /** Sets the shares of a track that begins on an epoch day. */
  public void apply(Track track, int first, boolean[] stamped) {
    ChainLadder ladder =
        lastPublication > firstPublication
            ? new ChainLadder(this::known, firstPublication, lastPublication)
            : null;
    for (int day = stamped.length - 1; day >= 0; day--) {
      int delay = Math.max(0, (stamped[day] ? lastPublication : today) - first - day);
      double share = delay < stated.length ? stated[delay] : 1;
      double variance = 0;
      if (ladder != null && ladder.sawRevisions()) {
        share = stamped[day] ? ladder.share(first + day, delay) : 1;
        variance = stamped[day] ? ladder.variance(first + day, delay) : 0;
      }
      if (Math.abs(1 - share) > COMPLETE || variance > COMPLETE * COMPLETE) {
        track.shares()[day] = share;
        track.shareVariances()[day] = variance + Math.pow(LEAST_DOUBT * (1 - share), 2);
      }
    }
  }

  /** The count for a date as it stood on a day; NaN until it was first published. */
  private double known(int date, int day) {
    double sum = 0;
    boolean published = false;
    for (Vintages column : columns) {
      double value = column.valueAsOf(date, day) - (running ? column.valueAsOf(date - 1, day) : 0);
      published |= !Double.isNaN(value);
      sum += value > 0 ? value : 0;
    }
    return published ? sum : Double.NaN;
  }
}
