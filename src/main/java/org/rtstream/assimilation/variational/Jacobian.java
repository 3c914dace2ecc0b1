package org.rtstream.assimilation.variational;

import java.util.Arrays;

/** The derivatives of a list of residuals, as sparse rows that are written one after another. */
final class Jacobian {
  private int[] ends = new int[16];
  private int[] columns = new int[64];
  private double[] values = new double[64];
  private int rows;
  private int count;

  void clear() {
    rows = 0;
    count = 0;
  }

  /** Adds an entry to the open row. Columns must ascend. */
  void put(int column, double value) {
    if (value == 0) {
      return;
    }
    if (count == columns.length) {
      columns = Arrays.copyOf(columns, 2 * count);
      values = Arrays.copyOf(values, 2 * count);
    }
    columns[count] = column;
    values[count++] = value;
  }

  /** Adds {@code factor} times places [from, to) of an array, beginning at {@code column}. */
  void put(int column, double factor, double[] source, int from, int to) {
    for (int i = from; i < to; i++) {
      put(column + i - from, factor * source[i]);
    }
  }

  void endRow() {
    if (rows + 1 == ends.length) {
      ends = Arrays.copyOf(ends, 2 * ends.length);
    }
    ends[++rows] = count;
  }

  /** J x. */
  double[] times(double[] x) {
    double[] product = new double[rows];
    for (int row = 0; row < rows; row++) {
      double sum = 0;
      for (int k = ends[row]; k < ends[row + 1]; k++) {
        sum += values[k] * x[columns[k]];
      }
      product[row] = sum;
    }
    return product;
  }

  /** Jᵀ r, for so many variables. */
  double[] transposeTimes(double[] r, int size) {
    double[] product = new double[size];
    for (int row = 0; row < rows; row++) {
      for (int k = ends[row]; k < ends[row + 1]; k++) {
        product[columns[k]] += values[k] * r[row];
      }
    }
    return product;
  }

  /** Overwrites a matrix with Jᵀ J, Gauss-Newton's Hessian. */
  void normalMatrix(Envelope into) {
    into.clear();
    for (int row = 0; row < rows; row++) {
      into.addOuterProduct(columns, values, ends[row], ends[row + 1]);
    }
  }
}
