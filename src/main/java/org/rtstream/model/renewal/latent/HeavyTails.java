package org.rtstream.model.renewal.latent;

import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.renewal.ensemble.RankOneUpdate;
import org.rtstream.model.renewal.ensemble.Variable;

/**
 * R mostly holds and sometimes steps, but the members' noise is Gaussian. Once the counts have
 * shown a week's change in log R, this weighs that change by the ratio of a two-part normal mixture
 * to the Gaussian, and moves the ensemble to the new mean and spread. Small changes are then
 * flattened and large ones sharpened. The numbers were chosen on the scoreboard.
 */
public final class HeavyTails {
  /** Weeks that end a day apart say much the same, so only every so many are weighed. */
  public static final int STRIDE_DAYS = 4;

  static final int WEEK = 7;

  /** The standard deviation of a week's change under the Gaussian noise, in daily ones. */
  private static final double GAUSSIAN_SD = 3.25;

  /** The same if R holds and if it steps, and how often it holds. */
  private static final double HOLD_SD = 0.75;

  private static final double STEP_SD = 6.25;
  private static final double HOLD_PROBABILITY = 0.55;

  /** The ratio grows without bound, and would feed on itself beyond this change. */
  private static final double LARGEST_CHANGE = 15;

  /** Or beyond this factor on the spread. */
  private static final double LARGEST_WIDENING = 1.45;

  /** A change that is known this well is left alone. */
  private static final double LEAST_SD = 0.25;

  /** The quadrature spans four standard deviations to each side. */
  private static final int NODES_PER_SIDE = 8;

  private static final double NODE_SPACING = 0.5;

  private HeavyTails() {}

  /**
   * What that does to the ensemble; null if nothing.
   *
   * @param change in log R over a week, in daily standard deviations
   */
  static @Nullable RankOneUpdate update(Variable change) {
    double sd = Math.sqrt(change.variance());
    if (sd < LEAST_SD) {
      return null;
    }
    double total = 0;
    double first = 0;
    double second = 0;
    for (int node = -NODES_PER_SIDE; node <= NODES_PER_SIDE; node++) {
      double z = node * NODE_SPACING;
      double weight = Math.exp(logRatio(change.mean() + sd * z) * STRIDE_DAYS / WEEK - z * z / 2);
      total += weight;
      first += weight * z;
      second += weight * z * z;
    }
    first /= total;
    double widening = Math.min(LARGEST_WIDENING, Math.sqrt(second / total - first * first));
    double squares = sd * sd * (change.members() - 1);
    double[] ofAnomalies = change.anomalies().clone();
    Vectors.scale(ofAnomalies, (widening - 1) / squares);
    return new RankOneUpdate(change.anomalies(), ofAnomalies, first * sd / squares);
  }

  private static double logRatio(double change) {
    double half = Math.min(LARGEST_CHANGE * LARGEST_CHANGE, change * change) / 2;
    double mixture =
        HOLD_PROBABILITY / HOLD_SD * Math.exp(-half / (HOLD_SD * HOLD_SD))
            + (1 - HOLD_PROBABILITY) / STEP_SD * Math.exp(-half / (STEP_SD * STEP_SD));
    return Math.log(mixture) + half / (GAUSSIAN_SD * GAUSSIAN_SD);
  }
}
