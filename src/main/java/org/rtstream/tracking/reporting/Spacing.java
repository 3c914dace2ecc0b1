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
