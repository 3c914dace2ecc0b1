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

  /**
   * Each row's dot product with y. Rows go eight at a time, so that the sums do not wait for each
   * other.
   */
  public static double[] dots(double[][] rows, double[] y) {
    double[] dots = new double[rows.length];
    int row = 0;
    for (; row < rows.length - 7; row += 8) {
      eightDots(rows, row, y, dots);
    }
    for (; row < rows.length; row++) {
      dots[row] = dot(rows[row], y);
    }
    return dots;
  }

  private static void eightDots(double[][] rows, int first, double[] y, double[] into) {
    double[] x0 = rows[first];
    double[] x1 = rows[first + 1];
    double[] x2 = rows[first + 2];
    double[] x3 = rows[first + 3];
    double[] x4 = rows[first + 4];
    double[] x5 = rows[first + 5];
    double[] x6 = rows[first + 6];
    double[] x7 = rows[first + 7];
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double s6 = 0;
    double s7 = 0;
    for (int i = 0; i < y.length; i++) {
      s0 += x0[i] * y[i];
      s1 += x1[i] * y[i];
      s2 += x2[i] * y[i];
      s3 += x3[i] * y[i];
      s4 += x4[i] * y[i];
      s5 += x5[i] * y[i];
      s6 += x6[i] * y[i];
      s7 += x7[i] * y[i];
    }
    into[first] = s0;
    into[first + 1] = s1;
    into[first + 2] = s2;
    into[first + 3] = s3;
    into[first + 4] = s4;
    into[first + 5] = s5;
    into[first + 6] = s6;
    into[first + 7] = s7;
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
