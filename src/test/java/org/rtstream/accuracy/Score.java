package org.rtstream.accuracy;

import java.util.Collection;
import java.util.Locale;

/** Sums of the weighted interval score (Bracher et al. 2021), and of hits of the 95% interval. */
public record Score(double sum, int covered, int count) {
  /** From the 2.5, 25, 50, 75 and 97.5% quantiles. */
  static Score of(double[] q, double truth) {
    double sum =
        Math.abs(q[2] - truth) / 2
            + interval(q[1], q[3], 0.5, truth)
            + interval(q[0], q[4], 0.05, truth);
    return new Score(sum / 2.5, q[0] <= truth && truth <= q[4] ? 1 : 0, 1);
  }

  public static Score total(Collection<Score> scores) {
    return scores.stream().reduce(new Score(0, 0, 0), Score::plus);
  }

  Score plus(Score other) {
    return new Score(sum + other.sum, covered + other.covered, count + other.count);
  }

  public double wis() {
    return sum / count;
  }

  public double coverage() {
    return (double) covered / count;
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.4f / %.1f%%", wis(), 100 * coverage());
  }

  private static double interval(double low, double high, double alpha, double truth) {
    return alpha / 2 * (high - low) + Math.max(0, low - truth) + Math.max(0, truth - high);
  }
}
