package org.rtstream.assimilation.variational;

import java.util.Arrays;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;

/** A normal distribution over states. Its covariance may be singular. */
public record Gaussian(double[] mean, double[][] covariance) {
  /** A pivot that is this small a part of its variance is rounding error. */
  private static final double SINGULAR = 1e-12;

  public static Gaussian independent(double[] mean, double[] sds) {
    double[][] covariance = new double[mean.length][mean.length];
    for (int i = 0; i < mean.length; i++) {
      covariance[i][i] = sds[i] * sds[i];
    }
    return new Gaussian(mean, covariance);
  }

  public double sd(int variable) {
    return Math.sqrt(covariance[variable][variable]);
  }

  /** The sd of a function of the state, to first order, from its gradient at the mean. */
  public double sd(double[] gradient) {
    double variance = 0;
    for (int i = 0; i < mean.length; i++) {
      variance += gradient[i] * Vectors.dot(covariance[i], gradient);
    }
    return Math.sqrt(Math.max(0, variance));
  }

  /** The same mean, with the covariance multiplied. */
  public Gaussian inflated(double factor) {
    double[][] scaled = Arrays.stream(covariance).map(double[]::clone).toArray(double[][]::new);
    for (double[] row : scaled) {
      Vectors.scale(row, factor);
    }
    return new Gaussian(mean, scaled);
  }

  /** The same mean, with independent noise of these sds added {@code times} times. */
  public Gaussian widened(double[] sds, double times) {
    Gaussian wider = inflated(1);
    for (int i = 0; i < mean.length; i++) {
      wider.covariance[i][i] += times * sds[i] * sds[i];
    }
    return wider;
  }

  /** The distribution one step on, to first order: M P Mᵀ about the moved mean. */
  public Gaussian stepped(Dynamics dynamics, int time) {
    int size = mean.length;
    double[][] jacobian = new double[size][size];
    double[] next = dynamics.step(time, mean, jacobian);
    double[][] moved = new double[size][size];
    double[] row = new double[size];
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < size; k++) {
        row[k] = Vectors.dot(covariance[k], jacobian[i]);
      }
      for (int j = 0; j <= i; j++) {
        moved[i][j] = Vectors.dot(row, jacobian[j]);
        moved[j][i] = moved[i][j];
      }
    }
    return new Gaussian(next, moved);
  }

  /** Independent draws, as [draw][variable]. */
  public double[][] sample(int count, RandomStream random) {
    double[][] root = root();
    double[][] draws = new double[count][];
    for (int draw = 0; draw < count; draw++) {
      double[] noise = random.normals(mean.length);
      draws[draw] = mean.clone();
      for (int i = 0; i < mean.length; i++) {
        draws[draw][i] += Vectors.dot(root[i], noise);
      }
    }
    return draws;
  }

  /** The lower triangular L with L Lᵀ = P; a direction without variance has a column of zeros. */
  double[][] root() {
    double[][] root = new double[mean.length][mean.length];
    for (int i = 0; i < mean.length; i++) {
      for (int j = 0; j < i; j++) {
        double rest = covariance[i][j] - Vectors.dot(root[i], root[j]);
        root[i][j] = root[j][j] > 0 ? rest / root[j][j] : 0;
      }
      double pivot = covariance[i][i] - Vectors.dot(root[i], root[i]);
      root[i][i] = pivot > SINGULAR * covariance[i][i] ? Math.sqrt(pivot) : 0;
    }
    return root;
  }
}
