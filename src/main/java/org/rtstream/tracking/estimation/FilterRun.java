package org.rtstream.tracking.estimation;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Filter;
import org.rtstream.model.Reproduction;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.Settings;

/** One run of a filter through a series' counts, with the alert state that goes along. */
final class FilterRun {
  private final Settings settings;
  private final SeriesKey series;
  private final Filter filter;
  private Counts counts;
  private MinimumCounts evidence;
  private Alert alert;
  private int days;

  /** Starts from a checkpoint that fits the counts, or else from the first day. */
  FilterRun(Settings settings, SeriesKey series, Counts counts, @Nullable Checkpoint from) {
    this.settings = settings;
    this.series = series;
    this.counts = counts;
    evidence = new MinimumCounts(settings, series, counts);
    var run = settings.run(series);
    filter =
        from == null
            ? settings.definition().filter(run)
            : settings.definition().resume(run, from.filter());
    days = from == null ? 0 : from.days();
    alert =
        new Alert(
            series,
            counts.date(days - 1),
            from == null ? Alert.State.UNKNOWN : from.alertState(),
            Double.NaN,
            Double.NaN);
  }

  /** Goes on with other counts, if they agree with the days taken in so far. */
  boolean adopt(Counts newer) {
    if (newer.days() < days || newer.digest(days) != counts.digest(days)) {
      return false;
    }
    counts = newer;
    evidence = new MinimumCounts(settings, series, newer);
    return true;
  }

  /** Takes in a day, and leaves the alert behind: for a run that reports and saves none. */
  void stepWithoutAlert(@Nullable Details details) {
    filter.step(counts, days++, details);
  }

  void step(@Nullable Details details) {
    stepWithoutAlert(details);
    Reproduction today = filter.reproduction(0);
    alert =
        settings
            .alertRule()
            .next(alert.state(), evidence.estimate(days - 1, days - 1, today), today);
  }

  /** The days taken in so far. */
  int days() {
    return days;
  }

  boolean finished() {
    return days == counts.days();
  }

  Estimate estimate(int daysAgo) {
    return evidence.estimate(days - 1 - daysAgo, days - 1, filter.reproduction(daysAgo));
  }

  /** Adds the row that has just reached a lag, and at the end all those that never will. */
  void collect(int lag, List<Estimate> rows) {
    int oldest = Math.min(lag, filter.lagDays());
    int newest = finished() ? 0 : oldest;
    for (int daysAgo = Math.min(oldest, days - 1); daysAgo >= newest; daysAgo--) {
      rows.add(estimate(daysAgo));
    }
  }

  Alert alert() {
    return alert;
  }

  Filter filter() {
    return filter;
  }

  Outlook outlook() {
    return new Outlook(series, settings.origin(), counts, filter);
  }

  Checkpoint checkpoint() {
    return Checkpoint.of(settings, counts, days, alert.state(), filter.toBytes());
  }
}
