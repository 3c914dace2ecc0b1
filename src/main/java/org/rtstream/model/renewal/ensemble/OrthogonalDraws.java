package org.rtstream.model.renewal.ensemble;

import java.util.Arrays;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;

/**
 * Draws that are exactly uncorrelated across the members, for as long as the ensemble has room:
 * cosines of different frequencies, in random order and with random signs. Sums of many are close
 * to normal, and a prior built from them has no sampling error in its covariance.
 */
public final class OrthogonalDraws {
  private final RandomStream random;
  private final int members;
  private final double[] cosines;
  private final int[] frequencies;
  private int left;

  public OrthogonalDraws(RandomStream random, int members) {
    this.random = random;
    this.members = members;
    cosines = new double[4 * members];
    for (int i = 0; i < cosines.length; i++) {
      cosines[i] = Math.sqrt(2.0 * (members - 1) / members) * Math.cos(Math.PI * i / (2 * members));
    }
    left = members - 1;
    frequencies = new int[left];
    Arrays.setAll(frequencies, i -> i + 1);
  }

  /** A new row with this mean and standard deviation. */
  public double[] next(double mean, double sd) {
    double[] row = left > 0 && sd > 0 ? cosine() : Vectors.anomalies(random.normals(members));
    Vectors.scale(row, random.uniform() < 0.5 ? sd : -sd);
    Vectors.shift(row, mean);
    return row;
  }

  private double[] cosine() {
    int chosen = (int) (random.uniform() * left);
    long frequency = frequencies[chosen];
    frequencies[chosen] = frequencies[--left];
    double[] row = new double[members];
    for (int i = 0; i < members; i++) {
      row[i] = cosines[(int) (frequency * (2L * i + 1) % cosines.length)];
    }
    return row;
  }
}
