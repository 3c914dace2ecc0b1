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

/** Writes a swarm's days into the details of a run. */
record Narrator(Mechanism mechanism, Counts counts, Tuning.Compare compare, Details details) {
  private static final double NEAR_LIMIT = 0.95;

  /** The fit, the daily unknowns and every compartment. The day may lie before the counts. */
  void tell(Swarm swarm, int day) {
    LocalDate date = counts.date(day);
    List<Gauge> gauges = mechanism.gauges();
    for (int g = 0; g < gauges.size(); g++) {
      fit(swarm, g, day);
    }
    for (int k = 0; k < swarm.unknowns().size(); k++) {
      if (swarm.unknowns().get(k).daily()) {
        hidden(date, swarm.unknowns().get(k).parameter().name(), Track.ALL_AGES, swarm.unknown(k));
      }
    }
    Cohort cohort = swarm.cohort();
    mechanism
        .outputs()
        .forEach((name, rate) -> hidden(date, name, Track.ALL_AGES, cohort.value(rate)));
    mechanism
        .sums()
        .forEach((name, parts) -> hidden(date, name, Track.ALL_AGES, cohort.sum(parts)));
    for (Compartment compartment : mechanism.diagram().compartments()) {
      if (!compartment.tally()) {
        hidden(date, compartment.name(), compartment.age(), cohort.state()[compartment.index()]);
      }
    }
    if (day >= 0) {
      mechanism.annotate(counts, day, details);
    }
  }

  /** Warnings where the members have run into the model's limits, which then bend R. */
  static List<String> cautions(Mechanism mechanism, Swarm swarm) {
    List<String> cautions = new ArrayList<>();
    for (int k = 0; k < swarm.unknowns().size(); k++) {
      Unknown unknown = swarm.unknowns().get(k);
      if (Vectors.mean(swarm.unknown(k)) > NEAR_LIMIT * unknown.upper()) {
        cautions.add(
            "%s is at its limit of %s, so the settings do not suit the feed and R may be off"
                .formatted(unknown.parameter().name(), Wording.number(unknown.upper())));
      }
    }
    for (Compartment group : mechanism.diagram().compartments()) {
      double left = Vectors.mean(swarm.cohort().state()[group.index()]);
      if (group.susceptible() && left < Cohort.FEW_SUSCEPTIBLE * group.people()) {
        cautions.add(
            "hardly anybody is left susceptible in the model; check its population and its"
                + " detected-share");
        break;
      }
    }
    return cautions;
  }

  private void fit(Swarm swarm, int g, int day) {
    Gauge gauge = mechanism.gauges().get(g);
    Track track = day < 0 ? null : counts.track(gauge.signal(), gauge.age());
    Reading report = track == null ? null : Reading.report(track, g, day);
    boolean weekly = compare == Tuning.Compare.WEEKLY;
    details.add(
        new Details.State(
            counts.date(day),
            gauge.signal(),
            gauge.age(),
            Summary.of(swarm.expect(g, report == null ? 1 : report.lags())),
            report == null ? Double.NaN : report.value(),
            track != null && weekly && gauge.errors() != null
                ? Reading.flag(track, day)
                : ReportFlag.NONE));
    if (!weekly && !gauge.level()) {
      details.add(
          new Details.State(
              counts.date(day),
              gauge.signal() + "_total",
              gauge.age(),
              Summary.of(swarm.expect(g, 0)),
              track == null ? Double.NaN : track.totals()[day],
              ReportFlag.NONE));
    }
  }

  private void hidden(LocalDate date, String name, String age, double[] samples) {
    details.add(
        new Details.State(date, name, age, Summary.of(samples), Double.NaN, ReportFlag.NONE));
  }
}
