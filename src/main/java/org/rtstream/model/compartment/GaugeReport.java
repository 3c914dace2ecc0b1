package org.rtstream.model.compartment;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.ReportFlag;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.Tuning;

/**
 * What the feed says of one gauge, up to a day.
 *
 * @param gauge its place among the model's gauges
 * @param lags bit k is set if the value includes the day k days back; 0 for a running total
 * @param reports how many reports the value sums up, or for a prevalence stands beside in a week
 * @param ownVariance of the value's logarithm: for a sum, from counts that are not all in; for a
 *     running total, from the Poisson noise of its last count
 */
record GaugeReport(int gauge, double value, int lags, int reports, double ownVariance) {
  static final int WEEK = 7;

  /** A report that reaches further back than this is not used. */
  static final int LONGEST_DAYS = 21;

  private static final double LEAST_COMPLETE = 0.2;
  private static final int LONGEST_HOLD_DAYS = 5;
  private static final double TOO_MANY_FOR_A_ZERO = 20;

  /** The day's readings. One for all ages is left out where a group of that signal has one. */
  static List<GaugeReport> all(List<Gauge> gauges, Counts counts, int day, Tuning.Compare compare) {
    List<GaugeReport> found = new ArrayList<>();
    for (int g = 0; g < gauges.size(); g++) {
      GaugeReport reading =
          gauges.get(g).errors() == null ? null : of(gauges, g, counts, day, compare);
      if (reading != null) {
        found.add(reading);
      }
    }
    List<String> byAge =
        found.stream()
            .map(reading -> gauges.get(reading.gauge))
            .filter(gauge -> !gauge.allAges())
            .map(Gauge::signal)
            .toList();
    found.removeIf(
        r -> gauges.get(r.gauge).allAges() && byAge.contains(gauges.get(r.gauge).signal()));
    return found;
  }

  /** The first reading for all ages that shows how large the epidemic is at present. */
  static @Nullable GaugeReport lead(List<Gauge> gauges, Counts counts, int day, double atLeast) {
    for (int g = 0; g < gauges.size(); g++) {
      if (gauges.get(g).errors() != null && gauges.get(g).allAges()) {
        GaugeReport reading = of(gauges, g, counts, day, Tuning.Compare.WEEKLY);
        if (reading != null && reading.value >= atLeast) {
          return reading;
        }
      }
    }
    return null;
  }

  /** The single report of a day, as it stands. */
  static @Nullable GaugeReport report(Track track, int gauge, int day) {
    int span = Track.isLevel(track.signal()) ? 1 : track.spans()[day];
    return Double.isNaN(track.values()[day]) || span > LONGEST_DAYS
        ? null
        : new GaugeReport(gauge, track.values()[day], (1 << span) - 1, 1, 0);
  }

  /** Why a day's count is left out of the weekly sums, if it is. */
  static ReportFlag flag(Track track, int day) {
    double value = track.values()[day];
    if (value < 0) {
      return ReportFlag.NEGATIVE;
    }
    if (value >= 0 && track.spans()[day] > LONGEST_DAYS) {
      return ReportFlag.LONG_GAP;
    }
    double highest = Double.NaN;
    int reports = 0;
    for (int earlier = Math.max(0, day - 2 * WEEK); earlier < day; earlier++) {
      double rate = track.values()[earlier] / track.spans()[earlier];
      if (rate > 0) {
        highest = reports++ == 0 ? rate : Math.max(highest, rate);
      }
    }
    boolean spike = reports >= WEEK && value / track.spans()[day] > 6 * highest + 20;
    return spike && !Track.isLevel(track.signal()) ? ReportFlag.OUTLIER : ReportFlag.NONE;
  }

  /** Zeros that open a feed have no other day of their week to show that they were held back. */
  boolean heldBack(int day, AugmentedEnsemble members) {
    return value == 0
        && day < LONGEST_HOLD_DAYS
        && Vectors.mean(members.expect(this)) > TOO_MANY_FOR_A_ZERO;
  }

  /** The variance of log(value + 1), where members expect {@code expected}. */
  double logVariance(Gauge source, Tuning tuning, Tuning.Compare compare, double expected) {
    if (compare == Tuning.Compare.TOTALS) {
      Gauge.Errors errors = Objects.requireNonNull(source.errors());
      double sd = errors.sd(value + 1) / (value + 1);
      // A cap in people suits one size of epidemic. In a larger one it must not deny Poisson noise.
      return Math.max(sd * sd, Math.min(ownVariance, errors.relative() * errors.relative()));
    }
    double poisson = 1 / (1 + (value + expected) / 2);
    return tuning.weeklyError() * tuning.weeklyError() + poisson + ownVariance;
  }

  private static @Nullable GaugeReport of(
      List<Gauge> gauges, int g, Counts counts, int day, Tuning.Compare compare) {
    Gauge gauge = gauges.get(g);
    Track track = counts.track(gauge.signal(), gauge.age());
    if (track == null || !track.reported(day)) {
      return null;
    }
    if (gauge.prevalence()) {
      int reports = 0;
      for (int earlier = Math.max(0, day - WEEK + 1); earlier <= day; earlier++) {
        reports += track.reported(earlier) ? 1 : 0;
      }
      return track.values()[day] >= 0
          ? new GaugeReport(g, track.values()[day], 1, reports, 0)
          : null;
    }
    if (compare == Tuning.Compare.TOTALS) {
      boolean usable = track.totals()[day] >= 0 && track.shares()[day] > 0.95;
      double total = track.totals()[day];
      double poisson = track.values()[day] > 0 ? track.values()[day] / Math.pow(total + 1, 2) : 0;
      return usable ? new GaugeReport(g, total, 0, 1, poisson) : null;
    }
    return week(track, g, day);
  }

  private static @Nullable GaugeReport week(Track track, int gauge, int day) {
    double sum = 0;
    double uncertainty = 0;
    int lags = 0;
    int reports = 0;
    for (int lag = 0; lag < WEEK && lag <= day; lag++) {
      int end = day - lag;
      int span = track.spans()[end];
      if (track.values()[end] >= 0
          && lag + span <= LONGEST_DAYS
          && (lags >> lag) == 0
          && track.shares()[end] >= LEAST_COMPLETE
          && flag(track, end) == ReportFlag.NONE) {
        double full = track.values()[end] / track.shares()[end];
        sum += full;
        uncertainty += full * Math.sqrt(track.shareVariances()[end]);
        lags |= ((1 << span) - 1) << lag;
        reports++;
      }
    }
    if (reports == 0) {
      return null;
    }

    // Weekday effects do not cancel in part of a week.
    double partial = 0.1 * Math.max(0, WEEK - Integer.bitCount(lags)) / WEEK;
    return new GaugeReport(
        gauge, sum, lags, reports, Math.pow(uncertainty / (sum + 1), 2) + partial);
  }
}
