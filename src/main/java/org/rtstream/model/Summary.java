package org.rtstream.model;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.Erfc;
import org.rtstream.assimilation.Vectors;

/** A distribution as it is published: its moments, and its 50, 68, 90 and 95% intervals. */
public record Summary(
    double mean,
    double sd,
    double q025,
    double q05,
    double q16,
    double q25,
    double q50,
    double q75,
    double q84,
    double q95,
    double q975) {
  private static final double Z75 = 0.6744897501960817;
  private static final double Z84 = 0.994457883209753;
  private static final double Z95 = 1.6448536269514722;
  private static final double Z975 = 1.959963984540054;

  public static Summary exact(double value) {
    return normal(value, 0);
  }

  public static Summary normal(double mean, double sd) {
    return new Summary(
        mean,
        sd,
        mean - Z975 * sd,
        mean - Z95 * sd,
        mean - Z84 * sd,
        mean - Z75 * sd,
        mean,
        mean + Z75 * sd,
        mean + Z84 * sd,
        mean + Z95 * sd,
        mean + Z975 * sd);
  }

  public static Summary logNormal(double logMean, double logSd) {
    double median = Math.exp(logMean);
    double f75 = Math.exp(Z75 * logSd);
    double f84 = Math.exp(Z84 * logSd);
    double f95 = Math.exp(Z95 * logSd);
    double f975 = Math.exp(Z975 * logSd);
    double lift = Math.exp(logSd * logSd / 2);
    return new Summary(
        median * lift,
        median * lift * Math.sqrt(lift * lift - 1),
        median / f975,
        median / f95,
        median / f84,
        median / f75,
        median,
        median * f75,
        median * f84,
        median * f95,
        median * f975);
  }

  /** The empirical distribution; the samples are left as they are. */
  public static Summary of(double[] samples) {
    double[] sorted = samples.clone();
    Arrays.sort(sorted);
    return new Summary(
        Vectors.mean(sorted),
        sorted.length > 1 ? Math.sqrt(Vectors.variance(sorted)) : 0,
        quantile(sorted, 0.025),
        quantile(sorted, 0.05),
        quantile(sorted, 0.16),
        quantile(sorted, 0.25),
        quantile(sorted, 0.5),
        quantile(sorted, 0.75),
        quantile(sorted, 0.84),
        quantile(sorted, 0.95),
        quantile(sorted, 0.975));
  }

  /** Interpolates at rank level · (N + 1), at which a fresh draw is covered as often as stated. */
  public static double quantile(double[] sorted, double level) {
    double rank = Math.max(0, Math.min(sorted.length - 1, level * (sorted.length + 1) - 1));
    int below = (int) rank;
    int above = Math.min(below + 1, sorted.length - 1);
    return sorted[below] + (rank - below) * (sorted[above] - sorted[below]);
  }

  /** P(Z ≤ z) for a standard normal Z. */
  public static double normalCdf(double z) {
    return 0.5 * Erfc.value(-z / Math.sqrt(2));
  }
}
