package org.rtstream.model.compartment.spec;

import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/**
 * The settings of the ensemble methods that every compartment model has.
 *
 * @param compare what a filter compares with the reports
 * @param weeklyError the error of a week's count beyond Poisson noise, as a fraction of it
 * @param reviseDays how far back a filter revises R
 * @param inflation the multiplicative inflation unless the settings name one
 * @param additiveInflation the covariance of a filter's daily noise, as a fraction of the
 *     ensemble's
 * @param trend how a forecast carries drifting parameters on
 * @param steps of ESMDA
 */
public record Tuning(
    Compare compare,
    double weeklyError,
    int reviseDays,
    double inflation,
    double additiveInflation,
    Trend trend,
    int steps) {
  public static final Tuning STANDARD =
      new Tuning(Compare.WEEKLY, 0.07, 21, 1, 0, Trend.CONSTANT, 12);

  /** The footing on which counts are compared. Prevalences are always taken day by day. */
  public enum Compare {
    /** Sums over the last seven days, in which weekday effects cancel. */
    WEEKLY,
    /** Running totals, with the errors of their gauges. */
    TOTALS
  }

  /** The degree of the polynomial that is fitted to the last 15 days. */
  public enum Trend {
    CONSTANT,
    LINEAR,
    QUADRATIC
  }

  public static Tuning read(Section settings, Tuning defaults) {
    return new Tuning(
        settings.choice("compare", defaults.compare),
        settings.number("weekly-error", defaults.weeklyError, Range.between(0.001, 2)),
        settings.integer("revise-days", defaults.reviseDays, 0, 90),
        defaults.inflation,
        settings.number("additive-inflation", defaults.additiveInflation, Range.SHARE),
        settings.choice("forecast-trend", defaults.trend),
        settings.integer("steps", defaults.steps, 1, 1000));
  }

  public Tuning withSteps(int count) {
    return new Tuning(compare, weeklyError, reviseDays, inflation, additiveInflation, trend, count);
  }
}
