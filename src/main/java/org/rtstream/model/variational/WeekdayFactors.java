package org.rtstream.model.variational;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Track;

/** How much of an average day's count falls on a day of the week, learnt from the weeks before. */
final class WeekdayFactors {
  private static final int WEEK = 7;
  private static final int WEEKS = 6;

  /** A week with fewer counts a day says more of sampling noise than of the calendar. */
  private static final double FEWEST_A_DAY = 5;

  /** A report above so many times its week's mean is a backlog, unless it comes every week. */
  private static final double LARGEST_RATIO = 3;

  /**
   * A pattern counts as far as its variance exceeds this many times what sampling noise would give.
   */
  private static final double SIGNIFICANCE_MARGIN = 2;

  private WeekdayFactors() {}

  /** The factor for a daily count; it uses nothing from that day on, and is 1 without a past. */
  static double factor(Track track, int day) {
    double pattern = 0;
    double samplingVariance = 0;
    double own = 1;
    for (int offset = -WEEK / 2; offset <= WEEK / 2; offset++) {
      double[] ratios = ratios(track, day + offset - WEEK);
      if (ratios.length < 2) {
        return 1;
      }
      double mean = Vectors.mean(ratios);
      pattern += (mean - 1) * (mean - 1);
      samplingVariance += Vectors.variance(ratios) / ratios.length;
      own = offset == 0 ? mean : own;
    }
    double shrinkage = SIGNIFICANCE_MARGIN * samplingVariance;
    return pattern > shrinkage ? 1 + (own - 1) * (1 - shrinkage / pattern) : 1;
  }

  /** A day's count over the mean of the week around it, and the same for the weeks before. */
  private static double[] ratios(Track track, int last) {
    double[] ratios =
        IntStream.range(0, WEEKS)
            .map(week -> last - week * WEEK)
            .filter(day -> day >= WEEK / 2 && meanAround(track, day) >= FEWEST_A_DAY)
            .mapToDouble(day -> track.values()[day] / meanAround(track, day))
            .sorted()
            .toArray();
    double most = Math.max(LARGEST_RATIO, ratios.length == 0 ? 0 : ratios[(ratios.length - 1) / 2]);
    Arrays.setAll(ratios, i -> Math.min(most, ratios[i]));
    return ratios;
  }

  /** NaN unless all seven days have a count of their own. */
  private static double meanAround(Track track, int day) {
    double mean = 0;
    for (int other = day - WEEK / 2; other <= day + WEEK / 2; other++) {
      boolean usable = track.spans()[other] == 1 && track.values()[other] >= 0;
      mean += usable ? track.values()[other] / WEEK : Double.NaN;
    }
    return mean;
  }
}
