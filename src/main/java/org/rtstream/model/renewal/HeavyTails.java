package org.rtstream.model.renewal;

import java.util.List;
import org.rtstream.assimilation.Vectors;

/**
 * R is mostly calm and sometimes jumps, but the members' noise is Gaussian. Once the counts have
 * shown a week's change in log R, this weighs that change by the ratio of a calm-or-jump mixture to
 * the Gaussian, and moves the ensemble to the new mean and spread. Small changes are then flattened
 * and large ones sharpened.
 */
final class HeavyTails {
  static final int WEEK = 7;

  /**
   * The standard deviation of a week's change under the Gaussian noise, at the usual volatility.
   */
  static final double GAUSSIAN_SD = 0.13;

  private static final double CALM_SHARE = 0.55;
  private static final double CALM_SD = 0.03;
  private static final double JUMP_SD = 0.25;

  /** Weeks that end a day apart say much the same, so only every so many are weighed. */
  static final int STRIDE_DAYS = 4;

  /** The ratio grows without bound, and would feed on itself beyond these. */
  private static final double LARGEST_CHANGE = 0.6;

  private static final double LARGEST_WIDENING = 1.45;

  private static final double UNSEEN_JUMP = 0.08;

  private static final double LEAST_SD = 0.01;
  private static final int NODES_PER_SIDE = 8;
  private static final double NODE_SPACING = 0.5;

  private HeavyTails() {}

  /**
   * Updates all rows by their regression on the change.
   *
   * @param change each member's change in log R over a week, in units of the usual volatility
   */
  static void weigh(double[] change, List<double[]> rows) {
    double mean = Vectors.mean(change);
    double[] anomalies = Vectors.anomalies(change);
    double squares = Vectors.dot(anomalies, anomalies);
    double sd = Math.sqrt(squares / (change.length - 1));
    if (sd < LEAST_SD) {
      return;
    }
    double total = 0;
    double first = 0;
    double second = 0;
    for (int node = -NODES_PER_SIDE; node <= NODES_PER_SIDE; node++) {
      double z = node * NODE_SPACING;
      double weight = Math.exp(logRatio(mean + sd * z) * STRIDE_DAYS / WEEK - z * z / 2);
      total += weight;
      first += weight * z;
      second += weight * z * z;
    }
    first /= total;
    double[] move = anomalies.clone();
    Vectors.scale(move, Math.min(LARGEST_WIDENING, Math.sqrt(second / total - first * first)) - 1);
    Vectors.shift(move, first * sd);
    double[] covariances = Vectors.dots(rows.toArray(double[][]::new), anomalies);
    for (int row = 0; row < covariances.length; row++) {
      Vectors.addScaled(rows.get(row), covariances[row] / squares, move);
    }
  }

  /**
   * The factor on the spread of a recent log R, for a jump that may not have shown yet.
   *
   * @param settled how much of the time that a change takes to show has passed
   */
  static double allowance(double settled) {
    return 1 + UNSEEN_JUMP * Math.max(0, 1 - settled);
  }

  private static double logRatio(double change) {
    double half = Math.min(LARGEST_CHANGE * LARGEST_CHANGE, change * change) / 2;
    double mixture =
        CALM_SHARE / CALM_SD * Math.exp(-half / (CALM_SD * CALM_SD))
            + (1 - CALM_SHARE) / JUMP_SD * Math.exp(-half / (JUMP_SD * JUMP_SD));
    return Math.log(mixture) + half / (GAUSSIAN_SD * GAUSSIAN_SD);
  }
}
