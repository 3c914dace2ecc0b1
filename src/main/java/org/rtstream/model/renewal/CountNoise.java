package org.rtstream.model.renewal;

import org.apache.commons.numbers.gamma.LogGamma;
import org.rtstream.assimilation.Vectors;

/**
 * One signal's noise: negative binomial, with a dispersion that is learned, mixed with rare
 * outliers. It turns a count into the posterior of η, the log of the expected count.
 */
final class CountNoise {
  /** The candidates for the squared coefficient of variation of a day's count. */
  private static final double[] DISPERSIONS = new double[12];

  /** The same for a single day with no further doubt, which most counts are. */
  private static final Size[] USUAL_SIZES = new Size[DISPERSIONS.length];

  private static final double HALF_LOG_TWO_PI = Math.log(2 * Math.PI) / 2;
  private static final double OUTLIER_SD = 1.5;
  private static final double MEMORY = 0.97;

  /** Five-point Gauss–Hermite quadrature, with the weights divided by the normal's own shape. */
  private static final double[] NODES = {
    -2.8569700138728056, -1.355626179974266, 0, 1.355626179974266, 2.8569700138728056
  };

  private static final double[] WEIGHTS = {
    0.011257411327720691, 0.2220759220056126, 8 / 15.0, 0.2220759220056126, 0.011257411327720691
  };

  /** Candidates with less of the evidence than this make do with the mode and its curvature. */
  private static final double WORTH_QUADRATURE = 0.02;

  static {
    for (int k = 0; k < DISPERSIONS.length; k++) {
      DISPERSIONS[k] = Math.pow(0.02 * Math.pow(50, k / (DISPERSIONS.length - 1.0)), 2);
      USUAL_SIZES[k] = Size.of(DISPERSIONS[k]);
    }
  }

  /** What a count says of η, and how likely it is that the count is an outlier. */
  record Posterior(double mean, double variance, double outlier) {}

  /** The negative binomial's size, and the term of its log density that depends on that alone. */
  private record Size(double value, double logScale) {
    static Size of(double dispersion) {
      double size = 1 / dispersion;
      return new Size(size, size * Math.log(size) - logGamma(size));
    }
  }

  /** The log belief in each candidate; the beliefs sum to 1. */
  private final double[] scores;

  CountNoise() {
    this(new double[DISPERSIONS.length]);
    normalise();
  }

  CountNoise(double[] scores) {
    this.scores = scores;
  }

  double[] scores() {
    return scores;
  }

  /** The geometric mean of the squared coefficient of variation. */
  double dispersion() {
    double rank = 0;
    for (int k = 0; k < scores.length; k++) {
      rank += Math.exp(scores[k]) * k;
    }
    return DISPERSIONS[0] * Math.pow(DISPERSIONS[1] / DISPERSIONS[0], rank);
  }

  /** The dispersion at a quantile of the belief. */
  double dispersionAt(double level) {
    double left = level;
    for (int k = 0; k < scores.length - 1; k++) {
      left -= Math.exp(scores[k]);
      if (left <= 0) {
        return DISPERSIONS[k];
      }
    }
    return DISPERSIONS[scores.length - 1];
  }

  /**
   * Takes in a count, with η ~ N(mean, variance) before it, and learns from it.
   *
   * @param days how many days' noise the count averages over
   * @param extra a further variance of its log
   * @param outlierShare the prior probability of an outlier
   */
  Posterior observe(
      double count, double mean, double variance, double days, double extra, double outlierShare) {
    double logCount = Math.log(count + 0.5);
    double z = (logCount - mean) / OUTLIER_SD;
    double logOutlier =
        Math.log(outlierShare / (OUTLIER_SD * Math.sqrt(2 * Math.PI))) - z * z / 2 - logCount;
    double constant = Math.log1p(-outlierShare) - logGamma(count + 1);
    Peak[] peaks = new Peak[scores.length];
    double top = logOutlier;
    for (int k = 0; k < peaks.length; k++) {
      Size size = days == 1 && extra == 0 ? USUAL_SIZES[k] : Size.of(DISPERSIONS[k] / days + extra);
      peaks[k] = new Peak(count, logCount, size, mean, variance);
      top = Math.max(top, scores[k] + constant + peaks[k].logEvidence);
    }

    // Moments about the prior mean, of the mixture over the candidates and the outlier.
    double outlier = Math.exp(logOutlier - top);
    double total = outlier;
    double first = 0;
    double second = outlier * variance;
    for (int k = 0; k < peaks.length; k++) {
      Peak peak = peaks[k];
      double logRegular = constant + peak.logEvidence;
      double weight = Math.exp(scores[k] + logRegular - top);
      if (weight > WORTH_QUADRATURE) {
        peak.integrate();
      }
      total += weight;
      first += weight * (peak.mean - mean);
      second += weight * (peak.variance + (peak.mean - mean) * (peak.mean - mean));
      scores[k] = MEMORY * scores[k] + logSum(logRegular, logOutlier);
    }
    normalise();
    first /= total;
    return new Posterior(mean + first, second / total - first * first, outlier / total);
  }

  /** The log probability of a count whose variance is mean + dispersion · mean². */
  static double logProbability(double count, double mean, double dispersion) {
    double size = 1 / dispersion;
    double zero = -size * Math.log1p(mean / size);
    return count == 0
        ? zero
        : zero
            + logGamma(count + size)
            - logGamma(size)
            - logGamma(count + 1)
            + count * Math.log(mean / (size + mean));
  }

  /** Stirling's series is within 10⁻⁹ from 15 on, and much cheaper than the general function. */
  private static double logGamma(double x) {
    return x < 15
        ? LogGamma.value(x)
        : (x - 0.5) * Math.log(x)
            - x
            + HALF_LOG_TWO_PI
            + (1 - 1 / (30 * x * x) + 1 / (105 * x * x * x * x)) / (12 * x);
  }

  private static double logSum(double a, double b) {
    double gap = Math.abs(a - b);
    return Math.max(a, b) + (gap < 20 ? Math.log(1 + Math.exp(-gap)) : 0);
  }

  private void normalise() {
    double top = Double.NEGATIVE_INFINITY;
    for (double score : scores) {
      top = Math.max(top, score);
    }
    double sum = 0;
    for (double score : scores) {
      sum += Math.exp(score - top);
    }
    Vectors.shift(scores, -top - Math.log(sum));
  }

  /** The posterior under one dispersion. Its log is concave, so Newton's method finds the mode. */
  private static final class Peak {
    private final double count;
    private final double size;
    private final double priorMean;
    private final double priorVariance;
    private final double height;

    /** Laplace's approximation, without the term −log count!. */
    final double logEvidence;

    double mean;
    double variance;

    Peak(double count, double logCount, Size spread, double priorMean, double priorVariance) {
      this.count = count;
      this.size = spread.value();
      this.priorMean = priorMean;
      this.priorVariance = priorVariance;
      mean =
          priorMean
              + (logCount - priorMean)
                  * priorVariance
                  / (priorVariance + 1 / (count + 0.5) + 1 / size);
      for (int i = 0; i < 50; i++) {
        double expected = Math.exp(mean);
        double part = expected / (size + expected);
        variance = 1 / (1 / priorVariance + (count + size) * part * (1 - part));
        double step =
            variance * (count - (count + size) * part - (mean - priorMean) / priorVariance);
        mean += Math.max(-1, Math.min(1, step));
        if (step * step < 1e-3 * variance) {
          break;
        }
      }
      height = logDensity(mean);
      logEvidence =
          height
              + logGamma(count + size)
              + spread.logScale()
              + Math.log(variance / priorVariance) / 2;
    }

    /**
     * Replaces the mode and curvature by the mean and variance, with nodes laid around the mode.
     */
    void integrate() {
      double sd = Math.sqrt(variance);
      double total = 0;
      double first = 0;
      double second = 0;
      for (int i = 0; i < NODES.length; i++) {
        double z = NODES[i];
        double weight =
            z == 0
                ? WEIGHTS[i]
                : WEIGHTS[i] * Math.exp(logDensity(mean + sd * z) - height + z * z / 2);
        total += weight;
        first += weight * z;
        second += weight * z * z;
      }
      first /= total;
      mean += sd * first;
      variance *= second / total - first * first;
    }

    private double logDensity(double eta) {
      return count * eta
          - (count + size) * Math.log(size + Math.exp(eta))
          - (eta - priorMean) * (eta - priorMean) / (2 * priorVariance);
    }
  }
}
