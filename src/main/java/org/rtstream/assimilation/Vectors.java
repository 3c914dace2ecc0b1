package org.rtstream.assimilation;

/**
 * Loops over one value per member. Each is small and indexes all its arrays alike, which is what
 * the JIT needs to vectorise it. It may not reorder a sum, so sums keep four partial ones by hand.
 */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] x, double[] y) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i < x.length - 3; i += 4) {
      a += x[i] * y[i];
      b += x[i + 1] * y[i + 1];
      c += x[i + 2] * y[i + 2];
      d += x[i + 3] * y[i + 3];
    }
    for (; i < x.length; i++) {
      a += x[i] * y[i];
    }
    return (a + b) + (c + d);
  }

  /** Each row's dot product with y. Rows go four at a time, which saves most loads of y. */
  public static double[] dots(double[][] rows, double[] y) {
    double[] dots = new double[rows.length];
    int row = 0;
    for (; row < rows.length - 3; row += 4) {
      fourDots(rows, row, y, dots);
    }
    for (; row < rows.length; row++) {
      dots[row] = dot(rows[row], y);
    }
    return dots;
  }

  private static void fourDots(double[][] rows, int first, double[] y, double[] into) {
    double[] p = rows[first];
    double[] q = rows[first + 1];
    double[] r = rows[first + 2];
    double[] s = rows[first + 3];
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int i = 0; i < y.length; i++) {
      a += p[i] * y[i];
      b += q[i] * y[i];
      c += r[i] * y[i];
      d += s[i] * y[i];
    }
    into[first] = a;
    into[first + 1] = b;
    into[first + 2] = c;
    into[first + 3] = d;
  }

  public static double mean(double[] x) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i < x.length - 3; i += 4) {
      a += x[i];
      b += x[i + 1];
      c += x[i + 2];
      d += x[i + 3];
    }
    for (; i < x.length; i++) {
      a += x[i];
    }
    return ((a + b) + (c + d)) / x.length;
  }

  /** A new array of the values less their mean. */
  public static double[] anomalies(double[] x) {
    double[] anomalies = x.clone();
    shift(anomalies, -mean(x));
    return anomalies;
  }

  /** The sample variance, with divisor N − 1. */
  public static double variance(double[] x) {
    double[] anomalies = anomalies(x);
    return dot(anomalies, anomalies) / (x.length - 1);
  }

  /** y += factor · x. */
  public static void addScaled(double[] y, double factor, double[] x) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * x[i];
    }
  }

  public static void scale(double[] x, double factor) {
    for (int i = 0; i < x.length; i++) {
      x[i] *= factor;
    }
  }

  public static void shift(double[] x, double amount) {
    for (int i = 0; i < x.length; i++) {
      x[i] += amount;
    }
  }
}
