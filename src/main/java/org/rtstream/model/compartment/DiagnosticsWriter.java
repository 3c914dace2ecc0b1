package org.rtstream.model.compartment;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.ReportFlag;
import org.rtstream.model.Summary;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.ode.OdeEnsemble;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.ModelSpec;
import org.rtstream.model.compartment.spec.Tuning;
import org.rtstream.model.compartment.spec.Unknown;
import org.rtstream.model.compartment.spec.Wording;

/** Writes an ensemble's days into the details of a run. */
record DiagnosticsWriter(ModelSpec spec, Counts counts, Tuning.Compare compare, Details details) {
  private static final double NEAR_LIMIT = 0.95;

  /** The fit, the daily unknowns and every compartment. The day may lie before the counts. */
  void write(AugmentedEnsemble ensemble, int day) {
    LocalDate date = counts.date(day);
    List<Gauge> gauges = spec.gauges();
    for (int g = 0; g < gauges.size(); g++) {
      fit(ensemble, g, day);
    }
    for (int k = 0; k < ensemble.unknowns().size(); k++) {
      if (ensemble.unknowns().get(k).daily()) {
        hidden(
            date,
            ensemble.unknowns().get(k).parameter().name(),
            Track.ALL_AGES,
            ensemble.unknown(k));
      }
    }
    OdeEnsemble odes = ensemble.odes();
    spec.outputs().forEach((name, rate) -> hidden(date, name, Track.ALL_AGES, odes.value(rate)));
    spec.sums().forEach((name, parts) -> hidden(date, name, Track.ALL_AGES, odes.sum(parts)));
    for (Compartment compartment : spec.diagram().compartments()) {
      if (!compartment.tally()) {
        hidden(date, compartment.name(), compartment.age(), odes.state()[compartment.index()]);
      }
    }
    if (day >= 0) {
      spec.annotate(counts, day, details);
    }
  }

  /** Warnings where the members have run into the model's limits, which then bend R. */
  static List<String> cautions(ModelSpec spec, AugmentedEnsemble ensemble) {
    List<String> cautions = new ArrayList<>();
    for (int k = 0; k < ensemble.unknowns().size(); k++) {
      Unknown unknown = ensemble.unknowns().get(k);
      if (Vectors.mean(ensemble.unknown(k)) > NEAR_LIMIT * unknown.upper()) {
        cautions.add(
            "%s is at its limit of %s, so the settings do not suit the feed and R may be off"
                .formatted(unknown.parameter().name(), Wording.number(unknown.upper())));
      }
    }
    for (Compartment group : spec.diagram().compartments()) {
      double left = Vectors.mean(ensemble.odes().state()[group.index()]);
      if (group.susceptible() && left < OdeEnsemble.FEW_SUSCEPTIBLE * group.people()) {
        cautions.add(
            "hardly anybody is left susceptible in the model; check its population and its"
                + " detected-share");
        break;
      }
    }
    return cautions;
  }

  private void fit(AugmentedEnsemble ensemble, int g, int day) {
    Gauge gauge = spec.gauges().get(g);
    Track track = day < 0 ? null : counts.track(gauge.signal(), gauge.age());
    GaugeReport report = track == null ? null : GaugeReport.report(track, g, day);
    boolean weekly = compare == Tuning.Compare.WEEKLY;
    ReportFlag flag =
        track != null && weekly && gauge.errors() != null
            ? GaugeReport.flag(track, day)
            : ReportFlag.NONE;
    double observed = report == null ? Double.NaN : report.value();
    double[] expected = ensemble.expect(g, report == null ? 1 : report.lags());
    if (track != null && flag == ReportFlag.LONG_GAP) {
      // The days that are no longer remembered are taken to be like those that are.
      observed = track.values()[day];
      expected = ensemble.expect(g, (1 << GaugeReport.LONGEST_DAYS) - 1);
      Vectors.scale(expected, (double) track.spans()[day] / GaugeReport.LONGEST_DAYS);
    }
    details.add(
        new Details.State(
            counts.date(day), gauge.signal(), gauge.age(), Summary.of(expected), observed, flag));
    if (!weekly && !gauge.prevalence()) {
      details.add(
          new Details.State(
              counts.date(day),
              gauge.signal() + "_total",
              gauge.age(),
              Summary.of(ensemble.expect(g, 0)),
              track == null ? Double.NaN : track.totals()[day],
              ReportFlag.NONE));
    }
  }

  private void hidden(LocalDate date, String name, String age, double[] samples) {
    details.add(
        new Details.State(date, name, age, Summary.of(samples), Double.NaN, ReportFlag.NONE));
  }
}
