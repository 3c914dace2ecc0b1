package org.rtstream.assimilation;

import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * Observations in the form that both filters need: whitened, and rotated so that they are
 * uncorrelated across the ensemble. The analysis is then a sum of rank-one updates.
 *
 * @param anomalies Y, the predictions less their mean, with mutually orthogonal rows
 * @param departures d, the observations less the mean prediction, whose errors have variance 1
 */
record Innovations(double[][] anomalies, double[] departures) {
  static Innovations of(double[][] predicted, double[] observed, double[] errorVariance) {
    double[][] anomalies = new double[observed.length][];
    double[] departures = new double[observed.length];
    for (int i = 0; i < observed.length; i++) {
      double weight = 1 / Math.sqrt(errorVariance[i]);
      anomalies[i] = Vectors.anomalies(predicted[i]);
      Vectors.scale(anomalies[i], weight);
      departures[i] = weight * (observed[i] - Vectors.mean(predicted[i]));
    }
    Innovations whitened = new Innovations(anomalies, departures);
    return observed.length > 1 ? whitened.rotated() : whitened;
  }

  /** With Y Yᵀ = U Λ Uᵀ, returns Uᵀ Y and Uᵀ d. */
  private Innovations rotated() {
    int count = departures.length;
    DMatrixRMaj gram = new DMatrixRMaj(count, count);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        gram.set(i, j, Vectors.dot(anomalies[i], anomalies[j]));
        gram.set(j, i, gram.get(i, j));
      }
    }
    var eigen = DecompositionFactory_DDRM.eig(count, true, true);
    if (!Double.isFinite(CommonOps_DDRM.trace(gram)) || !eigen.decompose(gram)) {
      throw new ArithmeticException("the predicted observations are not finite");
    }
    double[][] rows = new double[count][anomalies[0].length];
    double[] values = new double[count];
    for (int k = 0; k < count; k++) {
      double[] direction = Objects.requireNonNull(eigen.getEigenVector(k)).data;
      for (int i = 0; i < count; i++) {
        Vectors.addScaled(rows[k], direction[i], anomalies[i]);
        values[k] += direction[i] * departures[i];
      }
    }
    return new Innovations(rows, values);
  }

  /** X += Σ (X yₖ) wₖᵀ, with X as it stood before. Each yₖ sums to 0, so X needs no centring. */
  void apply(Ensemble ensemble, double[][] weights) {
    double[][] covariances = new double[weights.length][];
    for (int k = 0; k < weights.length; k++) {
      covariances[k] = Vectors.dots(ensemble.rows(), anomalies[k]);
    }
    for (int k = 0; k < weights.length; k++) {
      for (int variable = 0; variable < ensemble.variables(); variable++) {
        Vectors.addScaled(ensemble.row(variable), covariances[k][variable], weights[k]);
      }
    }
  }
}
