package org.rtstream.model.renewal.observation;

import org.rtstream.assimilation.RandomStream;

/** The likelihood of a count, whose variance is mean + overdispersion × mean². */
public final class NegativeBinomialLikelihood implements Likelihood {
  private static final double HALF_LOG_TWO_PI = Math.log(2 * Math.PI) / 2;

  /** An outlier's log is off by this standard deviation: a factor of up to 20. Set by hand. */
  private static final double OUTLIER_SD = 1.5;

  /** Keeps the log of a zero finite. */
  private static final double HALF_A_COUNT = 0.5;

  /** Larger means are drawn as this one: more than any population, and still finite. */
  private static final double LARGEST_LOG_MEAN = 25;

  /** The log posterior is concave: Newton's method finds its mode, and Laplace's its moments. */
  @Override
  public Posterior update(Report report, double mean, double variance, double overdispersion) {
    double count = report.value();
    double size = 1 / overdispersion;
    double mode =
        mean
            + (linked(report) - mean)
                * variance
                / (variance + 1 / (count + HALF_A_COUNT) + overdispersion);
    double expected = 0;
    double part = 0;
    double width = variance;
    double step = 0;
    for (int i = 0; i < 50; i++) {
      mode += Math.max(-1, Math.min(1, step));
      expected = Math.exp(mode);
      part = expected / (size + expected);
      width = 1 / (1 / variance + (count + size) * part * (1 - part));
      step = width * (count - (count + size) * part - (mode - mean) / variance);
      if (step * step < 1e-3 * width) {
        break;
      }
    }
    double logEvidence =
        logProbability(count, expected, overdispersion)
            + (step * step / width
                    - (mode - mean) * (mode - mean) / variance
                    + Math.log(width / variance))
                / 2;

    // The third and fourth derivatives give the skew of small counts.
    double curvature = (count + size) * part * (1 - part);
    double third = -curvature * (1 - 2 * part);
    double fourth = -curvature * (1 - 6 * part * (1 - part));
    double widening = width * width * (fourth / 2 + third * third * width);
    return new Posterior(
        mode + step + third * width * width / 2, width * Math.exp(widening), logEvidence);
  }

  @Override
  public double logOutlier(Report report, double mean) {
    double linked = linked(report);
    double z = (linked - mean) / OUTLIER_SD;
    return -z * z / 2 - Math.log(OUTLIER_SD) - HALF_LOG_TWO_PI - linked;
  }

  @Override
  public double linked(Report report) {
    return Math.log(report.value() + HALF_A_COUNT);
  }

  @Override
  public double samplingVariance(Report report, double eta) {
    return 1 / (Math.exp(eta) + 1);
  }

  @Override
  public double expected(Report report, double eta) {
    return Math.exp(eta);
  }

  @Override
  public double draw(Report like, double eta, double overdispersion, RandomStream random) {
    return random.negativeBinomial(Math.exp(Math.min(eta, LARGEST_LOG_MEAN)), 1 / overdispersion);
  }

  public static double logProbability(double count, double mean, double overdispersion) {
    double size = 1 / overdispersion;
    double zero = size * Math.log(size / (size + mean));
    return count == 0
        ? zero
        : zero
            + logGamma(count + size)
            - logGamma(size)
            - logGamma(count + 1)
            + count * Math.log(mean / (size + mean));
  }

  /** Stirling's series, within 10⁻⁹ from 8 on and several times cheaper than the library's. */
  static double logGamma(double argument) {
    double x = argument;
    double product = 1;
    while (x < 8) {
      product *= x++;
    }
    double square = 1 / (x * x);
    double series = (1 - square * (1 / 30.0 - square * (1 / 105.0 - square / 140))) / (12 * x);
    return (x - 0.5) * Math.log(x)
        - x
        + HALF_LOG_TWO_PI
        + series
        - (product == 1 ? 0 : Math.log(product));
  }
}
