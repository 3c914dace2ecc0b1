package org.rtstream.accuracy;

import java.util.Arrays;
import java.util.Locale;

/**
 * How upward alerts met the surges: runs of 14 days or more with R above 1 that reach 1.15, and
 * follow 14 days at or below 1. An alert is false if R was never above 1 in the 14 days before it.
 */
public record AlertScore(int surges, int missed, int delayDays, int falseAlarms, int days) {
  static final AlertScore NONE = new AlertScore(0, 0, 0, 0, 0);

  private static final int FORTNIGHT = 14;

  /** From one region's true R, and the days of its upward alerts in order. */
  static AlertScore of(double[] r, int[] raised) {
    int wrong = 0;
    for (int day : raised) {
      wrong += day >= Scoreboard.WARM_UP && highest(r, day - FORTNIGHT, day + 1) <= 1 ? 1 : 0;
    }
    AlertScore score = new AlertScore(0, 0, 0, wrong, r.length - Scoreboard.WARM_UP);
    for (int start = Scoreboard.WARM_UP; start < r.length - Scoreboard.TAIL; start++) {
      int end = start;
      while (end < r.length && r[end] > 1) {
        end++;
      }
      if (end - start >= FORTNIGHT
          && highest(r, start - FORTNIGHT, start) <= 1
          && highest(r, start, end) >= 1.15) {
        int from = start;
        int first = Arrays.stream(raised).filter(day -> day >= from).findFirst().orElse(1 << 30);
        boolean hit = first < end + FORTNIGHT;
        score = score.plus(new AlertScore(1, hit ? 0 : 1, hit ? first - start : 0, 0, 0));
      }
    }
    return score;
  }

  AlertScore plus(AlertScore other) {
    return new AlertScore(
        surges + other.surges,
        missed + other.missed,
        delayDays + other.delayDays,
        falseAlarms + other.falseAlarms,
        days + other.days);
  }

  public double meanDelayDays() {
    return (double) delayDays / (surges - missed);
  }

  public double falsePerYear() {
    return 365.0 * falseAlarms / days;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d of %d surges missed, delay %.1f days, %.2f false alarms a year",
        missed,
        surges,
        meanDelayDays(),
        falsePerYear());
  }

  private static double highest(double[] r, int from, int to) {
    return Arrays.stream(r, from, to).max().orElseThrow();
  }
}
