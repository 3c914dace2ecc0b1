package org.rtstream.model.renewal.observation;

import static org.rtstream.model.renewal.observation.NegativeBinomialLikelihood.logGamma;

import java.util.stream.IntStream;
import org.rtstream.assimilation.RandomStream;

/**
 * The likelihood of positives out of tests, whose odds are in proportion to delayed infections. The
 * day's true positivity is beta, with a variance of about {@code overdispersion} in its log odds.
 */
public final class BetaBinomialLikelihood implements Likelihood {
  /** The posterior is summed over so many points, a standard deviation apart. */
  private static final int NODES = 11;

  private static final int MOST_PASSES = 8;

  /** Keeps the log odds of none, or of all, finite. */
  private static final double HALF_A_TEST = 0.5;

  /** Up to so many tests are drawn one by one, and more by a normal or a Poisson. */
  private static final int FEW_TESTS = 50;

  /**
   * The grid starts from a normal approximation, and moves until it is centred on the posterior.
   */
  @Override
  public Posterior update(Report report, double mean, double variance, double overdispersion) {
    double linked = linked(report);
    double gain = variance / (variance + overdispersion + samplingVariance(report, linked));
    double centre = mean + gain * (linked - mean);
    double step = Math.sqrt((1 - gain) * variance);
    double[] logs = new double[NODES];
    for (int pass = 1; ; pass++) {
      double top = Double.NEGATIVE_INFINITY;
      for (int k = 0; k < NODES; k++) {
        double eta = centre + (k - NODES / 2) * step;
        logs[k] =
            logProbability(report.value(), tests(report), logOdds(report, eta), overdispersion)
                - (eta - mean) * (eta - mean) / (2 * variance);
        top = Math.max(top, logs[k]);
      }
      double total = 0;
      double first = 0;
      double second = 0;
      for (int k = 0; k < NODES; k++) {
        double weight = Math.exp(logs[k] - top);
        int z = k - NODES / 2;
        total += weight;
        first += weight * z;
        second += weight * z * z;
      }
      double move = first / total;
      double spread = Math.sqrt(Math.max(0.1, second / total - move * move));
      if (pass == MOST_PASSES || (Math.abs(move) < 0.7 && spread > 0.7 && spread < 1.3)) {
        return new Posterior(
            centre + move * step,
            Math.pow(spread * step, 2),
            top + Math.log(total * step / Math.sqrt(2 * Math.PI * variance)));
      }
      centre += move * step;
      step *= Math.abs(move) > 3 ? 2 : spread;
    }
  }

  /** Any number of positives is as likely as another. */
  @Override
  public double logOutlier(Report report, double mean) {
    return -Math.log(tests(report) + 1);
  }

  @Override
  public double linked(Report report) {
    return Math.log(
        report.cover().length
            * (report.value() + HALF_A_TEST)
            / (tests(report) - report.value() + HALF_A_TEST));
  }

  /** No positive at all is no surprise to any lower η. */
  @Override
  public double samplingVariance(Report report, double eta) {
    double positives = expected(report, eta);
    double beyond = report.value() == 0 ? Math.max(0, linked(report) - eta) : 0;
    return 1 / (positives + HALF_A_TEST)
        + 1 / (tests(report) - positives + HALF_A_TEST)
        + beyond * beyond;
  }

  @Override
  public double expected(Report report, double eta) {
    return tests(report) / (1 + Math.exp(-logOdds(report, eta)));
  }

  @Override
  public double draw(Report like, double eta, double overdispersion, RandomStream random) {
    double odds = Math.exp(logOdds(like, eta));
    double positive = random.gamma((1 + odds) / overdispersion, 1);
    double p = positive / (positive + random.gamma((1 + 1 / odds) / overdispersion, 1));
    double tests = tests(like);
    if (tests <= FEW_TESTS) {
      return (double) IntStream.range(0, (int) tests).filter(test -> random.uniform() < p).count();
    }
    double drawn =
        p < 0.1
            ? random.poisson(tests * p)
            : Math.rint(tests * p + Math.sqrt(tests * p * (1 - p)) * random.normal());
    return Math.max(0, Math.min(tests, drawn));
  }

  static double logProbability(
      double positives, double tests, double logOdds, double overdispersion) {
    double odds = Math.exp(logOdds);
    double a = (1 + odds) / overdispersion;
    double b = (1 + 1 / odds) / overdispersion;
    double negatives = tests - positives;
    return logGamma(tests + 1)
        - logGamma(positives + 1)
        - logGamma(negatives + 1)
        + logGamma(positives + a)
        - logGamma(a)
        + logGamma(negatives + b)
        - logGamma(b)
        - logGamma(tests + a + b)
        + logGamma(a + b);
  }

  /**
   * As for a count, η is of the sum over the days. Beyond ±16 the gamma functions lose their
   * digits.
   */
  private static double logOdds(Report report, double eta) {
    return Math.max(-16, Math.min(16, eta - Math.log(report.cover().length)));
  }

  private static double tests(Report report) {
    return report.track().tests()[report.day()];
  }
}
