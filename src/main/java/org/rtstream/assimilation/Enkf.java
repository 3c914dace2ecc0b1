package org.rtstream.assimilation;

/**
 * The stochastic ensemble Kalman filter (Burgers, van Leeuwen and Evensen 1998): each member meets
 * its own perturbed copy of the observations.
 */
public final class Enkf implements Analysis {
  @Override
  public void assimilate(
      Ensemble ensemble,
      double[][] predicted,
      double[] observed,
      double[] errorVariance,
      RandomStream random) {
    Innovations innovations = Innovations.of(predicted, observed, errorVariance);
    int members = ensemble.members();
    double[][] weights = new double[observed.length][];
    for (int k = 0; k < weights.length; k++) {
      double[] y = innovations.anomalies()[k];

      // Centred perturbations leave the mean's update exact.
      double[] weight = Vectors.anomalies(random.normals(members));
      Vectors.scale(weight, Math.sqrt(members / (members - 1.0)));

      // w = (d + ε − y) / (N − 1 + y·y)
      Vectors.shift(weight, innovations.departures()[k]);
      Vectors.addScaled(weight, -1, y);
      Vectors.scale(weight, 1 / (members - 1 + Vectors.dot(y, y)));
      weights[k] = weight;
    }
    innovations.apply(ensemble, weights);
  }
}
