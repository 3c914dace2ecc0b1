package org.rtstream.assimilation;

import java.util.Arrays;

/**
 * Dense products and factors on arrays of rows. All of them come down to one loop, which adds four
 * rows to a fifth and which the JIT vectorises; EJML's products take about four times as long. Each
 * entry is summed by one thread in a fixed order.
 */
final class Matrices {
  private static final int ROW_BLOCK = 32;
  private static final int INNER_BLOCK = 64;
  private static final int COLUMN_BLOCK = 1024;

  /** Up to so many rows, dot products cost less than a transposed copy. */
  private static final int FEW_ROWS = 16;

  private Matrices() {}

  /** A B. */
  static double[][] product(double[][] a, double[][] b) {
    double[][] c = new double[a.length][b[0].length];
    addProduct(c, a, b);
    return c;
  }

  /** C += A B. */
  static void addProduct(double[][] c, double[][] a, double[][] b) {
    Tiles.forEach(c.length, ROW_BLOCK, (from, to) -> addRows(c, a, b, from, to, b[0].length));
  }

  /** A Bᵀ. */
  static double[][] productTransposed(double[][] a, double[][] b) {
    if (b.length > FEW_ROWS) {
      // The longer side makes the better inner loop.
      return b.length >= a.length ? product(a, transpose(b)) : transpose(product(b, transpose(a)));
    }
    double[][] c = new double[a.length][b.length];
    Tiles.forEach(
        a.length,
        ROW_BLOCK,
        (from, to) -> {
          for (int entry = from * b.length; entry < to * b.length; entry++) {
            int i = entry / b.length;
            c[i][entry % b.length] = Vectors.dot(a[i], b[entry % b.length]);
          }
        });
    return c;
  }

  /** A Aᵀ. */
  static double[][] gram(double[][] a) {
    if (a.length <= FEW_ROWS) {
      return productTransposed(a, a);
    }
    double[][] transposed = transpose(a);
    double[][] c = new double[a.length][a.length];
    Tiles.forEach(a.length, ROW_BLOCK, (from, to) -> addRows(c, a, transposed, from, to, to));
    for (int i = 0; i < c.length; i++) {
      for (int j = 0; j < i; j++) {
        c[j][i] = c[i][j];
      }
    }
    return c;
  }

  static double[][] transpose(double[][] a) {
    double[][] transposed = new double[a[0].length][a.length];
    Tiles.forEach(
        transposed.length,
        Tiles.MEMBERS,
        (from, to) -> {
          for (int i = 0; i < a.length; i++) {
            scatter(a[i], transposed, i, from, to);
          }
        });
    return transposed;
  }

  static double[][] identity(int size) {
    double[][] identity = new double[size][size];
    for (int i = 0; i < size; i++) {
      identity[i][i] = 1;
    }
    return identity;
  }

  static double[][] sum(double[][] a, double[][] b) {
    double[][] sum = new double[a.length][];
    for (int i = 0; i < a.length; i++) {
      sum[i] = a[i].clone();
      Vectors.addScaled(sum[i], 1, b[i]);
    }
    return sum;
  }

  /**
   * The lower triangular L with L Lᵀ = A. Smooth correlations are singular to rounding, so the
   * diagonal is first raised by a part in 10¹⁰.
   */
  static double[][] cholesky(double[][] a) {
    int size = a.length;
    double[][] upper = new double[size][size];
    double[] weights = new double[size];
    for (int i = 0; i < size; i++) {
      System.arraycopy(a[i], i, upper[i], i, size - i);
      upper[i][i] += 1e-10 * Math.abs(a[i][i]) + 1e-14;
      for (int k = 0; k < i; k++) {
        weights[k] = -upper[k][i];
      }
      combine(upper[i], weights, upper, 0, i, i, size);
      if (!(upper[i][i] > 0)) {
        throw new ArithmeticException("a covariance matrix is not positive definite");
      }
      Vectors.scale(upper[i], 1 / Math.sqrt(upper[i][i]));
    }
    return transpose(upper);
  }

  /**
   * A few rows F with Fᵀ F close to the semi-definite A, by Cholesky's method with pivoting.
   *
   * @param remainder how much of the trace may be left out
   */
  static double[][] lowRankFactor(double[][] a, double remainder) {
    int size = a.length;
    double[][] factor = new double[size][];
    double[] left = new double[size];
    double[] weights = new double[size];
    Arrays.setAll(left, i -> a[i][i]);
    int rank = 0;
    for (; rank < size && size * Vectors.mean(left) > remainder; rank++) {
      int pivot = 0;
      for (int i = 1; i < size; i++) {
        pivot = left[i] > left[pivot] ? i : pivot;
      }
      for (int k = 0; k < rank; k++) {
        weights[k] = -factor[k][pivot];
      }
      double[] row = a[pivot].clone();
      combine(row, weights, factor, 0, rank, 0, size);
      Vectors.scale(row, 1 / Math.sqrt(left[pivot]));
      for (int i = 0; i < size; i++) {
        left[i] -= row[i] * row[i];
      }
      factor[rank] = row;
    }
    return Arrays.copyOf(factor, rank);
  }

  /** L⁻¹ B, for a lower triangular L. */
  static double[][] solveLower(double[][] lower, double[][] b) {
    double[][] x = new double[b.length][b[0].length];
    Tiles.forEach(
        b[0].length,
        Tiles.MEMBERS,
        (from, to) -> {
          for (int i = 0; i < x.length; i++) {
            double[] row = x[i];
            double[] given = b[i];
            double inverse = 1 / lower[i][i];
            combine(row, lower[i], x, 0, i, from, to);
            for (int j = from; j < to; j++) {
              row[j] = (given[j] - row[j]) * inverse;
            }
          }
        });
    return x;
  }

  private static void scatter(double[] row, double[][] columns, int i, int from, int to) {
    for (int j = from; j < to; j++) {
      columns[j][i] = row[j];
    }
  }

  private static void addRows(
      double[][] c, double[][] a, double[][] b, int firstRow, int endRow, int columns) {
    for (int from = 0; from < columns; from += COLUMN_BLOCK) {
      int to = Math.min(columns, from + COLUMN_BLOCK);
      for (int k = 0; k < b.length; k += INNER_BLOCK) {
        for (int i = firstRow; i < endRow; i++) {
          combine(c[i], a[i], b, k, Math.min(b.length, k + INNER_BLOCK), from, to);
        }
      }
    }
  }

  /** y += Σ weights[k] · rows[k] for k in [first, end), in columns [from, to). */
  private static void combine(
      double[] y, double[] weights, double[][] rows, int first, int end, int from, int to) {
    int k = first;
    for (; k + 3 < end; k += 4) {
      if (weights[k] != 0 || weights[k + 1] != 0 || weights[k + 2] != 0 || weights[k + 3] != 0) {
        addFour(y, weights, rows, k, from, to);
      }
    }
    for (; k < end; k++) {
      addOne(y, weights[k], rows[k], from, to);
    }
  }

  private static void addFour(
      double[] y, double[] weights, double[][] rows, int k, int from, int to) {
    double a = weights[k];
    double b = weights[k + 1];
    double c = weights[k + 2];
    double d = weights[k + 3];
    double[] p = rows[k];
    double[] q = rows[k + 1];
    double[] r = rows[k + 2];
    double[] s = rows[k + 3];
    for (int j = from; j < to; j++) {
      y[j] += (a * p[j] + b * q[j]) + (c * r[j] + d * s[j]);
    }
  }

  private static void addOne(double[] y, double weight, double[] x, int from, int to) {
    for (int j = from; j < to; j++) {
      y[j] += weight * x[j];
    }
  }
}
