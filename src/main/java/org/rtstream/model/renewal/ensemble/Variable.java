package org.rtstream.model.renewal.ensemble;

import org.rtstream.assimilation.Vectors;

/**
 * One row of an ensemble, as a mean and each member's anomaly from it. The model's equations are
 * evaluated exactly for the mean and to first order for the anomalies, which in logs loses little
 * and leaves the loops over members free of exponentials.
 */
public final class Variable {
  private double mean;
  private final double[] anomalies;

  public Variable(double mean, double[] anomalies) {
    this.mean = mean;
    this.anomalies = anomalies;
  }

  /** A value on which all members agree. */
  public static Variable exactly(double value, int members) {
    return new Variable(value, new double[members]);
  }

  /** A variable with this mean, whose anomalies are the weighted sum of the first rows' ones. */
  public static Variable combine(double mean, double[] weights, Variable[] rows) {
    double[] sum = new double[rows[0].anomalies.length];
    int row = 0;
    for (; row + 4 <= weights.length; row += 4) {
      addFour(sum, weights, rows, row);
    }
    for (; row < weights.length; row++) {
      Vectors.addScaled(sum, weights[row], rows[row].anomalies);
    }
    return new Variable(mean, sum);
  }

  /** Four rows a pass save three quarters of the loads and stores of the sum. */
  private static void addFour(double[] sum, double[] weights, Variable[] rows, int first) {
    double a = weights[first];
    double b = weights[first + 1];
    double c = weights[first + 2];
    double d = weights[first + 3];
    double[] w = rows[first].anomalies;
    double[] x = rows[first + 1].anomalies;
    double[] y = rows[first + 2].anomalies;
    double[] z = rows[first + 3].anomalies;
    for (int i = 0; i < sum.length; i++) {
      sum[i] += a * w[i] + b * x[i] + c * y[i] + d * z[i];
    }
  }

  public double mean() {
    return mean;
  }

  /** The live array. */
  public double[] anomalies() {
    return anomalies;
  }

  public int members() {
    return anomalies.length;
  }

  public double member(int member) {
    return mean + anomalies[member];
  }

  public double variance() {
    return Vectors.dot(anomalies, anomalies) / (anomalies.length - 1);
  }

  public void shift(double amount) {
    mean += amount;
  }

  /** Keeps this fraction of each member's distance from a target. */
  public void relax(double persistence, double target) {
    mean = target + persistence * (mean - target);
    Vectors.scale(anomalies, persistence);
  }

  public void add(double factor, Variable other) {
    addAnomalies(factor, other);
    mean += factor * other.mean;
  }

  public void addAnomalies(double factor, Variable other) {
    if (factor != 0) {
      Vectors.addScaled(anomalies, factor, other.anomalies);
    }
  }

  /** Keeps the members, but measures them from a reference, about which equations are expanded. */
  public void rebase(double reference) {
    Vectors.shift(anomalies, mean - reference);
    mean = reference;
  }

  /** The same members, measured from their own mean. */
  public Variable centred() {
    return resampled(anomalies.length, 0);
  }

  public Variable copy() {
    return new Variable(mean, anomalies.clone());
  }

  /** Another number of members, repeated in turn from the {@code first} on, about their mean. */
  public Variable resampled(int members, int first) {
    double[] repeated = new double[members];
    for (int i = 0; i < members; i++) {
      repeated[i] = anomalies[(first + i) % anomalies.length];
    }
    double offset = Vectors.mean(anomalies);
    Vectors.shift(repeated, -Vectors.mean(repeated));
    return new Variable(mean + offset, repeated);
  }
}
