package org.rtstream.assimilation;

import java.util.Arrays;

/**
 * Smooth noise in time, for priors and observation errors. Two values at a lag Δ have correlation
 * exp(−(Δ / length)²) if they belong to the same series, and none otherwise.
 */
public final class TimeCorrelation {
  /** Beyond so many lengths the correlation is under 10⁻¹⁵; exact zeros make products cheap. */
  private static final double REACH = 6;

  private TimeCorrelation() {}

  /** The correlation matrix of values at the given times; a length of 0 makes them independent. */
  public static double[][] matrix(double[] times, int[] series, double length) {
    double[][] matrix = Matrices.identity(times.length);
    for (int i = 0; i < times.length; i++) {
      for (int j = 0; j < i; j++) {
        double lag = Math.abs(times[i] - times[j]);
        if (series[i] == series[j] && lag < REACH * length) {
          matrix[i][j] = Math.exp(-(lag / length) * (lag / length));
          matrix[j][i] = matrix[i][j];
        }
      }
    }
    return matrix;
  }

  /** Draws from N(0, covariance), as [variable][member], with a mean of exactly 0 in each row. */
  public static double[][] sample(double[][] covariance, int members, RandomStream random) {
    double[][] white = white(covariance.length, members, random);
    return Matrices.product(Matrices.cholesky(covariance), white);
  }

  /**
   * The same, but where there are members to spare, their own covariance is the given one exactly .
   * A smoother that misses its data by far turns any chance correlation in the prior into a shift
   * of the posterior.
   */
  public static double[][] sampleExactly(double[][] covariance, int members, RandomStream random) {
    double[][] white = white(covariance.length, members, random);
    if (members > 2 * white.length) {
      white = Matrices.solveLower(Matrices.cholesky(Matrices.gram(white)), white);
      Arrays.stream(white).forEach(row -> Vectors.scale(row, Math.sqrt(members - 1)));
    }
    return Matrices.product(Matrices.cholesky(covariance), white);
  }

  private static double[][] white(int variables, int members, RandomStream random) {
    double[][] white = new double[variables][];
    Arrays.setAll(white, i -> Vectors.anomalies(random.normals(members)));
    return white;
  }
}
