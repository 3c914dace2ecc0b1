package org.rtstream.tracking.reporting;

import java.math.BigDecimal;
import java.math.MathContext;
import org.rtstream.model.Track;

/** What rounded percentages and rates allow: 0.00 means anything under 0.005. */
public final class Rounding {
  /** Digits beyond these are the noise of floating point, as in 0.30000000000000004. */
  private static final MathContext DIGITS = new MathContext(12);

  private Rounding() {}

  /** Takes each value as rounded to the finest decimal place that any has shown up to its day. */
  public static Track.Intervals intervals(double[] values, double highest) {
    double[] lower = new double[values.length];
    double[] upper = new double[values.length];
    int places = 0;
    for (int day = 0; day < values.length; day++) {
      if (values[day] > 0) {
        places = Math.max(places, new BigDecimal(values[day], DIGITS).stripTrailingZeros().scale());
      }
      double half = 0.5 * Math.pow(10, -places);
      lower[day] = Math.max(0, values[day] - half);
      upper[day] = Math.min(highest, values[day] + half);
    }
    return new Track.Intervals(lower, upper);
  }
}
