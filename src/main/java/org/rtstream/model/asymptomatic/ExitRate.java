package org.rtstream.model.asymptomatic;

import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.Parameter;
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

  private static final double HIGHEST = 4;

  /** So large a share of the active cases in one day, and so many people, are a backlog. */
  private static final double BACKLOG_SHARE = 0.35;

  private static final double BACKLOG_PEOPLE = 30;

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
    double backlog = 0;
    for (int lag = 0; exits != null && active != null && lag < USUAL_DAYS && lag < day; lag++) {
      int end = day - lag;
      int span = exits.spans()[end];
      double exposure = end < span ? Double.NaN : span * active.values()[end - span];
      if (exposure > 0 && !Double.isNaN(exits.values()[end])) {
        double rate = Math.max(0, Math.min(1, exits.values()[end] / exposure));
        boolean dumped = rate > BACKLOG_SHARE && exits.values()[end] > BACKLOG_PEOPLE;
        if (dumped && active.values()[end] >= 0) {
          // Some backlogs only mend the total, and close no case.
          rate = Math.max(0, Math.min(rate, 1 - active.values()[end] * span / exposure));
        }
        if (dumped && lag == 0) {
          // Smoothed, it would leave a sudden fall that only an end of all infection explains.
          backlog = Math.min(HIGHEST, -Math.log1p(-rate));
        }
        double weight = lag < KERNEL.length && !dumped ? KERNEL[lag] : 0;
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
    values[today.index()] =
        Math.max(backlog, weights > 0 ? smoothed / weights : values[usual.index()]);
  }
}
