package org.rtstream.assimilation.variational;

import java.util.Arrays;

/**
 * A symmetric matrix that stores each row from its first non-zero column to the diagonal.
 *
 * <p>Cholesky's factor fills in nothing outside that envelope. So a block-tridiagonal matrix with a
 * thin border (short rows, then a few full ones) is factored in time linear in its blocks, and a
 * dense matrix is the case of one block.
 */
final class Envelope {
  private final int[] first;

  /** Entry (i, j), for first[i] ≤ j ≤ i, lies at origin[i] + j. */
  private final int[] origin;

  private final double[] entries;

  /** A matrix of zeros whose row i begins at column {@code first[i]}. */
  Envelope(int[] first) {
    this.first = first;
    origin = new int[first.length];
    int count = 0;
    for (int i = 0; i < first.length; i++) {
      origin[i] = count - first[i];
      count += i - first[i] + 1;
    }
    entries = new double[count];
  }

  /** The shape of {@code blocks} blocks that each touch only their neighbours and the border. */
  static int[] blockTridiagonal(int blocks, int blockSize, int border) {
    int[] first = new int[blocks * blockSize + border];
    for (int i = 0; i < blocks * blockSize; i++) {
      first[i] = Math.max(0, i / blockSize - 1) * blockSize;
    }
    return first;
  }

  int size() {
    return first.length;
  }

  /** An entry within the envelope, on either side of the diagonal. */
  double get(int i, int j) {
    return i >= j ? entries[origin[i] + j] : entries[origin[j] + i];
  }

  void addToDiagonal(int i, double amount) {
    entries[origin[i] + i] += amount;
  }

  void clear() {
    Arrays.fill(entries, 0);
  }

  void copyFrom(Envelope other) {
    System.arraycopy(other.entries, 0, entries, 0, entries.length);
  }

  /** Adds v vᵀ, for the sparse v in places [from, to) of the arrays, with ascending columns. */
  void addOuterProduct(int[] columns, double[] values, int from, int to) {
    for (int a = from; a < to; a++) {
      int row = origin[columns[a]];
      double value = values[a];
      for (int b = from; b <= a; b++) {
        entries[row + columns[b]] += value * values[b];
      }
    }
  }

  /** Overwrites A with L, where L Lᵀ = A. Returns false if A is not positive definite. */
  boolean factor() {
    for (int i = 0; i < first.length; i++) {
      int row = origin[i];
      for (int j = first[i]; j < i; j++) {
        double known = dot(entries, row, origin[j], Math.max(first[i], first[j]), j);
        entries[row + j] = (entries[row + j] - known) / entries[origin[j] + j];
      }
      double pivot = entries[row + i] - dot(entries, row, row, first[i], i);
      if (!(pivot > 0)) {
        return false;
      }
      entries[row + i] = Math.sqrt(pivot);
    }
    return true;
  }

  /** Once factored: overwrites b with A⁻¹ b. */
  void solve(double[] b) {
    for (int i = 0; i < b.length; i++) {
      b[i] = (b[i] - dot(b, origin[i], 0, first[i], i)) / entries[origin[i] + i];
    }
    for (int i = b.length - 1; i >= 0; i--) {
      int row = origin[i];
      double solved = b[i] / entries[row + i];
      b[i] = solved;
      for (int j = first[i]; j < i; j++) {
        b[j] -= solved * entries[row + j];
      }
    }
  }

  /** Once factored: the entries of A⁻¹ that lie within the envelope, by Takahashi's recurrence. */
  Envelope inverse() {
    Envelope inverse = new Envelope(first);
    int[] below = new int[size()];
    int count = 0;
    for (int i = size() - 1; i >= 0; i--) {
      // The rows under the diagonal that reach column i.
      int kept = 0;
      for (int a = 0; a < count; a++) {
        if (first[below[a]] <= i) {
          below[kept++] = below[a];
        }
      }
      count = kept;
      double pivot = get(i, i);
      double diagonal = 1 / pivot;
      for (int a = 0; a < count; a++) {
        double sum = 0;
        for (int b = 0; b < count; b++) {
          sum += get(below[b], i) * inverse.get(below[b], below[a]);
        }
        inverse.entries[origin[below[a]] + i] = -sum / pivot;
        diagonal += get(below[a], i) * sum / pivot;
      }
      inverse.entries[origin[i] + i] = diagonal / pivot;
      below[count++] = i;
    }
    return inverse;
  }

  /** Σ entries[row + k] · other[offset + k] over [from, to), in two sums that run side by side. */
  private double dot(double[] other, int row, int offset, int from, int to) {
    double even = 0;
    double odd = 0;
    int k = from;
    for (; k < to - 1; k += 2) {
      even += entries[row + k] * other[offset + k];
      odd += entries[row + k + 1] * other[offset + k + 1];
    }
    return k < to ? even + odd + entries[row + k] * other[offset + k] : even + odd;
  }
}
