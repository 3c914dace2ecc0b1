package org.rtstream.model.asymptomatic;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Method;
import org.rtstream.model.ModelType;
import org.rtstream.model.ReportFlag;
import org.rtstream.model.Summary;
import org.rtstream.model.Timing;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.CompartmentModel;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.Parameter;
import org.rtstream.model.compartment.ode.Rate;
import org.rtstream.model.compartment.spec.Blueprint;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.Tuning;
import org.rtstream.model.compartment.spec.Unknown;
import org.rtstream.model.compartment.spec.Wording;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/** People infect before and without symptoms, and only some of those with symptoms are found. */
public final class SeirAsymptomatic implements Blueprint.Holder {
  public static final ModelType TYPE =
      new ModelType(
          "seir-asymptomatic",
          List.of(Method.ETKF, Method.ENKF, Method.ESMDA),
          List.of(),
          (settings, timing) -> new CompartmentModel(new SeirAsymptomatic(settings, timing)));

  private static final Tuning USUAL =
      new Tuning(
          Tuning.Compare.TOTALS,
          Tuning.STANDARD.weeklyError(),
          21,
          1.01,
          0.02,
          Tuning.Trend.CONSTANT,
          12);
  private static final Range DAYS = Range.between(0.5, 365);

  private final Blueprint blueprint;
  private final DatedSettings known;
  private final ExitRate recovery;
  private final ExitRate death;
  private final Rate basicR;
  private final Jitter jitter;

  SeirAsymptomatic(Section settings, Timing timing) {
    double people = settings.number("population", Wording.UNLIMITED_PEOPLE, Range.atLeast(100));
    Diagram.Builder d = Diagram.builder();
    known = new DatedSettings(settings, d);
    Parameter relative = known.read("relative-infectiousness", 0.58, Range.between(0, 10));
    Parameter symptomatic = known.read("symptomatic-share", 0.83, Range.aboveZeroUpTo(1));
    Parameter detected = known.read("detected-share", 0.78, Range.aboveZeroUpTo(1));
    Parameter latent = known.read("latent-days", 3, DAYS);
    Parameter presymptomatic = known.read("presymptomatic-days", 2, DAYS);
    Parameter asymptomatic = known.read("asymptomatic-days", 9, DAYS);
    Parameter detection = known.read("detection-days", 5.2, DAYS);
    Parameter undetected = known.read("undetected-days", 7, DAYS);
    recovery = ExitRate.read(settings, d, "recovered", "recovery-rate", 0.08);
    death = ExitRate.read(settings, d, "deaths", "death-rate", 0.001);
    Unknown transmission =
        Unknown.read(settings, "transmission", d, 0.16, 0.5, Range.aboveZeroUpTo(20))
            .drifting(settings.number("drift", 0.07, Range.between(0.0001, 1)))
            .within(0.001, 20);
    Parameter beta = transmission.parameter();

    Compartment s = d.susceptible("S", people);
    Compartment e = d.compartment("E");
    Compartment ia = d.compartment("Ia");
    Compartment is = d.compartment("Is");
    Compartment h = d.compartment("H");
    Compartment r = d.compartment("R");
    Compartment dead = d.compartment("D");
    Compartment found = d.tally("found", Track.ALL_AGES);
    Rate onset = symptomatic.over(presymptomatic);
    Rate silentRecovery = symptomatic.complement().over(asymptomatic);
    Rate finding = detected.over(detection);
    Rate unseenRecovery = detected.complement().over(undetected);
    d.infection(s, e, beta, ia.weighted(relative.times(1 / people)), is.weighted(1 / people));
    d.flow(e, ia, Rate.after(latent));
    d.flow(ia, is, onset);
    d.flow(ia, d.compartment("Ra"), silentRecovery);
    d.flow(is, h, finding, found);
    d.flow(is, d.compartment("Rs"), unseenRecovery);
    d.flow(h, r, recovery.today());
    d.flow(h, dead, death.today());
    Diagram diagram = d.build();

    // The paper's equation 4.
    basicR =
        beta.times(relative.plus(onset.over(finding.plus(unseenRecovery))))
            .over(onset.plus(silentRecovery));
    double factor = settings.number("error-factor", 1.3, Range.between(1.001, 10));
    Gauge.Errors errors = new Gauge.Errors(Math.log(factor), 0, Double.MAX_VALUE);
    List<Gauge> gauges =
        List.of(
            Gauge.of("active", h.weighted(1)).withErrors(errors),
            Gauge.of("recovered", r.weighted(1)).withErrors(errors),
            Gauge.of("deaths", dead.weighted(1)).withErrors(errors),
            Gauge.of("cases", found.weighted(1)).withErrors(null));
    jitter =
        new Jitter(
            List.of(
                latent,
                presymptomatic,
                asymptomatic,
                detection,
                undetected,
                recovery.today(),
                death.today()),
            settings.number("parameter-noise", 0.1, Range.between(0, 0.5)));
    Tuning tuning = Tuning.read(settings, USUAL);
    List<String> description = new ArrayList<>();
    description.add(Wording.population(people));
    description.addAll(known.describe());
    description.add(Wording.setting(settings, "error-factor", factor));
    description.addAll(Wording.timing(diagram, timing));
    blueprint = new Blueprint(diagram, List.of(transmission), gauges, tuning, description);
  }

  @Override
  public Blueprint blueprint() {
    return blueprint;
  }

  @Override
  public Jitter jitter() {
    return jitter;
  }

  @Override
  public void dated(LocalDate date, double[] values) {
    known.apply(date, values);
    recovery.expect(values);
    death.expect(values);
  }

  @Override
  public void measured(Counts counts, int day, double[] values) {
    recovery.measure(counts, day, values);
    death.measure(counts, day, values);
  }

  @Override
  public Counts regroup(Counts counts) {
    return ActiveCases.complete(counts);
  }

  @Override
  public boolean reads(String signal) {
    return gauges().stream().anyMatch(gauge -> gauge.signal().equals(signal));
  }

  @Override
  public @Nullable String objection(Counts counts) {
    if (regroup(counts).track("active") == null) {
      return "it needs active (all confirmed cases that are not yet closed), or else cases,"
          + " recovered and deaths to work that out from";
    }
    return null;
  }

  @Override
  public Map<String, Rate> outputs() {
    return Map.of("r_without_depletion", basicR);
  }

  @Override
  public void annotate(Counts counts, int day, Details details) {
    double index = ActiveCases.weeklyRatio(counts, day);
    if (Double.isFinite(index)) {
      details.add(
          new Details.State(
              counts.date(day),
              "weekly_ratio_index",
              Track.ALL_AGES,
              Summary.exact(index),
              Double.NaN,
              ReportFlag.NONE));
    }
  }
}
