package org.rtstream.model.asymptomatic;

import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.Diagram;
import org.rtstream.model.compartment.Parameter;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/**
 * The share of active cases that is closed each day by recovery, or by death. It is read off the
 * counts, and never off a later day.
 *
 * @param today the rate in force, which follows the reports closely
 * @param usual the rate over the last two weeks, for forecasts and for days with no report: a few
 *     days may well hold no death, or a backlog of discharges
 */
record ExitRate(String signal, Parameter today, Parameter usual) {
  /** Today's and the past half of the binomial weights 1, 6, 15, 20, 15, 6, 1. */
  private static final double[] KERNEL = {20, 15, 6, 1};

  private static final int USUAL_DAYS = 14;

  /** Higher rates come from a backlog of discharges that empties the count at once. */
  private static final double HIGHEST = 2;

  /** The setting weighs as much as so many closed cases. */
  private static final double PRIOR_EXITS = 0.5;

  static ExitRate read(
      Section settings, Diagram.Builder diagram, String signal, String key, double fallback) {
    double rate = settings.number(key, fallback, Range.aboveZeroUpTo(HIGHEST));
    String name = key.replace('-', '_');
    return new ExitRate(
        signal, diagram.parameter(name, rate), diagram.parameter("usual_" + name, rate));
  }

  void expect(double[] values) {
    values[today.index()] = values[usual.index()];
  }

  void measure(Counts counts, int day, double[] values) {
    Track exits = counts.track(signal);
    Track active = counts.track("active");
    double smoothed = 0;
    double weights = 0;
    double closed = 0;
    double personDays = 0;
    for (int lag = 0; exits != null && active != null && lag < USUAL_DAYS && lag < day; lag++) {
      int end = day - lag;
      int span = exits.spans()[end];
      double exposure = end < span ? Double.NaN : span * active.values()[end - span];
      if (exposure > 0 && !Double.isNaN(exits.values()[end])) {
        double rate = Math.max(0, Math.min(HIGHEST, exits.values()[end] / exposure));
        double weight = lag < KERNEL.length ? KERNEL[lag] : 0;
        smoothed += weight * rate;
        weights += weight;
        closed += rate * exposure;
        personDays += exposure;
      }
    }
    if (personDays > 0) {
      values[usual.index()] =
          (closed + PRIOR_EXITS) / (personDays + PRIOR_EXITS / usual.standard());
    }
    values[today.index()] = weights > 0 ? smoothed / weights : values[usual.index()];
  }
}
