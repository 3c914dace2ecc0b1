package org.rtstream.tracking.reporting;

import java.util.List;
import org.rtstream.model.Track;

/**
 * How much of each recent day's final count is in: learned from the feed's own revisions, or else
 * as the user stated it.
 *
 * <p>The learning is a chain ladder. For each delay d, earlier dates show what part of the count
 * after d + 1 days was already in after d; the product of those parts from d on is the share that
 * is in now. Dates on the same weekday count most, and older ones are forgotten. The scatter of the
 * same parts gives the uncertainty.
 */
public final class RightTruncation {
  private static final int LONGEST_DELAY = 84;
  private static final int LOOK_BACK = 112;
  private static final double DAILY_MEMORY = 0.955;

  /** The weight of other weekdays: they decide only while this one has shown next to nothing. */
  private static final double OTHER_WEEKDAYS = 0.004;

  /** Neighbouring days err together, as after a holiday, while the filter takes them one by one. */
  private static final double VARIANCE_INFLATION = 3;

  /**
   * The doubt, as a standard deviation of the log share, for each unit of share that is missing.
   */
  private static final double LEAST_DOUBT = 0.1;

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
    Ladder ladder = lastPublication > firstPublication ? new Ladder() : null;
    boolean learned = ladder != null && ladder.revised;
    for (int day = stamped.length - 1; day >= 0; day--) {
      int delay = Math.max(0, (stamped[day] ? lastPublication : today) - first - day);
      double share = delay < stated.length ? stated[delay] : 1;
      double variance = 0;
      if (ladder != null && learned) {
        boolean recent = stamped[day] && delay < LONGEST_DELAY;
        share = recent ? ladder.shares[Math.floorMod(first + day, 7)][delay] : 1;
        variance = recent ? ladder.variances[Math.floorMod(first + day, 7)][delay] : 0;
      }
      if (Math.abs(1 - share) > COMPLETE) {
        track.shares()[day] = share;
        track.shareVariances()[day] = variance + Math.pow(LEAST_DOUBT * (1 - share), 2);
      }
    }
  }

  /** The count for a date as it stood on a day; 0 until it was first published. */
  private double known(int date, int day) {
    double sum = 0;
    for (Vintages column : columns) {
      double value = column.valueAsOf(date, day) - (running ? column.valueAsOf(date - 1, day) : 0);
      sum += value > 0 ? value : 0;
    }
    return sum;
  }

  /** The shares, and the variances of their logs, by weekday of the date and by delay. */
  private final class Ladder {
    private final double[][] shares = new double[7][LONGEST_DELAY + 1];
    private final double[][] variances = new double[7][LONGEST_DELAY + 1];
    private boolean revised;

    Ladder() {
      for (double[] weekday : shares) {
        weekday[LONGEST_DELAY] = 1;
      }
      for (int delay = LONGEST_DELAY - 1; delay >= 0; delay--) {
        climb(delay);
      }
    }

    private void climb(int delay) {
      int newest = lastPublication - delay - 1;
      int pairs = Math.min(LOOK_BACK, lastPublication - firstPublication);
      double[] before = new double[pairs];
      double[] after = new double[pairs];
      for (int age = 0; age < pairs; age++) {
        before[age] = known(newest - age, newest - age + delay);
        after[age] = known(newest - age, newest - age + delay + 1);
        revised |= before[age] > 0 && before[age] != after[age];
      }
      for (int weekday = 0; weekday < 7; weekday++) {
        // Weighted moments of the part before / after. A date's weight levels off with its count,
        // so that the last wave does not outvote the last weeks.
        double weights = 0;
        double squaredWeights = 0;
        double sum = 0;
        double squares = 0;
        double memory = 1;
        for (int age = 0; age < pairs; age++, memory *= DAILY_MEMORY) {
          if (after[age] > 0) {
            boolean sameWeekday = Math.floorMod(newest - age, 7) == weekday;
            double weight =
                memory * (sameWeekday ? 1 : OTHER_WEEKDAYS) * after[age] / (after[age] + 100);
            double part = Math.min(2, before[age] / after[age]);
            weights += weight;
            squaredWeights += weight * weight;
            sum += weight * part;
            squares += weight * part * part;
          }
        }
        double part = weights > 0 ? sum / weights : 1;
        double scatter =
            part > 0 && weights > 0 ? Math.max(0, squares / weights / (part * part) - 1) : 0;
        double ofTheMean = weights > 0 ? squaredWeights / (weights * weights) : 0;
        shares[weekday][delay] = part * shares[weekday][delay + 1];
        variances[weekday][delay] =
            variances[weekday][delay + 1] + VARIANCE_INFLATION * scatter * (1 + ofTheMean);
      }
    }
  }
}
