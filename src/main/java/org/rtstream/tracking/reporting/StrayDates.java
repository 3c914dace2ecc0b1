package org.rtstream.tracking.reporting;

import java.util.stream.IntStream;

/**
 * Finds the dates that stand alone, far before or after the rest of a series. Most are mistyped
 * years. One that is real stops being a stray when its neighbours arrive.
 */
public final class StrayDates {
  /** So many dates close together are a stretch of reports. */
  private static final int NEIGHBOURS = 3;

  /** Fewer dates than this do not show where the series lies. */
  private static final int ESTABLISHED_DATES = 7;

  /**
   * Beyond this a single date is a stray if the same day of another year would fit into the series.
   */
  private static final int NEAR_DAYS = 62;

  /** Beyond this it is one in any case. */
  private static final int FAR_DAYS = 180;

  /** A sparse series has long gaps of its own: a stray's is this many times a long one of those. */
  private static final int GAP_RATIO = 8;

  private StrayDates() {}

  /**
   * The first and last epoch day of what is left without the strays.
   *
   * @param days distinct epoch days in order; at least one
   */
  public static int[] trim(int[] days) {
    int from = 0;
    int to = days.length - 1;
    if (days.length > ESTABLISHED_DATES) {
      int[] gaps = IntStream.range(0, to).map(i -> days[i + 1] - days[i]).sorted().toArray();
      int leastGap = Math.max(NEAR_DAYS, GAP_RATIO * gaps[gaps.length * 3 / 4]);
      for (int before = -1; before != to - from; ) {
        before = to - from;
        for (int n = 1; n < NEIGHBOURS && to - from + 1 - n >= ESTABLISHED_DATES; n++) {
          int least = n == 1 ? leastGap : Math.max(leastGap, FAR_DAYS);
          if (strays(days[from + n - 1], days[from + n], days[to], least)) {
            from += n;
          } else if (strays(days[to - n + 1], days[from], days[to - n], least)) {
            to -= n;
          }
        }
      }
    }
    return new int[] {days[from], days[to]};
  }

  private static boolean strays(int day, int first, int last, int leastGap) {
    int gap = Math.max(first - day, day - last);
    int yearOff = day < first ? day + 365 : day - 365;
    return gap > leastGap && (gap > FAR_DAYS || (yearOff >= first - 7 && yearOff <= last + 7));
  }
}
