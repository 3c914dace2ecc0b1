package org.rtstream.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.signal.Signal;

/**
 * One signal of one age group, day by day, with daily and running forms reconciled. Do not write to
 * the arrays of a track that you were given.
 *
 * @param signal {@code cases}, never {@code cases_total}
 * @param age an age group; for wastewater, a site and its laboratory
 * @param values for a signal that is no count, its mean over the {@code spans} days (positives are
 *     their sum). Otherwise what was new in the {@code spans} days ending on that day, or the level
 *     on it. NaN where not reported or excluded, and on a running total's first day; negative for a
 *     correction
 * @param totals the running total as reported, or else the sum so far; NaN where not reported
 * @param shares the expected part of the day's final count that is in so far; 1 once complete
 * @param shareVariances the variance of the log of that part; for pooled wastewater, of the day's
 *     value
 * @param intervals for a concentration, a percentage or a rate, what each value allows; else null
 * @param tests for positives, the tests that they came from, on the same days; else empty
 */
public record Track(
    String signal,
    String age,
    double[] values,
    int[] spans,
    double[] totals,
    double[] shares,
    double[] shareVariances,
    @Nullable Intervals intervals,
    double[] tests) {
  public static final String ALL_AGES = "all";

  /**
   * The bounds of each day's true reading, in the unit of the values: equal if it is exact, 0 and
   * the limit for a non-detect, or the ends of its rounding.
   */
  public record Intervals(double[] lower, double[] upper) {}

  /** A track of counts. */
  public Track(
      String signal,
      String age,
      double[] values,
      int[] spans,
      double[] totals,
      double[] shares,
      double[] shareVariances) {
    this(signal, age, values, spans, totals, shares, shareVariances, null, new double[0]);
  }

  /** A track of a signal that is no count. Its values are complete, and have no running total. */
  public static Track measured(
      String signal,
      String age,
      double[] values,
      int[] spans,
      @Nullable Intervals intervals,
      double[] tests) {
    double[] totals = new double[values.length];
    double[] shares = new double[values.length];
    Arrays.fill(totals, Double.NaN);
    Arrays.fill(shares, 1);
    return new Track(
        signal, age, values, spans, totals, shares, new double[values.length], intervals, tests);
  }

  /** Complete daily values, with NaN for a day without a report. */
  public static Track daily(String signal, String age, double[] values) {
    int[] spans = new int[values.length];
    double[] totals = new double[values.length];
    double[] shares = new double[values.length];
    Arrays.fill(spans, 1);
    Arrays.fill(shares, 1);
    double sum = 0;
    for (int day = 0; day < values.length; day++) {
      sum += Double.isNaN(values[day]) ? 0 : values[day];
      totals[day] = Double.isNaN(values[day]) || isLevel(signal) ? Double.NaN : sum;
    }
    return new Track(signal, age, values, spans, totals, shares, new double[values.length]);
  }

  /** Whether a signal counts the people in a state, rather than events. */
  public static boolean isLevel(String signal) {
    return Signal.isPrevalence(signal);
  }

  public boolean reported(int day) {
    return !Double.isNaN(values[day]) || !Double.isNaN(totals[day]);
  }

  /** Days [from, to), of which those beyond the last have no report. */
  public Track slice(int from, int to) {
    int[] cutSpans = Arrays.copyOfRange(spans, from, to);
    Arrays.fill(cutSpans, Math.min(to, spans.length) - from, to - from, 1);
    return new Track(
        signal,
        age,
        cut(values, from, to, Double.NaN),
        cutSpans,
        cut(totals, from, to, Double.NaN),
        cut(shares, from, to, 1),
        cut(shareVariances, from, to, 0),
        intervals == null
            ? null
            : new Intervals(
                cut(intervals.lower, from, to, Double.NaN),
                cut(intervals.upper, from, to, Double.NaN)),
        tests.length == 0 ? tests : cut(tests, from, to, Double.NaN));
  }

  private static double[] cut(double[] days, int from, int to, double filler) {
    double[] cut = Arrays.copyOfRange(days, from, to);
    Arrays.fill(cut, Math.min(to, days.length) - from, to - from, filler);
    return cut;
  }

  /** 0 if nothing was reported in the first {@code days} days, as if the track did not exist. */
  long digest(int days) {
    long digest = 0;
    for (int day = 0; day < Math.min(days, values.length); day++) {
      digest = reported(day) ? RandomStream.mix(digest + day, dayDigest(day)) : digest;
    }
    return digest == 0 ? 0 : RandomStream.mix(digest, (signal + '/' + age).hashCode());
  }

  /** A hash of one day's report; 0 if there is none. */
  long dayDigest(int day) {
    if (!reported(day)) {
      return 0;
    }
    long digest = RandomStream.mix(spans[day], Double.doubleToLongBits(values[day]));
    digest = RandomStream.mix(digest, Double.doubleToLongBits(totals[day]));
    digest =
        RandomStream.mix(digest, Double.doubleToLongBits(shares[day] + 2 * shareVariances[day]));
    if (intervals != null) {
      digest = RandomStream.mix(digest, Double.doubleToLongBits(intervals.upper[day]));
    }
    return tests.length == 0
        ? digest
        : RandomStream.mix(digest, Double.doubleToLongBits(tests[day]));
  }
}
