package org.rtstream.assimilation;

/**
 * The stochastic ensemble Kalman filter (Burgers, van Leeuwen and Evensen 1998): each member meets
 * its own perturbed copy of the observations.
 */
public final class Enkf implements Analysis {
  @Override
  public double[] weights(double[] y, double departure, RandomStream random) {
    // Centred perturbations leave the mean's update exact.
    int members = y.length;
    double[] weights = Vectors.anomalies(random.normals(members));
    Vectors.scale(weights, Math.sqrt(members / (members - 1.0)));

    // w = (d + ε − y) / (N − 1 + y·y)
    Vectors.shift(weights, departure);
    Vectors.addScaled(weights, -1, y);
    Vectors.scale(weights, 1 / (members - 1 + Vectors.dot(y, y)));
    return weights;
  }
}
