package org.rtstream.tracking.forecasts;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.rtstream.model.Summary;

/** A forecast at the 23 levels that the hubs use. */
final class Quantiles {
  /** As they are printed. */
  static final List<String> LEVELS =
      List.of(
          "0.01", "0.025", "0.05", "0.1", "0.15", "0.2", "0.25", "0.3", "0.35", "0.4", "0.45",
          "0.5", "0.55", "0.6", "0.65", "0.7", "0.75", "0.8", "0.85", "0.9", "0.95", "0.975",
          "0.99");

  private static final double[] PROBABILITIES =
      LEVELS.stream().mapToDouble(Double::parseDouble).toArray();

  private final double[] values;

  private Quantiles(double[] values) {
    this.values = values;
  }

  static Quantiles of(double[] samples) {
    double[] sorted = Arrays.stream(samples).sorted().toArray();
    return new Quantiles(
        Arrays.stream(PROBABILITIES).map(p -> Summary.quantile(sorted, p)).toArray());
  }

  /** The function must not fall. */
  Quantiles map(DoubleUnaryOperator function) {
    return new Quantiles(Arrays.stream(values).map(function).toArray());
  }

  double at(String level) {
    return values[LEVELS.indexOf(level)];
  }

  /**
   * The weighted interval score (Bracher et al. 2021) of log(1 + value), which is twice the mean
   * pinball loss.
   */
  double logScore(double observed) {
    return 2
        * IntStream.range(0, values.length)
            .mapToDouble(
                i -> {
                  double over = Math.log1p(values[i]) - Math.log1p(observed);
                  return ((over > 0 ? 1 : 0) - PROBABILITIES[i]) * over;
                })
            .average()
            .orElseThrow();
  }
}
