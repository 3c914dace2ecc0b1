package org.rtstream.model.sir;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Method;
import org.rtstream.model.Model;
import org.rtstream.model.ModelType;
import org.rtstream.model.Timing;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.Parameter;
import org.rtstream.model.compartment.ode.Rate;
import org.rtstream.model.compartment.spec.Blueprint;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.Tuning;
import org.rtstream.model.compartment.spec.Unknown;
import org.rtstream.model.compartment.spec.Wording;
import org.rtstream.model.variational.VariationalModel;
import org.rtstream.model.variational.VariationalSettings;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/** S → I → R, and with a stage of treatment S → I → T → R. Whoever leaves I is a new case. */
public final class Sir implements Blueprint.Holder {
  private static final List<Method> METHODS =
      List.of(Method.FOUR_D_VAR, Method.ETKF, Method.ENKF, Method.ESMDA, Method.ANNEALING);

  public static final ModelType TYPE =
      new ModelType("sir", METHODS, List.of(), (section, timing) -> model(section, timing, false));

  public static final ModelType WITH_TREATMENT =
      new ModelType(
          "sitr",
          METHODS,
          List.of(Treatment.REMOVED),
          (section, timing) -> model(section, timing, true));

  /** The prior of β, and its bounds, as the R that each gives while everybody is susceptible. */
  private static final double PRIOR_R = 1.5;

  private static final double LEAST_R = 0.1;
  private static final double MOST_R = 30;

  private final boolean treats;

  private final Blueprint blueprint;
  private final VariationalSettings variational;
  private final List<Unknown> unknowns = new ArrayList<>();
  private final List<Gauge> gauges = new ArrayList<>();
  private final List<String> description = new ArrayList<>();

  private Sir(Section settings, Timing timing, boolean treats) {
    this.treats = treats;
    Tuning tuning = Tuning.read(settings, Tuning.STANDARD);
    double people =
        settings.number("population", Wording.UNLIMITED_PEOPLE, Range.between(100, 1e10));
    double days =
        settings.number("infectious-days", timing.generation().meanDays(), Range.between(1, 100));
    variational = VariationalSettings.read(settings, days);
    double drift = settings.number("drift", 0.04, Range.between(0.001, 1));

    Diagram.Builder d = Diagram.builder();
    Parameter beta = d.parameter("beta", PRIOR_R / days);
    Compartment s = d.susceptible("S", people);
    Compartment i = d.compartment("I");
    d.infection(s, i, beta, i.weighted(1 / people));
    unknowns.add(
        Unknown.of(beta, 0.6 * beta.standard())
            .drifting(drift)
            .within(LEAST_R / days, Math.max(2, MOST_R / Math.max(days, 5))));

    description.add(Wording.population(people));
    description.add(
        "infectious-days: "
            + Wording.number(days)
            + (settings.has("infectious-days") ? "" : " (default: the mean generation time)")
            + "; it is also the delay from infection to report, and no other delay is used");
    description.add("drift: " + Wording.marked(Wording.number(drift), settings.has("drift")));
    if (treats) {
      addTreatment(settings, d, i, Rate.of(1 / days));
    } else {
      Compartment r = d.compartment("R");
      d.flow(i, r, Rate.of(1 / days));
      gauges.add(Gauge.of("cases", r.weighted(1)));
    }
    blueprint = new Blueprint(d.build(), unknowns, gauges, tuning, description);
  }

  private static Model model(Section settings, Timing timing, boolean treats) {
    Sir sir = new Sir(settings, timing, treats);
    return new VariationalModel(sir, sir.variational);
  }

  private void addTreatment(Section settings, Diagram.Builder d, Compartment i, Rate alpha) {
    double days = settings.number("treatment-days", 20, Range.between(1, 200));
    double drift = settings.number("removal-drift", 0.08, Range.between(0.001, 1));
    Parameter gamma = d.parameter("gamma", 1 / days);
    Compartment t = d.compartment("T");
    Compartment r = d.compartment("R");
    Compartment confirmed = d.tally("confirmed", Track.ALL_AGES);
    d.flow(i, t, alpha, confirmed);
    d.flow(t, r, gamma);
    unknowns.add(Unknown.of(gamma, gamma.standard()).drifting(drift).within(1e-3, 2));
    gauges.add(Gauge.of("cases", confirmed.weighted(1)));
    gauges.add(Gauge.of("active", t.weighted(1)));
    gauges.add(Gauge.of(Treatment.REMOVED, r.weighted(1)));
    description.add(
        "treatment-days, a first guess: "
            + Wording.marked(Wording.number(days), settings.has("treatment-days")));
  }

  @Override
  public Blueprint blueprint() {
    return blueprint;
  }

  @Override
  public Counts regroup(Counts counts) {
    return treats ? Treatment.complete(counts) : counts;
  }

  @Override
  public boolean reads(String signal) {
    return Blueprint.Holder.super.reads(signal) || (treats && Treatment.OUTCOMES.contains(signal));
  }

  @Override
  public @Nullable String objection(Counts counts) {
    if (treats) {
      return Treatment.objection(counts);
    }
    return counts.track("cases") == null ? "sir needs cases, which the feed does not have" : null;
  }
}
