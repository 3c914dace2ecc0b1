package org.rtstream.model;

import java.util.function.DoubleUnaryOperator;

/**
 * What is known of one day's effective reproduction number.
 *
 * @param exceedance the probability that R is above a value
 * @param growthRate of infections, per day, as the median R implies it
 */
public record Reproduction(Summary r, DoubleUnaryOperator exceedance, double growthRate) {
  public double probabilityAboveOne() {
    return exceedance.applyAsDouble(1);
  }

  public static Reproduction logNormal(double logMean, double logSd, double growthRate) {
    return new Reproduction(
        Summary.logNormal(logMean, logSd),
        threshold -> Summary.normalCdf((logMean - Math.log(threshold)) / Math.max(logSd, 1e-12)),
        growthRate);
  }

  /** From one R per member. The probability is read off the same ranks as the quantiles. */
  public static Reproduction of(double[] samples, double growthRate) {
    double[] kept = samples.clone();
    return new Reproduction(Summary.of(kept), threshold -> exceedance(kept, threshold), growthRate);
  }

  private static double exceedance(double[] samples, double threshold) {
    int below = 0;
    double nearestBelow = Double.NEGATIVE_INFINITY;
    double nearestAbove = Double.POSITIVE_INFINITY;
    for (double r : samples) {
      if (r <= threshold) {
        below++;
        nearestBelow = Math.max(nearestBelow, r);
      } else {
        nearestAbove = Math.min(nearestAbove, r);
      }
    }
    double level =
        below == 0 || below == samples.length
            ? below / (double) samples.length
            : (below + (threshold - nearestBelow) / (nearestAbove - nearestBelow))
                / (samples.length + 1);
    return 1 - level;
  }
}
