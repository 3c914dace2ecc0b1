package org.rtstream.tracking.reporting;

import java.util.stream.IntStream;

/**
 * Tells from the dates alone how many days each count covers. A weekly series keeps its weeks
 * through a missed or shifted report, and a daily one is not taken for weekly because of its gaps.
 */
public final class Spacing {
  private static final int NEIGHBOURS = 3;
  private static final int WEEK = 7;
  private static final int MONTH = 30;
  private static final int LEAST_UNEVEN_STEPS = 6;

  private Spacing() {}

  /** The span of the report on each day that has one. */
  public static int[] infer(LatestVintage reports) {
    int[] spans = new int[reports.values().length];
    int[] days = IntStream.range(0, spans.length).filter(reports::has).toArray();
    for (int i = 0; i < days.length; i++) {
      // The first report is taken to cover as much as the second.
      int at = Math.max(i, 1);
      int gap = at < days.length ? days[at] - days[at - 1] : 1;
      int step = gap == 1 ? 1 : regularStep(days, at);
      spans[days[i]] = gap < 1.5 * step ? gap : step;
    }
    return spans;
  }

  /**
   * Whether reports come at uneven steps, and each holds what happened since the one before: then
   * the log of a count rises with the log of its step, with a slope near 1 instead of 0. A feed of
   * weekdays is not uneven, as its Mondays are a weekly rhythm.
   */
  public static boolean growWithTheirGaps(LatestVintage reports) {
    double[] values = reports.values();
    int[] days = IntStream.range(0, values.length).filter(reports::has).toArray();
    if (days.length <= LEAST_UNEVEN_STEPS || days[days.length - 1] - days[0] < 1.5 * days.length) {
      return false;
    }
    int steps = 0;
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (int i = 2; i < days.length; i++) {
      double x = Math.log((double) (days[i] - days[i - 1]) / (days[i - 1] - days[i - 2]));
      if (x != 0
          && values[days[i]] > 0
          && values[days[i - 1]] > 0
          && reports.spans()[days[i]] == 0) {
        double y = Math.log(values[days[i]] / values[days[i - 1]]);
        steps++;
        xx += x * x;
        xy += x * y;
        yy += y * y;
      }
    }
    double slope = xy / xx;
    double standardError = Math.sqrt(Math.max(0, yy - slope * xy) / (steps - 1) / xx);
    return steps >= LEAST_UNEVEN_STEPS && slope > 0.6 && slope > 3 * standardError;
  }

  /** The gap that prevails around a report, or 1 if none does. */
  private static int regularStep(int[] days, int at) {
    int from = Math.max(1, at - NEIGHBOURS);
    int to = Math.min(days.length - 1, at + NEIGHBOURS);
    int gaps = to - from + 1;
    for (int candidate = from; candidate <= to; candidate++) {
      int step = gap(days, candidate);
      long alike = IntStream.rangeClosed(from, to).filter(i -> gap(days, i) == step).count();
      // Weeks are so common that a majority will do; other steps can arise by chance.
      boolean prevails = step == WEEK ? 2 * alike > gaps : gaps >= 3 && alike >= gaps - gaps / 6;
      if (prevails) {
        return step;
      }
    }
    return 1;
  }

  private static int gap(int[] days, int at) {
    int gap = days[at] - days[at - 1];
    return gap >= 28 && gap <= 31 ? MONTH : gap;
  }
}
