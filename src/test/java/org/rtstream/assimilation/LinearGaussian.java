package org.rtstream.assimilation;

import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/** A mean and a covariance, with the textbook Kalman formulas as the independent answer. */
record LinearGaussian(SimpleMatrix mean, SimpleMatrix covariance) {
  static LinearGaussian of(Ensemble ensemble) {
    SimpleMatrix x = matrix(ensemble);
    int members = ensemble.members();
    SimpleMatrix mean = x.mult(SimpleMatrix.filled(members, 1, 1.0 / members));
    SimpleMatrix anomalies = x.minus(mean.mult(SimpleMatrix.ones(1, members)));
    return new LinearGaussian(mean, anomalies.mult(anomalies.transpose()).divide(members - 1));
  }

  static SimpleMatrix matrix(Ensemble ensemble) {
    double[][] rows = new double[ensemble.variables()][];
    Arrays.setAll(rows, ensemble::row);
    return new SimpleMatrix(rows);
  }

  static double[][] normals(int rows, int columns, RandomStream random) {
    double[][] values = new double[rows][];
    Arrays.setAll(values, i -> random.normals(columns));
    return values;
  }

  LinearGaussian moved(SimpleMatrix dynamics) {
    return new LinearGaussian(
        dynamics.mult(mean), dynamics.mult(covariance).mult(dynamics.transpose()));
  }

  LinearGaussian given(SimpleMatrix operator, double[] observed, SimpleMatrix errors) {
    SimpleMatrix cross = covariance.mult(operator.transpose());
    SimpleMatrix gain = cross.mult(operator.mult(cross).plus(errors).invert());
    return new LinearGaussian(
        mean.plus(gain.mult(new SimpleMatrix(observed).minus(operator.mult(mean)))),
        covariance.minus(gain.mult(cross.transpose())));
  }

  /** The largest difference in any entry of the mean or the covariance. */
  double distance(LinearGaussian other) {
    return Math.max(
        mean.minus(other.mean).elementMaxAbs(), covariance.minus(other.covariance).elementMaxAbs());
  }
}
