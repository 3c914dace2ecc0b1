package org.rtstream.model.renewal;

import java.util.ArrayList;
import java.util.List;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;

/**
 * One day's process noise. Each draw has mean 0 and variance 1 across the members exactly, and is
 * uncorrelated with the rows that matter most and with the earlier draws. Chance correlations are
 * what makes a small ensemble noisy, so a hundred members then score like a thousand.
 */
final class Noise {
  private final RandomStream random;
  private final int members;
  private final List<double[]> basis = new ArrayList<>();

  Noise(RandomStream random, int members, double[]... leadingRows) {
    this.random = random;
    this.members = members;
    for (double[] row : leadingRows) {
      remember(orthogonal(row));
    }
  }

  RandomStream random() {
    return random;
  }

  /** A draw that the caller must not write to. */
  double[] draw() {
    double[] draw = orthogonal(random.normals(members));
    remember(draw);
    return draw;
  }

  private double[] orthogonal(double[] row) {
    double[] rest = Vectors.anomalies(row);
    double[] overlaps = Vectors.dots(basis.toArray(new double[basis.size()][]), rest);
    for (int k = 0; k < overlaps.length; k++) {
      Vectors.addScaled(rest, -overlaps[k] / (members - 1), basis.get(k));
    }
    return rest;
  }

  /** Scales a direction to variance 1. Half of the ensemble's freedom is always left to chance. */
  private void remember(double[] direction) {
    double variance = Vectors.dot(direction, direction) / (members - 1);
    if (variance > 1e-14) {
      Vectors.scale(direction, 1 / Math.sqrt(variance));
      if (2 * basis.size() < members) {
        basis.add(direction);
      }
    }
  }
}
