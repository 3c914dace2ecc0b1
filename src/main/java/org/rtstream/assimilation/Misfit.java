package org.rtstream.assimilation;

import org.jspecify.annotations.Nullable;

/**
 * One step of {@link Esmda}: the observations and predictions in units of the inflated errors.
 *
 * @param anomalies S, the predictions less their mean, over √(N − 1)
 * @param departures d, the observations less the mean prediction, over √(N − 1), as a column
 * @param errors C, the covariance of the errors
 */
record Misfit(double[][] anomalies, double[][] departures, double[][] errors) {
  /** Overwrites {@code predicted}, which becomes the anomalies. */
  static Misfit whiten(double[][] predicted, Esmda.Observations observations, double inflation) {
    double[][] departures = new double[predicted.length][1];
    for (int i = 0; i < predicted.length; i++) {
      double weight = 1 / (observations.sd()[i] * Math.sqrt(inflation * (predicted[i].length - 1)));
      double mean = Vectors.mean(predicted[i]);
      Vectors.shift(predicted[i], -mean);
      Vectors.scale(predicted[i], weight);
      departures[i][0] = weight * (observations.values()[i] - mean);
    }
    double[][] correlation = observations.correlation();
    return new Misfit(
        predicted,
        departures,
        correlation == null ? Matrices.identity(predicted.length) : correlation);
  }

  /**
   * The same in the basis U of leading eigenvectors: Uᵀ S, Uᵀ d and Uᵀ C U. A full inverse there is
   * the truncated inverse here, and noise need only be drawn in those few directions.
   */
  Misfit leading(boolean withErrors, double share) {
    double[][] gram = Matrices.gram(anomalies);
    double[][] basis = Subspace.leading(withErrors ? Matrices.sum(gram, errors) : gram, share);
    if (basis.length == 0) {
      return new Misfit(basis, basis, basis);
    }
    return new Misfit(
        Matrices.product(basis, anomalies),
        Matrices.product(basis, departures),
        Matrices.product(Matrices.product(basis, errors), Matrices.transpose(basis)));
  }

  /**
   * Moves the unknowns X. With L Lᵀ = S Sᵀ + C, M Mᵀ = C and V = L⁻¹ S, that is X += (X Vᵀ) W.
   *
   * @param random for perturbed observations; null for the square root
   */
  void update(double[][] unknowns, @Nullable RandomStream random) {
    if (anomalies.length == 0) {
      return;
    }
    double[][] total = Matrices.cholesky(Matrices.sum(Matrices.gram(anomalies), errors));
    double[][] reduced = Matrices.solveLower(total, anomalies);
    double[][] weights;
    if (random == null) {
      // W = L⁻¹ d − (L + M)⁻¹ S
      weights = Matrices.solveLower(Matrices.sum(total, Matrices.cholesky(errors)), anomalies);
    } else {
      // W = L⁻¹ d − L⁻¹ (S + noise)
      int members = anomalies[0].length;
      double[][] noisy = TimeCorrelation.sample(errors, members, random);
      for (int i = 0; i < noisy.length; i++) {
        Vectors.scale(noisy[i], 1 / Math.sqrt(members - 1));
        Vectors.addScaled(noisy[i], 1, anomalies[i]);
      }
      weights = Matrices.solveLower(total, noisy);
    }
    double[][] meanWeights = Matrices.solveLower(total, departures);
    for (int i = 0; i < weights.length; i++) {
      Vectors.scale(weights[i], -1);
      Vectors.shift(weights[i], meanWeights[i][0]);
    }

    // The rows of V sum to 0, so X needs no centring.
    Matrices.addProduct(unknowns, Matrices.productTransposed(unknowns, reduced), weights);
  }
}
