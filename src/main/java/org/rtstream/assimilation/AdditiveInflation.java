package org.rtstream.assimilation;

import java.util.Arrays;

/** Additive inflation: noise that stands for what a model leaves out (Hunt et al. 2007). */
public final class AdditiveInflation {
  private AdditiveInflation() {}

  /** Adds noise with this standard deviation to one variable, from a standard draw per member. */
  public static void apply(double[] members, double sd, double[] draw) {
    Vectors.addScaled(members, sd, draw);
  }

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
