package org.rtstream.tracking.reporting;

import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One signal's new counts beside its running totals, each by epoch day in its newest vintage. */
public record RunningTotals(
    NavigableMap<Integer, Double> counts, NavigableMap<Integer, Double> totals) {
  /** Differences of fewer events than this say nothing. */
  private static final double NOTABLE = 50;

  private static final int RECENT_DAYS = 28;

  public static RunningTotals of(@Nullable Vintages counts, @Nullable Vintages totals) {
    return new RunningTotals(newest(counts), newest(totals));
  }

  /** Whether the series is mainly kept as running totals. */
  public boolean mainlyTotals() {
    return totals.size() > counts.size();
  }

  /** The running total near a day, from the form that the series is mainly kept in. */
  public double totalNear(int day) {
    return mainlyTotals() ? valueNear(totals, day) : sum(counts.headMap(day, true));
  }

  /** The mean new count of a report in the four weeks up to a day, likewise. */
  public double countNear(int day) {
    NavigableMap<Integer, Double> main = mainlyTotals() ? totals : counts;
    int end = requireNonNullElse(main.floorKey(day), main.firstKey());
    var recent = main.subMap(end - RECENT_DAYS, true, end, true);
    return mainlyTotals()
        ? (recent.lastEntry().getValue() - recent.firstEntry().getValue())
            / Math.max(1, recent.size() - 1)
        : sum(recent) / recent.size();
  }

  /**
   * The first day on which the two forms cannot both be right, if there is one. The corrections and
   * backlogs of real feeds, which show in one form only, are not enough.
   */
  public OptionalInt firstDisagreement() {
    double counted = 0;
    double risen = 0;
    int firstOff = Integer.MAX_VALUE;
    for (Map.Entry<Integer, Double> count : counts.entrySet()) {
      int day = count.getKey();
      Map.Entry<Integer, Double> before = totals.lowerEntry(day);
      Double total = totals.get(day);
      if (before == null) {
        continue;
      }
      double rise =
          total != null ? total - before.getValue() : mainlyTotals() ? countNear(day) : -1;
      // A running total that was sent as a new count
      if (rise >= 0
          && count.getValue() >= 0.9 * before.getValue()
          && count.getValue() > NOTABLE + 5 * rise
          && before.getValue() > NOTABLE) {
        return OptionalInt.of(day);
      }
      if (total != null && rise >= 0 && before.getKey().equals(counts.lowerKey(day))) {
        counted += count.getValue();
        risen += rise;
        firstOff = count.getValue() == rise ? firstOff : Math.min(firstOff, day);
      }
    }
    if (Math.max(counted, risen) > NOTABLE + 2 * Math.min(counted, risen)) {
      return OptionalInt.of(firstOff);
    }
    // A new count that was sent as a running total
    double sum = sum(counts);
    return counts.isEmpty()
        ? OptionalInt.empty()
        : totals.tailMap(counts.lastKey(), false).entrySet().stream()
            .filter(total -> sum > NOTABLE + 2 * total.getValue())
            .mapToInt(Map.Entry::getKey)
            .findFirst();
  }

  private static double valueNear(NavigableMap<Integer, Double> values, int day) {
    return requireNonNullElse(values.floorEntry(day), values.firstEntry()).getValue();
  }

  private static double sum(Map<Integer, Double> values) {
    return values.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  private static NavigableMap<Integer, Double> newest(@Nullable Vintages column) {
    NavigableMap<Integer, Double> values = new TreeMap<>();
    for (int i = 0; column != null && i < column.size(); i++) {
      values.put(column.date(i), column.value(i));
    }
    return values;
  }
}
