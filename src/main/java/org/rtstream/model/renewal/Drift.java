package org.rtstream.model.renewal;

import org.rtstream.assimilation.Vectors;

/** How R and infections move from one day to the next, for the filter and its forecasts alike. */
final class Drift {
  private Drift() {}

  /** Moves the slope on by a day, and writes the next log R. The noises are standard. */
  static void advance(
      double[] logR,
      double[] slope,
      double[] slopeNoise,
      double[] noise,
      double volatility,
      double[] next) {
    for (int i = 0; i < next.length; i++) {
      slope[i] = T.slopePersist * slope[i] + T.slopeSd * slopeNoise[i];
    }
    // R is drawn towards 1, but no faster for being far from it, or an outbreak would be talked
    // down.
    double mean = Vectors.mean(logR);
    double relief = (1 - T.persist) * (mean - Math.max(-T.pullCap, Math.min(T.pullCap, mean)));
    for (int i = 0; i < next.length; i++) {
      next[i] = T.persist * logR[i] + relief + slope[i] + volatility * noise[i];
    }
  }

  /** The variance of log infections that is owed to chance in who infects whom. */
  static double chance(double expectedInfections) {
    return Math.log1p(T.chance / Math.max(expectedInfections, 1));
  }
}
