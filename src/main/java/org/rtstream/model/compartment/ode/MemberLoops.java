package org.rtstream.model.compartment.ode;

import java.util.Arrays;

/** Loops over one value per member, each small enough for the JIT to vectorise. */
public final class MemberLoops {
  private MemberLoops() {}

  public static double[] filled(int members, double value) {
    double[] row = new double[members];
    Arrays.fill(row, value);
    return row;
  }

  /** The largest finite value above 0, or else 0, so that a failed member is passed over. */
  static double largest(double[] x) {
    double largest = 0;
    for (double value : x) {
      if (value > largest && value < Double.POSITIVE_INFINITY) {
        largest = value;
      }
    }
    return largest;
  }

  static void apply(Formula.Operator operator, double[] a, double[] b, double[] out) {
    switch (operator) {
      case PRODUCT -> multiply(a, b, out);
      case QUOTIENT -> divide(a, b, out);
      default -> {
        for (int j = 0; j < out.length; j++) {
          out[j] = operator.apply(a[j], b[j]);
        }
      }
    }
  }

  public static void multiply(double[] a, double[] b, double[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] = a[j] * b[j];
    }
  }

  public static void divide(double[] a, double[] b, double[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] = a[j] / b[j];
    }
  }

  /** y += a · b. */
  public static void addProduct(double[] y, double[] a, double[] b) {
    for (int j = 0; j < y.length; j++) {
      y[j] += a[j] * b[j];
    }
  }

  /** A new row of log(x + offset). */
  public static double[] log(double[] x, double offset) {
    double[] logs = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      logs[j] = Math.log(x[j] + offset);
    }
    return logs;
  }

  public static double[] exp(double[] x) {
    double[] values = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      values[j] = Math.exp(x[j]);
    }
    return values;
  }

  public static void clip(double[] x, double lower, double upper) {
    for (int j = 0; j < x.length; j++) {
      x[j] = Math.max(lower, Math.min(upper, x[j]));
    }
  }
}
