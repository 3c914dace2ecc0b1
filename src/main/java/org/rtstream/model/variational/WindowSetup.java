package org.rtstream.model.variational;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.variational.Measurement;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.variational.MeasurementBuilder.Report;

/**
 * What both methods need of one window.
 *
 * @param counts from the day on which the epidemic first shows
 * @param skippedDays the days of the window before that
 */
record WindowSetup(
    StateCoordinates coordinates,
    Counts counts,
    int skippedDays,
    DayStep step,
    List<Report> reports) {

  /** Returns null if no report is above zero. */
  static @Nullable WindowSetup of(
      StateCoordinates coordinates, Counts window, VariationalSettings settings) {
    Counts all = coordinates.spec().regroup(window);
    Report first =
        MeasurementBuilder.of(coordinates, new DayStep(coordinates, all), all, settings).stream()
            .filter(report -> report.observed() > 0)
            .findFirst()
            .orElse(null);
    if (first == null) {
      return null;
    }
    int skipped = Math.max(0, first.day() - first.days() + 1);
    Counts counts = all.slice(skipped, all.days());
    DayStep step = new DayStep(coordinates, counts);
    return new WindowSetup(
        coordinates,
        counts,
        skipped,
        step,
        MeasurementBuilder.of(coordinates, step, counts, settings));
  }

  List<Measurement> measurements() {
    return reports.stream().map(Report::measurement).toList();
  }

  /** What a state leads one to expect of a report. */
  double expected(Report report, double[] z) {
    var log = Objects.requireNonNull(coordinates.logReading(report.gauge()));
    return report.factor() * Math.exp(log.apply(z, null));
  }

  /** A count's running total before the first day, or NaN. */
  double totalBefore(Gauge gauge) {
    Track track = counts.track(gauge.signal());
    for (int day = 0; track != null && day < counts.days(); day++) {
      if (track.totals()[day] >= 0) {
        double since = track.values()[day] > 0 ? track.values()[day] : 0;
        return Math.max(0, track.totals()[day] - since);
      }
    }
    return Double.NaN;
  }
}
