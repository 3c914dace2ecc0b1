package org.rtstream.tracking.estimation;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Counts;
import org.rtstream.model.Reproduction;
import org.rtstream.model.Track;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.Settings;

/** Decides for each day whether the counts suffice for a trend, or for any number at all. */
final class MinimumCounts {
  static final int DAYS_NEEDED = 7;

  private static final int TREND_DAYS = 14;
  private static final int NUMBER_DAYS = 28;

  private final Settings settings;
  private final SeriesKey series;
  private final Counts counts;

  /** For each signal, the sum of its positive counts before each day. */
  private final double[][] sums;

  /** For each day, the first day covered by the run of counts that it belongs to. */
  private final int[] onsets;

  MinimumCounts(Settings settings, SeriesKey series, Counts counts) {
    this.settings = settings;
    this.series = series;
    this.counts = counts;
    var tracks =
        counts.tracks().stream()
            .filter(
                t -> t.age().equals(Track.ALL_AGES) && settings.definition().observes(t.signal()))
            .toList();
    sums = new double[tracks.size()][counts.days() + 1];
    onsets = new int[counts.days()];
    int lastCount = -NUMBER_DAYS - 1;
    int onset = Integer.MAX_VALUE;
    for (int day = 0; day < counts.days(); day++) {
      for (int i = 0; i < sums.length; i++) {
        double value = tracks.get(i).values()[day];
        // A measurement has no size of its own, so one that detects anything is enough.
        value =
            tracks.get(i).intervals() != null && value > 0
                ? Math.max(1, Math.ceil(settings.minimumCounts()))
                : value;
        sums[i][day + 1] = sums[i][day] + (value > 0 ? value : 0);
        if (value > 0) {
          int from = day - tracks.get(i).spans()[day] + 1;
          onset = onset == Integer.MAX_VALUE || from - lastCount > NUMBER_DAYS ? from : onset;
          lastCount = day;
        }
      }
      onsets[day] = onset;
    }
  }

  /** The row for a day, given the counts up to a later or the same day. */
  Estimate estimate(int day, int asOf, @Nullable Reproduction reproduction) {
    boolean anyCount = largestSum(day, asOf, NUMBER_DAYS) > 0;
    int onset = onsets[windowEnd(day, asOf, TREND_DAYS)];
    boolean enough =
        largestSum(day, asOf, TREND_DAYS) >= settings.minimumCounts()
            && (long) asOf - onset + 1 >= DAYS_NEEDED;
    return Estimate.of(
        series,
        counts.date(day),
        counts.date(asOf),
        settings.origin(),
        anyCount ? reproduction : null,
        enough);
  }

  /** How many days the newest run of counts covers; 0 if there never was a count. */
  int daysOfData() {
    return (int) Math.max(0, (long) counts.days() - onsets[counts.days() - 1]);
  }

  /** Whether an earlier run of counts came before the newest. */
  boolean restarted() {
    return Arrays.stream(onsets).anyMatch(onset -> onset < onsets[counts.days() - 1]);
  }

  /** A window ends on its day, except at the start of the series, where it looks ahead. */
  private static int windowEnd(int day, int asOf, int length) {
    return Math.min(asOf, Math.max(day, length - 1));
  }

  private double largestSum(int day, int asOf, int length) {
    int end = windowEnd(day, asOf, length) + 1;
    double largest = 0;
    for (double[] sum : sums) {
      largest = Math.max(largest, sum[end] - sum[Math.max(0, end - length)]);
    }
    return largest;
  }
}
