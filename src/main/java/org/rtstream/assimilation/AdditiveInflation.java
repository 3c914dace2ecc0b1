package org.rtstream.assimilation;

import java.util.Arrays;

/** Additive inflation whose noise has the shape of the ensemble's own spread (Hunt et al. 2007). */
public final class AdditiveInflation {
  private AdditiveInflation() {}

  /** Adds centred normal noise with {@code share} times the ensemble's covariance. */
  public static void apply(Ensemble ensemble, double share, RandomStream random) {
    if (share > 0) {
      double[][] anomalies = new double[ensemble.variables()][];
      Arrays.setAll(anomalies, i -> Vectors.anomalies(ensemble.row(i)));
      double[][] noise =
          TimeCorrelation.sample(Matrices.gram(anomalies), ensemble.members(), random);
      for (int i = 0; i < noise.length; i++) {
        Vectors.addScaled(ensemble.row(i), Math.sqrt(share / (ensemble.members() - 1)), noise[i]);
      }
    }
  }
}
