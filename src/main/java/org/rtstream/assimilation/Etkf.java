package org.rtstream.assimilation;

/**
 * The ensemble transform Kalman filter with the symmetric square root (Hunt, Kostelich and Szunyogh
 * 2007). It works in observation space, so the cost is linear in members times variables, and a
 * single observation needs no decomposition.
 */
public final class Etkf implements Analysis {
  @Override
  public double[] weights(double[] y, double departure, RandomStream random) {
    int freedom = y.length - 1;
    double total = freedom + Vectors.dot(y, y);

    // Along y, T = (I + YᵀY / (N − 1))^−½ shrinks by s. (s − 1) / y·y is written without 0 / 0.
    double shrink = Math.sqrt(freedom / total);
    double[] weights = y.clone();
    Vectors.scale(weights, -1 / (total * (1 + shrink)));

    // The mean moves by X y d / (N − 1 + y·y).
    Vectors.shift(weights, departure / total);
    return weights;
  }
}
