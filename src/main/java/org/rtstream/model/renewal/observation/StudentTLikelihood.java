package org.rtstream.model.renewal.observation;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.model.Track;

/**
 * The likelihood of a measurement: its log, or for a percentage its log odds, is Student-t with 4
 * degrees of freedom and a squared scale of {@code overdispersion}. A non-detect or a rounded value
 * is censored: it says only which interval holds the measurement.
 *
 * <p>The t is a mixture of normals whose precision is Gamma(2, 2). Under each of them the update
 * has a closed form, so one quadrature over the precision serves however far a value lies from η.
 */
public final class StudentTLikelihood implements Likelihood {
  public static final Likelihood OF_LOG = new StudentTLikelihood(false);
  public static final Likelihood OF_LOG_ODDS = new StudentTLikelihood(true);

  /** The trapezoid rule in the log of the precision, good to 0.1% out to 20 scales. */
  private static final int NODES = 16;

  private static final double FIRST_NODE = -8.5;
  private static final double NODE_STEP = 0.7;
  private static final double[] PRECISIONS =
      IntStream.range(0, NODES).mapToDouble(k -> Math.exp(FIRST_NODE + k * NODE_STEP)).toArray();
  private static final double[] WEIGHTS =
      Arrays.stream(PRECISIONS).map(w -> 4 * w * w * Math.exp(-2 * w) * NODE_STEP).toArray();

  /** An outlier's log is off by this standard deviation, as a count's is. */
  private static final double OUTLIER_SD = 1.5;

  /** An interval under this many standard deviations wide is taken by its midpoint. */
  private static final double NARROW = 0.05;

  /** Keeps the odds of 100% finite. */
  private static final double HIGHEST_PERCENT = 99.9;

  /** What is left over the background is known to no less than this part of the background. */
  private static final double LEAST_EXCESS = 0.25;

  /** The exponential of a t has no mean, so a forecast's noise is cut off at this log. */
  private static final double LARGEST_NOISE = 3;

  /** The bounds of η plus its noise. */
  private record Bounds(double lower, double upper) {
    boolean isOpen() {
      return lower == Double.NEGATIVE_INFINITY;
    }
  }

  /**
   * The probability of the bounds under a normal, and the first two moments of its z within them.
   */
  private record Truncated(double mass, double mean, double variance) {}

  private final boolean percentage;

  private StudentTLikelihood(boolean percentage) {
    this.percentage = percentage;
  }

  @Override
  public Posterior update(Report report, double mean, double variance, double overdispersion) {
    Bounds bounds = bounds(report);
    double squaredScale = overdispersion * Math.pow(leverage(report, mean), 2);
    double evidence = 0;
    double first = 0;
    double second = 0;
    for (int k = 0; k < NODES; k++) {
      double sd = Math.sqrt(variance + squaredScale / PRECISIONS[k]);
      Truncated z = truncated(bounds, mean, sd);
      double weight = WEIGHTS[k] * z.mass();
      double gain = variance / sd;
      double move = gain * z.mean();
      evidence += weight;
      first += weight * move;
      second += weight * (variance - gain * gain * (1 - z.variance()) + move * move);
    }
    if (evidence < Double.MIN_NORMAL) {
      return new Posterior(mean, variance, Math.log(Double.MIN_NORMAL));
    }
    double move = first / evidence;
    return new Posterior(mean + move, second / evidence - move * move, Math.log(evidence));
  }

  @Override
  public double logOutlier(Report report, double mean) {
    return Math.log(
        Math.max(Double.MIN_NORMAL, truncated(bounds(report), mean, OUTLIER_SD).mass()));
  }

  /** Half the limit stands for a non-detect. */
  @Override
  public double linked(Report report) {
    Bounds bounds = bounds(report);
    return bounds.isOpen() ? bounds.upper() - Math.log(2) : (bounds.lower() + bounds.upper()) / 2;
  }

  /** That of rounding. A non-detect is no surprise to any η under its limit. */
  @Override
  public double samplingVariance(Report report, double eta) {
    Bounds bounds = bounds(report);
    return bounds.isOpen()
        ? 0.5 + Math.pow(Math.max(0, linked(report) - eta), 2)
        : Math.pow(bounds.upper() - bounds.lower(), 2) / 12;
  }

  @Override
  public double expected(Report report, double eta) {
    return value(report, eta, 0);
  }

  @Override
  public double draw(Report like, double eta, double overdispersion, RandomStream random) {
    double noise = Math.sqrt(overdispersion / random.gamma(2, 0.5)) * random.normal();
    return value(like, eta, Math.max(-LARGEST_NOISE, Math.min(LARGEST_NOISE, noise)));
  }

  private double value(Report report, double eta, double noise) {
    double linear =
        (Math.exp(eta) / report.cover().length + linear(report.background())) * Math.exp(noise);
    return percentage ? 100 - 100 / (1 + linear) : linear;
  }

  /** By how much noise in the whole value is magnified in what is left over the background. */
  private double leverage(Report report, double eta) {
    return report.background() == 0
        ? 1
        : 1
            + Math.min(
                1 / LEAST_EXCESS,
                linear(report.background()) * report.cover().length / Math.exp(eta));
  }

  /** As for a count, η is of the sum over the days, while a measurement is their mean. */
  private Bounds bounds(Report report) {
    Track.Intervals intervals = Objects.requireNonNull(report.track().intervals());
    double background = linear(report.background());
    double lower = linear(intervals.lower()[report.day()]) - background;
    double upper =
        Math.max(linear(intervals.upper()[report.day()]) - background, LEAST_EXCESS * background);
    int days = report.cover().length;
    return new Bounds(
        lower > LEAST_EXCESS * background ? Math.log(days * lower) : Double.NEGATIVE_INFINITY,
        Math.log(days * upper));
  }

  private double linear(double value) {
    double percent = Math.min(value, HIGHEST_PERCENT);
    return percentage ? percent / (100 - percent) : value;
  }

  /** For an exact value, the mass is a density. */
  private static Truncated truncated(Bounds bounds, double mean, double sd) {
    double a = (bounds.lower() - mean) / sd;
    double b = (bounds.upper() - mean) / sd;
    if (b - a < NARROW) {
      return new Truncated(density((a + b) / 2) * (a == b ? 1 / sd : b - a), (a + b) / 2, 0);
    }
    // Each tail is taken from its own side, where its digits are.
    double mass = a > 0 ? upperTail(a) - upperTail(b) : upperTail(-b) - upperTail(-a);
    if (mass < Double.MIN_NORMAL) {
      return new Truncated(0, 0, 1);
    }
    double centre = (density(a) - density(b)) / mass;
    double edges = (bounds.isOpen() ? 0 : a * density(a)) - b * density(b);
    return new Truncated(mass, centre, Math.max(0, 1 + edges / mass - centre * centre));
  }

  private static double density(double z) {
    return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  }

  private static double upperTail(double z) {
    return Erfc.value(z / Math.sqrt(2)) / 2;
  }
}
