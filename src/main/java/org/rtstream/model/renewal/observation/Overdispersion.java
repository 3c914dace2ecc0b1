package org.rtstream.model.renewal.observation;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The belief about one feed's overdispersion, learned on a grid and with forgetting. */
public final class Overdispersion {
  /** The grid runs from 2% to 100% of noise in a day's report, in equal steps of the log. */
  private static final double LEAST_LOG = 2 * Math.log(0.02);

  private static final int CANDIDATES = 10;
  private static final double LOG_STEP = -LEAST_LOG / (CANDIDATES - 1);
  private static final double[] GRID =
      IntStream.range(0, CANDIDATES).mapToDouble(k -> Math.exp(LEAST_LOG + k * LOG_STEP)).toArray();

  /** The weight that the belief keeps from one report to the next: it follows the last month. */
  private static final double MEMORY = 0.965;

  /** The least standard deviation of the belief about its log, as it changes from week to week. */
  private static final double LEAST_SPREAD = 0.6;

  /** The log belief in each candidate, up to a constant. */
  private final double[] scores;

  private double typical;
  private double spread;

  Overdispersion() {
    this(new double[CANDIDATES]);
  }

  Overdispersion(double[] scores) {
    this.scores = scores;
    summarise();
  }

  /** Takes in a report, by its log probability under each candidate. */
  void learn(DoubleUnaryOperator logEvidence) {
    for (int k = 0; k < CANDIDATES; k++) {
      scores[k] = MEMORY * scores[k] + logEvidence.applyAsDouble(GRID[k]);
    }
    summarise();
  }

  /** The geometric mean. */
  public double typical() {
    return typical;
  }

  /** The factor that is one standard deviation of the belief. */
  public double spread() {
    return spread;
  }

  double[] scores() {
    return scores;
  }

  private void summarise() {
    double top = Double.NEGATIVE_INFINITY;
    for (double score : scores) {
      top = Math.max(top, score);
    }
    double total = 0;
    double first = 0;
    double second = 0;
    for (int k = 0; k < CANDIDATES; k++) {
      scores[k] -= top;
      double belief = Math.exp(scores[k]);
      total += belief;
      first += belief * k;
      second += belief * k * k;
    }
    first /= total;
    typical = Math.exp(LEAST_LOG + first * LOG_STEP);
    spread =
        Math.exp(
            Math.hypot(
                LEAST_SPREAD, LOG_STEP * Math.sqrt(Math.max(0, second / total - first * first))));
  }
}
