package org.rtstream.model.compartment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * How estimates of R compare with the truth of a simulation.
 *
 * @param error the mean absolute error of the median
 * @param coverage the share of days on which the 95% band holds the truth
 */
public record Twins(double error, double coverage, double width) {
  /** Scores the chosen days of every region, counted from 0. */
  public static Twins score(Results truth, List<Map<String, String>> estimates, IntPredicate days) {
    Map<String, Double> known = new HashMap<>();
    truth.rows("truth.csv").forEach(row -> known.put(key(row), Results.number(row, "r")));
    Map<String, Integer> seen = new HashMap<>();
    double error = 0;
    double covered = 0;
    double width = 0;
    int count = 0;
    for (Map<String, String> row : estimates) {
      if (days.test(seen.merge(row.get("region"), 1, Integer::sum) - 1)) {
        double r = known.getOrDefault(key(row), Double.NaN);
        double low = Results.number(row, "q025");
        double high = Results.number(row, "q975");
        error += Math.abs(Results.number(row, "q50") - r);
        covered += low <= r && r <= high ? 1 : 0;
        width += high - low;
        count++;
      }
    }
    assertThat(count).isPositive();
    return new Twins(error / count, covered / count, width / count);
  }

  private static String key(Map<String, String> row) {
    return row.get("region") + " " + row.get("date");
  }
}
