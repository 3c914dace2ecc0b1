package org.rtstream.assimilation;

/**
 * The ensemble transform Kalman filter with the symmetric square root (Hunt, Kostelich and Szunyogh
 * 2007). It works in observation space, so the cost is linear in members times variables, and a
 * single observation needs no decomposition.
 */
public final class Etkf implements Analysis {
  @Override
  public void assimilate(
      Ensemble ensemble,
      double[][] predicted,
      double[] observed,
      double[] errorVariance,
      RandomStream random) {
    Innovations innovations = Innovations.of(predicted, observed, errorVariance);
    int freedom = ensemble.members() - 1;
    double[][] weights = new double[observed.length][];
    for (int k = 0; k < weights.length; k++) {
      double[] y = innovations.anomalies()[k];
      double total = freedom + Vectors.dot(y, y);

      // Along y, T = (I + YᵀY / (N − 1))^−½ shrinks by s. (s − 1) / y·y is written without 0 / 0.
      double shrink = Math.sqrt(freedom / total);
      weights[k] = y.clone();
      Vectors.scale(weights[k], -1 / (total * (1 + shrink)));

      // The mean moves by X y d / (N − 1 + y·y).
      Vectors.shift(weights[k], innovations.departures()[k] / total);
    }
    innovations.apply(ensemble, weights);
  }
}
