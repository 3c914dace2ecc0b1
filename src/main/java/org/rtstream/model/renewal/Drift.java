package org.rtstream.model.renewal;

/** How R and infections move from day to day, in the filter, the smoother and forecasts alike. */
final class Drift {
  /** The daily standard deviation of log R at a generation time of five days or more. */
  static final double USUAL_VOLATILITY = 0.04;

  /** A trickle of infections per day, which lets an extinct epidemic return. */
  static final double TRICKLE = 0.02;

  static final double FIRST_LOG_R_SD = 0.45;
  static final double FIRST_LEVEL_SD = 0.8;

  private static final double REVERSION = 0.01;
  private static final double SLOPE_PERSISTENCE = 0.95;
  private static final double SLOPE_VOLATILITY_RATIO = 0.075;

  /** Waves turn: a high R bends the slope down, and a low one bends it up. */
  private static final double SPRING = 0.003;

  private static final double RESTING_LOG_R = -0.01;
  private static final double PULL_REACH = 0.65;
  private static final double OFFSPRING_VARIANCE = 0.9;
  private static final double FEWEST_INFECTIONS = 3;

  private Drift() {}

  /**
   * Moves the slope on by a day. The noise is standard.
   *
   * @param typical the log R that the members are believed to lie around
   */
  static void bend(
      double[] slope, double[] logR, double typical, double volatility, double[] noise) {
    double spring = SPRING * pull(typical);
    double sd = SLOPE_VOLATILITY_RATIO * volatility;
    for (int i = 0; i < slope.length; i++) {
      slope[i] = SLOPE_PERSISTENCE * slope[i] + sd * noise[i] - spring * (logR[i] - RESTING_LOG_R);
    }
  }

  /** Writes the next day's log R, once the slope has moved on. */
  static void advance(
      double[] logR,
      double[] slope,
      double typical,
      double volatility,
      double[] noise,
      double[] next) {
    double persistence = 1 - REVERSION * pull(typical);
    for (int i = 0; i < next.length; i++) {
      next[i] = persistence * logR[i] + slope[i] + volatility * noise[i];
    }
  }

  /** The variance of log infections that is owed to chance in who infects whom. */
  static double chance(double expectedInfections) {
    return Math.log1p(OFFSPRING_VARIANCE / Math.max(expectedInfections, FEWEST_INFECTIONS));
  }

  /** R is drawn towards 1 only while it is near, or a new outbreak would be talked down. */
  private static double pull(double logR) {
    double square = logR * logR / (PULL_REACH * PULL_REACH);
    return Math.exp(-square * square);
  }
}
