package org.rtstream.feed.layout.series;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Holds a column of new counts against the running total of the same signal. */
final class CumulativeCrossCheck {
  private static final int LEAST_STEPS = 7;
  private static final double LEAST_SUM = 100;

  /** Revisions part the two by some per cent; another quantity, by a multiple. */
  private static final double TOLERATED_RATIO = 1.5;

  private CumulativeCrossCheck() {}

  /** Whether the counts, on most days, are far from what the total rose by. */
  static boolean disagree(List<Curve> counts, List<Curve> totals) {
    Map<List<String>, Curve> totalOf = new HashMap<>();
    totals.forEach(total -> totalOf.put(total.key(), total));
    int steps = 0;
    int apart = 0;
    double sum = 0;
    for (Curve count : counts) {
      Curve total = totalOf.get(count.key());
      if (total == null || total.reported().length > 0) {
        continue;
      }
      for (int i = 1; i < count.size(); i++) {
        int at = Arrays.binarySearch(total.days(), count.days()[i]);
        if (at > 0 && total.days()[at - 1] == count.days()[i - 1]) {
          double rise = total.values()[at] - total.values()[at - 1];
          double larger = Math.max(rise, count.values()[i]);
          if (larger > 0) {
            steps++;
            sum += larger;
            apart += larger > TOLERATED_RATIO * Math.min(rise, count.values()[i]) ? 1 : 0;
          }
        }
      }
    }
    return steps >= LEAST_STEPS && sum >= LEAST_SUM && apart > 0.8 * steps;
  }
}
