package org.rtstream.assimilation;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.simple.SimpleMatrix;

/**
 * The twin experiments of Sakov et al. (2012) on Lorenz-63 and of Sakov and Oke (2008) on
 * Lorenz-96, as DAPPER sets them up. Every variable is observed.
 *
 * @param steps of the Runge-Kutta method between two analyses
 * @param burnIn the analyses that are left out of the score
 */
record Lorenz(
    UnaryOperator<double[]> slope,
    double[] start,
    double startVariance,
    double step,
    int steps,
    double errorVariance,
    int burnIn) {
  static final Lorenz L63 =
      new Lorenz(Lorenz::slope63, new double[] {1.509, -1.531, 25.46}, 2, 0.01, 25, 2, 64);
  static final Lorenz L96 =
      new Lorenz(Lorenz::slope96, Arrays.copyOf(new double[] {1}, 40), 0.001, 0.05, 1, 1, 400);

  private static final int ANALYSES = 1001;

  /** The mean over time of the RMS error of the ensemble's mean, after the analysis. */
  double score(Analysis analysis, int members, double inflation, boolean rotated, long seed) {
    RandomStream random = RandomStream.of(seed);
    Ensemble truth = draw(1, random);
    Ensemble ensemble = draw(members, random);
    double[] variances = new double[start.length];
    Arrays.fill(variances, errorVariance);
    double sum = 0;
    for (int cycle = 0; cycle < ANALYSES; cycle++) {
      advance(truth);
      advance(ensemble);
      double[] observed = new double[start.length];
      Arrays.setAll(observed, i -> truth.mean(i) + Math.sqrt(errorVariance) * random.normal());
      double[][] predicted = LinearGaussian.matrix(ensemble).toArray2();
      analysis.assimilate(ensemble, predicted, observed, variances, random);
      ensemble.inflate(inflation);
      if (rotated) {
        rotate(ensemble, random);
      }
      double[] errors = new double[start.length];
      Arrays.setAll(errors, i -> ensemble.mean(i) - truth.mean(i));
      sum += cycle < burnIn ? 0 : Math.sqrt(Vectors.dot(errors, errors) / errors.length);
    }
    return sum / (ANALYSES - burnIn);
  }

  private Ensemble draw(int members, RandomStream random) {
    double[][] rows = LinearGaussian.normals(start.length, members, random);
    for (int i = 0; i < rows.length; i++) {
      Vectors.scale(rows[i], Math.sqrt(startVariance));
      Vectors.shift(rows[i], start[i]);
    }
    return new Ensemble(rows);
  }

  private void advance(Ensemble ensemble) {
    double[] x = new double[start.length];
    for (int member = 0; member < ensemble.members(); member++) {
      for (int i = 0; i < x.length; i++) {
        x[i] = ensemble.row(i)[member];
      }
      for (int k = 0; k < steps; k++) {
        double[] first = slope.apply(x);
        double[] second = slope.apply(ahead(x, step / 2, first));
        double[] third = slope.apply(ahead(x, step / 2, second));
        double[] fourth = slope.apply(ahead(x, step, third));
        for (int i = 0; i < x.length; i++) {
          x[i] += step * (first[i] + 2 * second[i] + 2 * third[i] + fourth[i]) / 6;
        }
      }
      for (int i = 0; i < x.length; i++) {
        ensemble.row(i)[member] = x[i];
      }
    }
  }

  private static double[] ahead(double[] x, double time, double[] slope) {
    double[] moved = x.clone();
    Vectors.addScaled(moved, time, slope);
    return moved;
  }

  /** Maps one random basis of the anomalies' space onto another, which keeps the mean. */
  private static void rotate(Ensemble ensemble, RandomStream random) {
    int members = ensemble.members();
    SimpleMatrix rotation = basis(members, random).mult(basis(members, random).transpose());
    double[][] rotated = LinearGaussian.matrix(ensemble).mult(rotation).toArray2();
    for (int i = 0; i < rotated.length; i++) {
      System.arraycopy(rotated[i], 0, ensemble.row(i), 0, members);
    }
  }

  /** Orthonormal columns, the first of which is constant. */
  private static SimpleMatrix basis(int size, RandomStream random) {
    double[][] rows = LinearGaussian.normals(size, size, random);
    Arrays.stream(rows).forEach(row -> row[0] = 1);
    var qr = DecompositionFactory_DDRM.qr();
    qr.decompose(new DMatrixRMaj(rows));
    return SimpleMatrix.wrap(qr.getQ(null, false));
  }

  private static double[] slope63(double[] x) {
    return new double[] {
      10 * (x[1] - x[0]), 28 * x[0] - x[1] - x[0] * x[2], x[0] * x[1] - 8 * x[2] / 3
    };
  }

  private static double[] slope96(double[] x) {
    int n = x.length;
    double[] slope = new double[n];
    for (int i = 0; i < n; i++) {
      slope[i] = (x[(i + 1) % n] - x[(i + n - 2) % n]) * x[(i + n - 1) % n] - x[i] + 8;
    }
    return slope;
  }
}
