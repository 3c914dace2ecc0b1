package org.rtstream.model.variational;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.variational.Gaussian;
import org.rtstream.assimilation.variational.Measurement;
import org.rtstream.assimilation.variational.Operator;
import org.rtstream.model.Details;
import org.rtstream.model.ReportFlag;
import org.rtstream.model.Summary;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.variational.MeasurementBuilder.Report;

/**
 * Writes a fitted path into the details of a run.
 *
 * @param misfit the mean squared residual, against which a report counts as an outlier
 */
record PathDiagnosticsWriter(
    WindowSetup setup, List<Gaussian> states, double misfit, Details details) {
  private static final double OUTLIER_SDS = 5;

  /** A logarithm that is less certain than this is simply unknown, and its moments overflow. */
  private static final double WIDEST_LOG_SD = 3;

  void write() {
    StateCoordinates coordinates = setup.coordinates();
    List<Report> reports = setup.reports();
    int next = 0;
    for (int day = 0; day < setup.counts().days(); day++) {
      for (Gauge gauge : coordinates.spec().gauges()) {
        Report report = next < reports.size() ? reports.get(next) : null;
        boolean used = report != null && report.day() == day && report.gauge().equals(gauge);
        writeFit(gauge, day, used ? report : null);
        next += used ? 1 : 0;
      }
      for (int i = coordinates.firstUnknown(); i < coordinates.changing(); i++) {
        hidden(day, scale(i).unknown().parameter().name(), unknown(i, day));
      }
      for (Compartment box : coordinates.spec().diagram().compartments()) {
        if (!box.tally()) {
          hidden(day, box.name(), people(coordinates.logSum(List.of(box.weighted(1))), day, 1));
        }
      }
    }
    for (int i = coordinates.firstUnknown(); i < coordinates.size(); i++) {
      String name = scale(i).unknown().parameter().name();
      details.add(
          new Details.Parameter(name, scale(i).prior(), unknown(i, setup.counts().days() - 1)));
    }
  }

  private void writeFit(Gauge gauge, int day, @Nullable Report report) {
    Operator log = setup.coordinates().logReading(gauge);
    if (log == null) {
      return;
    }
    boolean daily = setup.coordinates().daily(gauge);
    boolean total = !daily && !Track.isLevel(gauge.signal());
    Track track = setup.counts().track(gauge.signal());
    double observed = track == null ? Double.NaN : (total ? track.totals() : track.values())[day];
    double factor = daily ? 1.0 / setup.step().daysOnMeter(gauge, day) : 1;
    ReportFlag flag = observed < 0 ? ReportFlag.NEGATIVE : ReportFlag.NONE;
    if (daily
        && observed >= 0
        && track != null
        && track.spans()[day] > MeasurementBuilder.LONGEST_DAYS) {
      flag = ReportFlag.LONG_GAP;
      factor *= track.spans()[day];
    } else if (report != null) {
      Measurement measurement = report.measurement();
      double off = measurement.operator().apply(states.get(day + 1).mean(), null);
      double limit = OUTLIER_SDS * measurement.sd() * Math.sqrt(Math.max(1, misfit));
      flag = Math.abs(off - measurement.value()) > limit ? ReportFlag.OUTLIER : ReportFlag.NONE;
      factor = report.factor();
    }
    details.add(
        new Details.State(
            setup.counts().date(day),
            gauge.signal() + (total ? "_total" : ""),
            Track.ALL_AGES,
            people(log, day, factor),
            observed,
            flag));
  }

  private Summary people(Operator log, int day, double factor) {
    Gaussian state = states.get(day + 1);
    double[] gradient = new double[state.mean().length];
    double mean = log.apply(state.mean(), gradient) + Math.log(factor);
    return Summary.logNormal(mean, Math.min(WIDEST_LOG_SD, state.sd(gradient)));
  }

  private ParameterTransform scale(int variable) {
    return setup.coordinates().scales().get(variable - setup.coordinates().firstUnknown());
  }

  private Summary unknown(int variable, int day) {
    Gaussian state = states.get(day);
    return scale(variable)
        .summary(state.mean()[variable], Math.min(WIDEST_LOG_SD, state.sd(variable)));
  }

  private void hidden(int day, String name, Summary value) {
    details.add(
        new Details.State(
            setup.counts().date(day), name, Track.ALL_AGES, value, Double.NaN, ReportFlag.NONE));
  }
}
