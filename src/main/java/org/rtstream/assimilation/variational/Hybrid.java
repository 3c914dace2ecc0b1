package org.rtstream.assimilation.variational;

import java.util.Arrays;
import java.util.List;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;

/**
 * Covariances that are learnt from the recent past (Nadler et al. 2020, section 4.2). Each is
 * averaged with the fixed one, which gives it full rank and a floor.
 */
final class Hybrid {
  private static final int MEMBERS = 7;
  private static final int FEWEST_DIFFERENCES = 5;

  /** The median of |y₋ − 2y + y₊| for white noise with sd 1. */
  private static final double MEDIAN_SECOND_DIFFERENCE = 0.6744897501960817 * Math.sqrt(6);

  private Hybrid() {}

  /**
   * Algorithm 1: splits past backgrounds into consecutive groups, draws a member from each group's
   * mean and sd, and takes the members' covariance.
   */
  static Gaussian background(Gaussian fixed, List<double[]> past, RandomStream random) {
    int members = Math.min(MEMBERS, past.size() / 2);
    if (members < 2) {
      return fixed;
    }
    int size = fixed.mean().length;
    double[][] anomalies = new double[size][];
    for (int i = 0; i < size; i++) {
      int variable = i;
      double[] series = past.stream().mapToDouble(state -> state[variable]).toArray();
      double[] drawn = new double[members];
      for (int m = 0; m < members; m++) {
        double[] group =
            Arrays.copyOfRange(
                series, m * series.length / members, (m + 1) * series.length / members);
        drawn[m] = Vectors.mean(group) + Math.sqrt(Vectors.variance(group)) * random.normal();
      }
      anomalies[i] = Vectors.anomalies(drawn);
    }
    double[][] covariance = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        double ensemble = Vectors.dot(anomalies[i], anomalies[j]) / (members - 1);
        covariance[i][j] = (fixed.covariance()[i][j] + ensemble) / 2;
      }
    }
    return new Gaussian(fixed.mean(), covariance);
  }

  /**
   * The factor on one channel's stated sds. Differencing twice makes the series stationary, and the
   * median of what is left ignores a lone outlier.
   */
  static double errorFactor(List<Measurement> series) {
    if (series.size() < FEWEST_DIFFERENCES + 2) {
      return 1;
    }
    double[] sizes = new double[series.size() - 2];
    for (int i = 0; i < sizes.length; i++) {
      Measurement middle = series.get(i + 1);
      double difference = series.get(i).value() - 2 * middle.value() + series.get(i + 2).value();
      sizes[i] = Math.abs(difference) / middle.sd();
    }
    Arrays.sort(sizes);
    double median = (sizes[sizes.length / 2] + sizes[(sizes.length - 1) / 2]) / 2;
    double seen = median / MEDIAN_SECOND_DIFFERENCE;
    return Math.sqrt((1 + seen * seen) / 2);
  }
}
