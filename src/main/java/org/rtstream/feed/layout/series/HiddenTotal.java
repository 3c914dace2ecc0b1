package org.rtstream.feed.layout.series;

import java.util.HashMap;
import java.util.Map;

/** Finds a part that is the sum of the others, though its label does not say so. */
final class HiddenTotal {
  static final int NONE = -1;

  private static final int LEAST_DAYS = 3;
  private static final int LEAST_COUNT = 10;

  private final Map<Integer, Integer> hits = new HashMap<>();
  private int days;
  private double evidence;
  private int parts;
  private double sum;
  private double largest;
  private int largestPart;
  private double second;
  private double largestBefore;

  /** Adds one part's value on the current day. */
  void add(int part, double value) {
    parts += value > 0 ? 1 : 0;
    sum += value;
    second = Math.max(second, Math.min(value, largest));
    if (value > largest) {
      largest = value;
      largestPart = part;
    }
  }

  void endDay() {
    // Of two parts, or of small ones, one may equal the rest by chance.
    if (parts >= 3 && largest >= LEAST_COUNT && largest != largestBefore) {
      days++;
      evidence += largest;
      // A total may also hold a few whose group is not known; but then it stands clear of any part.
      double slack = second <= 0.6 * largest ? 0.02 * largest : 0;
      if (Math.abs(sum - 2 * largest) <= slack) {
        hits.merge(largestPart, 1, Integer::sum);
      }
    }
    parts = 0;
    sum = 0;
    second = 0;
    largestBefore = largest;
    largest = 0;
  }

  /** The part that equalled the rest on nearly every day, or {@link #NONE}. */
  int part() {
    for (Map.Entry<Integer, Integer> hit : hits.entrySet()) {
      if (hit.getValue() >= 0.8 * days && (days >= LEAST_DAYS || evidence >= 1000)) {
        return hit.getKey();
      }
    }
    return NONE;
  }
}
