package org.rtstream.model;

/**
 * What is known of one day's effective reproduction number.
 *
 * @param growthRate of infections, per day, as the median R implies it
 */
public record Reproduction(Summary r, double probabilityAboveOne, double growthRate) {
  public static Reproduction logNormal(double logMean, double logSd, double growthRate) {
    double z = logMean / Math.max(logSd, 1e-12);
    return new Reproduction(Summary.logNormal(logMean, logSd), Summary.normalCdf(z), growthRate);
  }

  /** From one R per member. The probability is read off the same ranks as the quantiles. */
  public static Reproduction of(double[] samples, double growthRate) {
    int below = 0;
    double nearestBelow = Double.NEGATIVE_INFINITY;
    double nearestAbove = Double.POSITIVE_INFINITY;
    for (double r : samples) {
      if (r <= 1) {
        below++;
        nearestBelow = Math.max(nearestBelow, r);
      } else {
        nearestAbove = Math.min(nearestAbove, r);
      }
    }
    double level =
        below == 0 || below == samples.length
            ? below / (double) samples.length
            : (below + (1 - nearestBelow) / (nearestAbove - nearestBelow)) / (samples.length + 1);
    return new Reproduction(Summary.of(samples), 1 - level, growthRate);
  }
}
