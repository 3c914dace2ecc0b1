package org.rtstream.feed.layout.dates;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.layout.columns.Factor;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;

/** What the dates of a table show of the period that each row covers. */
final class RowPeriods {
  private static final int SHORTEST_MONTH = 28;
  private static final int LONGEST_PERIOD_IN_USE = 14;
  private static final int LEAST_STEPS = 3;

  private RowPeriods() {}

  /** Whether most dates lie a week after the one before. */
  static boolean areWeekly(int[] days) {
    int[] steps = steps(days);
    return steps.length > 1
        && 2 * Arrays.stream(steps).filter(step -> step == 7).count() > steps.length;
  }

  /** Whether nearly all dates lie a whole number of months after the one before. */
  static boolean areMonthsOrLonger(int[] days) {
    int[] steps = steps(days);
    long whole =
        Arrays.stream(steps)
            .filter(step -> step >= SHORTEST_MONTH && Math.abs(Math.IEEEremainder(step, 30.44)) < 3)
            .count();
    // Every four weeks is a habit of its own, and no calendar month.
    return steps.length >= LEAST_STEPS
        && whole >= 0.8 * steps.length
        && Arrays.stream(steps).anyMatch(step -> step % 7 != 0);
  }

  /**
   * The rows that cover a month or more, among rows of days or weeks, by the columns that say when
   * each period starts and ends. Such a row repeats the short ones, or cannot be placed.
   */
  static BitSet longRows(Fields fields, Field dates) {
    BitSet rows = new BitSet();
    Field start = bound(fields, Concept.START);
    Field end = bound(fields, Concept.END);
    if (start == null || end == null || !(dates.equals(start) || dates.equals(end))) {
      return rows;
    }
    int[] from = days(fields, start);
    int[] to = days(fields, end);
    Set<Integer> shortStarts = new HashSet<>();
    for (int row = 0; row < from.length; row++) {
      if (from[row] != DateParser.NO_DAY && to[row] != DateParser.NO_DAY) {
        rows.set(row, to[row] - from[row] + 1 >= SHORTEST_MONTH);
        if (to[row] - from[row] < LONGEST_PERIOD_IN_USE) {
          shortStarts.add(from[row]);
        }
      }
    }
    // Running totals share their start, and only the first few of them are short.
    return shortStarts.size() >= LEAST_STEPS ? rows : new BitSet();
  }

  private static @Nullable Field bound(Fields fields, Concept end) {
    return fields.all.stream()
        .filter(
            field ->
                (field.kind == Field.Kind.DATE || DateColumns.holdsSerials(field))
                    && field.has(end)
                    && !field.has(Concept.ONSET))
        .findFirst()
        .orElse(null);
  }

  private static int[] days(Fields fields, Field field) {
    int rows = fields.table.rows();
    int[] spelled = new DateParser(field.labels(rows), field.heading, field.heading, fields).days;
    return Arrays.stream(Factor.of(List.of(field), rows).ids()).map(id -> spelled[id]).toArray();
  }

  private static int[] steps(int[] days) {
    int[] sorted =
        Arrays.stream(days).filter(day -> day != DateParser.NO_DAY).distinct().sorted().toArray();
    return IntStream.range(1, sorted.length).map(i -> sorted[i] - sorted[i - 1]).toArray();
  }
}
