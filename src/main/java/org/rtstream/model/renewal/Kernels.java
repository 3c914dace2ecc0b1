package org.rtstream.model.renewal;

import org.rtstream.assimilation.Vectors;

/** The loops over members that take most of a day's time, in forms that the JIT vectorises. */
final class Kernels {
  /** For the sum of t²: even one member that held all of it would be off by only 0.003. */
  private static final double WIDEST_FOR_THE_SERIES = 0.25;

  private Kernels() {}

  /**
   * Writes exp(logs), and returns the exponential of their mean. The JIT does not vectorise {@link
   * Math#exp}, so the anomalies go through a polynomial to the 16th power. It is always positive,
   * and within 2·10⁻⁷ for an anomaly of 1 and 6·10⁻⁴ for one of 5.
   */
  static double exp(double[] logs, double[] into) {
    double mean = Vectors.mean(logs);
    double centre = Math.exp(mean);
    root(logs, mean, into);
    power(into, centre);
    return centre;
  }

  /**
   * Replaces positive values by their logs, by a series in the fourth root of their ratio to the
   * mean. That is within 10⁻⁷ for a ratio of e; members that are spread much wider get {@link
   * Math#log}.
   */
  static void log(double[] values) {
    double mean = Vectors.mean(values);
    double[] t = new double[values.length];
    reduce(values, 1 / mean, t);
    if (Vectors.dot(t, t) < WIDEST_FOR_THE_SERIES) {
      series(t, Math.log(mean), values);
      return;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.log(values[i]);
    }
  }

  private static void reduce(double[] values, double factor, double[] t) {
    for (int i = 0; i < t.length; i++) {
      double root = Math.sqrt(Math.sqrt(values[i] * factor));
      t[i] = (root - 1) / (root + 1);
    }
  }

  /** log x = 8 artanh t, for t = (x^¼ − 1) / (x^¼ + 1). */
  private static void series(double[] t, double offset, double[] into) {
    for (int i = 0; i < into.length; i++) {
      double square = t[i] * t[i];
      into[i] = offset + t[i] * (8 + square * (8 / 3.0 + square * (8 / 5.0 + square * (8 / 7.0))));
    }
  }

  private static void root(double[] logs, double mean, double[] into) {
    for (int i = 0; i < into.length; i++) {
      double a = logs[i] - mean;
      into[i] = 1 + a * (1 / 16.0 + a * (1 / 512.0 + a * (1 / 24576.0 + a * (1 / 1572864.0))));
    }
  }

  private static void power(double[] roots, double factor) {
    for (int i = 0; i < roots.length; i++) {
      double square = roots[i] * roots[i];
      double fourth = square * square;
      double eighth = fourth * fourth;
      roots[i] = factor * eighth * eighth;
    }
  }

  /** A new array of Σ weights[first + k] · rows[k], over as many rows as there are weights left. */
  static double[] combine(double[] weights, int first, double[][] rows) {
    double[] sum = new double[rows[0].length];
    int count = weights.length - first;
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      int w = first + k;
      addFour(
          sum,
          weights[w],
          rows[k],
          weights[w + 1],
          rows[k + 1],
          weights[w + 2],
          rows[k + 2],
          weights[w + 3],
          rows[k + 3]);
    }
    for (; k < count; k++) {
      Vectors.addScaled(sum, weights[first + k], rows[k]);
    }
    return sum;
  }

  private static void addFour(
      double[] sum,
      double a,
      double[] w,
      double b,
      double[] x,
      double c,
      double[] y,
      double d,
      double[] z) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += a * w[i] + b * x[i] + c * y[i] + d * z[i];
    }
  }

  /** Moves every row one place back, and returns the oldest for reuse as the first. */
  static double[] rotate(double[][] rows) {
    double[] oldest = rows[rows.length - 1];
    System.arraycopy(rows, 0, rows, 1, rows.length - 1);
    rows[0] = oldest;
    return oldest;
  }
}
