package org.rtstream.model.variational;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Vectors;
import org.rtstream.assimilation.variational.Measurement;
import org.rtstream.assimilation.variational.Operator;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.spec.Gauge;

/**
 * A feed as measurements. Each signal is put on a scale where its error has the same size at any
 * value, so that no weight depends on the noise in the report that it weighs.
 */
final class MeasurementBuilder {
  /** A count that covers more days is not used. */
  static final int LONGEST_DAYS = 31;

  private static final double LEAST_SHARE = 0.2;
  private static final double COMPLETE = 0.95;

  /**
   * A prevalence's scale turns logarithmic where this share of it exceeds its least error, if not
   * sooner. A linear scale would make the cost exponential in the variables.
   */
  private static final double BEND = 0.05;

  /** Anscombe's offset, which steadies the variance of small counts. */
  private static final double OFFSET = 0.375;

  /**
   * One report that is used.
   *
   * @param observed as reported
   * @param factor from what the gauge shows to what is expected of this report
   * @param days how many it covers
   */
  record Report(Gauge gauge, double observed, double factor, int days, Measurement measurement) {
    int day() {
      return measurement.time() - 1;
    }
  }

  private final StateCoordinates coordinates;
  private final DayStep step;
  private final VariationalSettings settings;

  private MeasurementBuilder(
      StateCoordinates coordinates, DayStep step, VariationalSettings settings) {
    this.coordinates = coordinates;
    this.step = step;
    this.settings = settings;
  }

  /** The usable reports, in order of day and then of gauge. */
  static List<Report> of(
      StateCoordinates coordinates, DayStep step, Counts counts, VariationalSettings settings) {
    MeasurementBuilder reader = new MeasurementBuilder(coordinates, step, settings);
    List<Gauge> gauges = coordinates.spec().gauges();
    List<Report> reports = new ArrayList<>();
    for (int day = 0; day < counts.days(); day++) {
      for (int channel = 0; channel < gauges.size(); channel++) {
        Gauge gauge = gauges.get(channel);
        Track track = counts.track(gauge.signal());
        if (track != null && gauge.errors() != null) {
          Report report =
              coordinates.daily(gauge)
                  ? reader.count(gauge, channel, track, day)
                  : reader.prevalence(gauge, channel, track, day);
          if (report != null) {
            reports.add(report);
          }
        }
      }
    }
    return reports;
  }

  /** A prevalence or a running total, with variance least² + (relative · y)². */
  private @Nullable Report prevalence(Gauge gauge, int channel, Track track, int day) {
    double y = Track.isLevel(gauge.signal()) ? track.values()[day] : track.totals()[day];
    if (!(y >= 0) || track.shares()[day] < COMPLETE) {
      return null;
    }
    Gauge.Errors errors = Objects.requireNonNull(gauge.errors());
    double least = errors.least();
    double relative = Math.max(BEND, errors.relative());
    double sd = Math.hypot(least, errors.relative() * y) / Math.hypot(least, relative * y);
    Operator log = Objects.requireNonNull(coordinates.logReading(gauge));
    Operator steadied =
        (z, gradient) -> {
          double expected = Math.exp(log.apply(z, gradient));
          if (gradient != null) {
            Vectors.scale(gradient, expected / Math.hypot(least, relative * expected));
          }
          return asinh(relative * expected / least) / relative;
        };
    double value = asinh(relative * y / least) / relative;
    var measurement = new Measurement(day + 1, channel, steadied, value, sd, settings.outlierSds());
    return new Report(gauge, y, 1, 1, measurement);
  }

  /** A count, as a full day's worth, with variance y + (error · y)². */
  private @Nullable Report count(Gauge gauge, int channel, Track track, int day) {
    int span = track.spans()[day];
    double share = track.shares()[day] * (span == 1 ? WeekdayFactors.factor(track, day) : 1);
    if (!(track.values()[day] >= 0) || span > LONGEST_DAYS || share < LEAST_SHARE) {
      return null;
    }
    double error = settings.dailyError();
    double rate = track.values()[day] / (share * span);
    double spread = error * error / span + track.shareVariances()[day];
    double sd =
        Math.sqrt(
            (1 / (share * span) + spread * (rate + OFFSET))
                / (1 + error * error * (rate + OFFSET)));
    int metered = step.daysOnMeter(gauge, day);
    Operator log = Objects.requireNonNull(coordinates.logReading(gauge));
    Operator steadied =
        (z, gradient) -> {
          double expected = Math.exp(log.apply(z, gradient)) / metered;
          if (gradient != null) {
            double y = expected + OFFSET;
            Vectors.scale(gradient, expected / Math.sqrt(y + error * error * y * y));
          }
          return steady(expected, error);
        };
    var measurement =
        new Measurement(day + 1, channel, steadied, steady(rate, error), sd, settings.outlierSds());
    return new Report(gauge, track.values()[day], share * span / metered, span, measurement);
  }

  private static double steady(double count, double error) {
    return 2 / error * asinh(error * Math.sqrt(count + OFFSET));
  }

  private static double asinh(double x) {
    return Math.log1p(x + x * x / (1 + Math.sqrt(1 + x * x)));
  }
}
