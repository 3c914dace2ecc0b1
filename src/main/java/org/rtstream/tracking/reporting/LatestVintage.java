package org.rtstream.tracking.reporting;

import java.util.Arrays;
import java.util.List;

/**
 * The newest value of one column for each day, as the feed gave it.
 *
 * @param values NaN where there is none
 * @param spans the stated number of days covered, or 0
 * @param stamped whether the value has a day of publication, and so may still be filling in
 */
public record LatestVintage(double[] values, int[] spans, boolean[] stamped) {
  /** How many earlier reports tell what an absent age group would have held. */
  private static final int MEMORY = 7;

  private static final double NEGLIGIBLE_COUNT = 3;
  private static final double NEGLIGIBLE_SHARE = 0.02;

  /** What an age group's absence on a day means for the sum over groups. */
  public enum AbsentGroup {
    IS_ZERO,
    /** Feeds leave out rows of zeros, but a large group that is absent has not arrived. */
    IS_ZERO_IF_SMALL,
    SPOILS_THE_SUM
  }

  public static LatestVintage none(int days) {
    double[] values = new double[days];
    Arrays.fill(values, Double.NaN);
    return new LatestVintage(values, new int[days], new boolean[days]);
  }

  public static LatestVintage of(Vintages column, int firstEpochDay, int days) {
    LatestVintage reports = none(days);
    for (int i = 0; i < column.size(); i++) {
      int day = column.date(i) - firstEpochDay;
      reports.values[day] = column.value(i);
      reports.spans[day] = column.span(i);
      reports.stamped[day] = column.published(i) != Vintages.UNSTAMPED;
    }
    return reports;
  }

  public boolean has(int day) {
    return !Double.isNaN(values[day]);
  }

  /** Fills the days that have no value here with the sum over age groups. */
  public void fillFrom(List<LatestVintage> groups, AbsentGroup absent) {
    int[] earlier = new int[MEMORY];
    int seen = 0;
    for (int day = 0; day < values.length; day++) {
      LatestVintage sample = null;
      double sum = 0;
      double lacking = 0;
      for (LatestVintage group : groups) {
        if (group.has(day)) {
          sum += group.values[day];
          sample = group;
        } else {
          lacking += group.meanOn(earlier, Math.min(seen, MEMORY));
        }
      }
      if (sample == null) {
        continue;
      }
      earlier[seen++ % MEMORY] = day;
      boolean whole =
          switch (absent) {
            case IS_ZERO -> true;
            case IS_ZERO_IF_SMALL -> lacking < Math.max(NEGLIGIBLE_COUNT, NEGLIGIBLE_SHARE * sum);
            case SPOILS_THE_SUM -> lacking == 0;
          };
      if (whole && !has(day)) {
        values[day] = sum;
        spans[day] = sample.spans[day];
        stamped[day] = sample.stamped[day];
      }
    }
  }

  private double meanOn(int[] days, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += has(days[i]) ? Math.abs(values[days[i]]) : 0;
    }
    return count == 0 ? 0 : sum / count;
  }
}
