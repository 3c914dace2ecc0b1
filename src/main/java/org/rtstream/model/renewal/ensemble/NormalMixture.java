package org.rtstream.model.renewal.ensemble;

import java.util.Arrays;
import org.rtstream.model.Summary;

/** A mixture of normal distributions of a log, such as that of R under several hypotheses. */
public final class NormalMixture {
  /** The normal distribution function is tabulated: a quantile needs it a dozen times. */
  private static final int STEPS_PER_SD = 128;

  private static final int TABLE_SDS = 7;
  private static final double[] CDF = new double[2 * TABLE_SDS * STEPS_PER_SD + 2];

  /** In logs: well under the last printed digit. */
  private static final double TOLERANCE = 1e-5;

  static {
    Arrays.setAll(CDF, i -> Summary.normalCdf((double) i / STEPS_PER_SD - TABLE_SDS));
  }

  private final double[] weights;
  private final double[] means;
  private final double[] precisions;
  private int count;
  private double total;

  /** The slope of the distribution function where it was last asked for. */
  private double density;

  public NormalMixture(int capacity) {
    weights = new double[capacity];
    means = new double[capacity];
    precisions = new double[capacity];
  }

  /** Adds a component. The weights need not sum to 1. */
  public void add(double weight, double mean, double variance) {
    weights[count] = weight;
    means[count] = mean;
    precisions[count++] = 1 / Math.sqrt(Math.max(variance, 1e-12));
    total += weight;
  }

  public double mean() {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += weights[k] * means[k];
    }
    return sum / total;
  }

  public double variance() {
    double mean = mean();
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum +=
          weights[k]
              * ((means[k] - mean) * (means[k] - mean) + 1 / (precisions[k] * precisions[k]));
    }
    return sum / total;
  }

  private double momentOfExp(int order) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum +=
          weights[k] * Math.exp(order * (means[k] + 0.5 * order / (precisions[k] * precisions[k])));
    }
    return sum / total;
  }

  public double cdf(double x) {
    double sum = 0;
    double slope = 0;
    for (int k = 0; k < count; k++) {
      double z = Math.max(-TABLE_SDS, Math.min(TABLE_SDS, (x - means[k]) * precisions[k]));
      double place = (z + TABLE_SDS) * STEPS_PER_SD;
      int below = (int) place;
      double rise = CDF[below + 1] - CDF[below];
      sum += weights[k] * (CDF[below] + (place - below) * rise);
      slope += weights[k] * rise * precisions[k];
    }
    density = slope * STEPS_PER_SD / total;
    return sum / total;
  }

  /** By Newton's method, which falls back on bisection between the modes. */
  public double quantile(double level, double guess) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < count; k++) {
      low = Math.min(low, means[k] - TABLE_SDS / precisions[k]);
      high = Math.max(high, means[k] + TABLE_SDS / precisions[k]);
    }
    double x = guess;
    while (high - low > TOLERANCE) {
      double excess = cdf(x) - level;
      double step = excess / density;
      if (Math.abs(step) < TOLERANCE) {
        return x - step;
      }
      low = excess < 0 ? x : low;
      high = excess < 0 ? high : x;
      x = x - step > low && x - step < high ? x - step : (low + high) / 2;
    }
    return x;
  }

  /** Adds a variance to every component. */
  public void widen(double variance) {
    for (int k = 0; k < count; k++) {
      precisions[k] = 1 / Math.sqrt(1 / (precisions[k] * precisions[k]) + variance);
    }
  }

  /** The distribution of the exponential. */
  public Summary summaryOfExp() {
    Summary normal = Summary.normal(mean(), Math.sqrt(variance()));
    double mean = momentOfExp(1);
    return new Summary(
        mean,
        Math.sqrt(Math.max(0, momentOfExp(2) - mean * mean)),
        Math.exp(quantile(0.025, normal.q025())),
        Math.exp(quantile(0.05, normal.q05())),
        Math.exp(quantile(0.16, normal.q16())),
        Math.exp(quantile(0.25, normal.q25())),
        Math.exp(quantile(0.5, normal.q50())),
        Math.exp(quantile(0.75, normal.q75())),
        Math.exp(quantile(0.84, normal.q84())),
        Math.exp(quantile(0.95, normal.q95())),
        Math.exp(quantile(0.975, normal.q975())));
  }
}
