package org.rtstream.model.variational;

import org.rtstream.model.Track;

/** How much of an average day's count falls on a day of the week, learnt from the weeks before. */
final class Weekdays {
  private static final int WEEK = 7;
  private static final int WEEKS = 6;

  /** A week with fewer counts a day says more of chance than of the calendar. */
  private static final double FEWEST_A_DAY = 5;

  /** One report that is this many times its week's mean is a backlog, or a weekly habit. */
  private static final double LARGEST_RATIO = 3;

  private Weekdays() {}

  /** The factor for a daily count; it uses nothing from that day on, and is 1 without a past. */
  static double factor(Track track, int day) {
    double sum = 1;
    double weeks = 1;
    for (int same = day - WEEK; same >= Math.max(WEEK / 2, day - WEEKS * WEEK); same -= WEEK) {
      double mean = 0;
      for (int other = same - WEEK / 2; other <= same + WEEK / 2; other++) {
        boolean usable = track.spans()[other] == 1 && track.values()[other] >= 0;
        mean += usable ? track.values()[other] / WEEK : Double.NaN;
      }
      if (mean >= FEWEST_A_DAY) {
        sum += Math.min(LARGEST_RATIO, track.values()[same] / mean);
        weeks++;
      }
    }
    // One pattern alone may be chance, so it takes two.
    return weeks > 2 ? sum / weeks : 1;
  }
}
