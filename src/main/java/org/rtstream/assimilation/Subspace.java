package org.rtstream.assimilation;

import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** The leading eigenvectors of a covariance matrix. */
final class Subspace {
  private Subspace() {}

  /** The fewest unit eigenvectors, as rows, whose eigenvalues reach a share of the trace. */
  static double[][] leading(double[][] covariance, double share) {
    double trace = 0;
    for (int i = 0; i < covariance.length; i++) {
      trace += covariance[i][i];
    }

    // A ≈ Fᵀ F has the eigenvalues of F Fᵀ, which is far smaller when the spectrum falls quickly.
    double[][] factor =
        Matrices.lowRankFactor(covariance, trace * Math.max(1e-12, 1e-3 * (1 - share)));
    if (factor.length == 0) {
      return factor;
    }
    var eigen = DecompositionFactory_DDRM.eig(factor.length, true, true);
    if (!eigen.decompose(new DMatrixRMaj(Matrices.gram(factor)))) {
      throw new ArithmeticException("the predicted observations have no eigenvectors");
    }
    int[] order =
        IntStream.range(0, factor.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -eigen.getEigenvalue(k).real))
            .mapToInt(Integer::intValue)
            .toArray();
    int kept = 0;
    for (double sum = 0; kept < order.length && sum < share * trace; kept++) {
      sum += eigen.getEigenvalue(order[kept]).real;
    }
    double[][] mixtures = new double[kept][];
    for (int k = 0; k < kept; k++) {
      mixtures[k] = Objects.requireNonNull(eigen.getEigenVector(order[k])).data;
    }
    double[][] basis = Matrices.product(mixtures, factor);
    for (double[] direction : basis) {
      Vectors.scale(direction, 1 / Math.sqrt(Vectors.dot(direction, direction)));
    }
    return basis;
  }
}
