package org.rtstream.model.contact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Method;
import org.rtstream.model.ModelType;
import org.rtstream.model.Timing;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.CompartmentModel;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.Flow;
import org.rtstream.model.compartment.ode.Parameter;
import org.rtstream.model.compartment.ode.Rate;
import org.rtstream.model.compartment.spec.Blueprint;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.Tuning;
import org.rtstream.model.compartment.spec.Unknown;
import org.rtstream.model.compartment.spec.Wording;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/** Each age group has its own course of disease, and transmission between them is estimated. */
public final class SeirContact implements Blueprint.Holder {
  public static final ModelType TYPE =
      new ModelType(
          "seir-contact",
          List.of(Method.ENKF, Method.ETKF, Method.ESMDA),
          List.of(),
          (settings, timing) -> new CompartmentModel(new SeirContact(settings, timing)));

  private static final double FIRST_CASES = 100;

  /** Cases and deaths tell only the ratio of these two shares, so one of them must be given. */
  private enum Estimate {
    DETECTED_SHARE,
    FATAL_SHARE,
    NEITHER
  }

  private final AgeGroups groups;
  private final Transmission transmission;
  private final Estimate estimate;
  private final Blueprint blueprint;
  private final List<Unknown> unknowns = new ArrayList<>();
  private final List<Gauge> gauges = new ArrayList<>();
  private final List<Compartment> seeded = new ArrayList<>();
  private final List<String> description = new ArrayList<>();

  SeirContact(Section settings, Timing timing) {
    ContactSettings byAge = new ContactSettings(settings);
    groups = new AgeGroups(byAge.ages());
    boolean pooled = byAge.matrix() == ContactSettings.Matrix.WELL_MIXED;
    estimate = settings.choice("estimate", pooled ? Estimate.FATAL_SHARE : Estimate.DETECTED_SHARE);
    Tuning tuning = Tuning.read(settings, Tuning.STANDARD);
    description.add(
        "age groups: " + Wording.marked(String.join(", ", byAge.ages()), settings.has("ages")));
    double people = Arrays.stream(byAge.people()).sum();
    description.add(
        pooled || people >= Wording.UNLIMITED_PEOPLE / 2
            ? Wording.population(people)
            : line(settings, "population", byAge.people()));
    description.add("matrix: " + Wording.marked(label(byAge.matrix()), settings.has("matrix")));
    description.add("estimate: " + Wording.marked(label(estimate), settings.has("estimate")));

    Diagram.Builder d = Diagram.builder();
    transmission = new Transmission(settings, byAge, d);
    unknowns.addAll(transmission.unknowns());
    drawFlows(settings, byAge, d);
    Diagram diagram = d.build();
    description.addAll(Wording.timing(diagram, timing));
    blueprint = new Blueprint(diagram, unknowns, gauges, tuning, description);
  }

  private void drawFlows(Section settings, ContactSettings byAge, Diagram.Builder d) {
    Rate onset = rate(settings, "latent-days", 4);
    Rate isolation = rate(settings, "infectious-days", 5);
    Rate mildRecovery = rate(settings, "mild-days", 7);
    Rate severeRecovery = rate(settings, "severe-days", 15);
    Rate dying = rate(settings, "critical-days", 15);
    Rate waning = rate(settings, "immunity-days", 150);
    double[] severeShares = byAge.byGroup("severe-share", Range.SHARE, 0.1, 0.05, 0.26);
    List<Parameter> detected = shares(settings, byAge, d, Estimate.DETECTED_SHARE, 0.15, 0.2, 0.3);
    List<Parameter> fatal = shares(settings, byAge, d, Estimate.FATAL_SHARE, 0.002, 0.009, 0.095);

    List<Compartment> ill = groups.names().stream().map(age -> d.compartment("I", age)).toList();
    List<Flow.Source> cases = new ArrayList<>();
    List<Flow.Source> deaths = new ArrayList<>();
    for (int j = 0; j < ill.size(); j++) {
      String age = groups.names().get(j);
      Compartment s = d.susceptible("S", age, byAge.people()[j]);
      Compartment e = d.compartment("E", age);
      Compartment m = d.compartment("M", age);
      Compartment t = d.compartment("T", age);
      Compartment c = d.compartment("C", age);
      Compartment r = d.compartment("R", age);
      Compartment dead = d.compartment("D", age);
      Compartment found = d.tally("found", age);
      List<Flow.Source> sources = new ArrayList<>();
      for (int k = 0; k < ill.size(); k++) {
        sources.add(ill.get(k).weighted(transmission.entry(j, k)));
      }
      Rate severe = Rate.of(severeShares[j]).atMost(fatal.get(j).complement());
      d.infection(s, e, isolation.times(1 / s.people()), sources);
      d.flow(e, ill.get(j), onset.times(detected.get(j)), found);
      d.flow(e, ill.get(j), onset.times(detected.get(j).complement()));
      d.flow(ill.get(j), m, fatal.get(j).complement().minus(severe).times(isolation));
      d.flow(ill.get(j), t, severe.times(isolation));
      d.flow(ill.get(j), c, fatal.get(j).times(isolation));
      d.flow(m, r, mildRecovery);
      d.flow(t, r, severeRecovery);
      d.flow(c, dead, dying);
      d.flow(r, s, waning);
      cases.add(found.weighted(1));
      deaths.add(dead.weighted(1));
      seeded.add(e);
    }
    double relative = settings.number("error", 0.05, Range.POSITIVE);
    addGauges("cases", cases, relative, byAge.byGroup("cases-max-error", Range.POSITIVE, 100));
    addGauges("deaths", deaths, relative, byAge.byGroup("deaths-max-error", Range.POSITIVE, 5));
  }

  private Rate rate(Section settings, String key, double usualDays) {
    double days = settings.number(key, usualDays, Range.atLeast(0.5));
    description.add(Wording.setting(settings, key, days));
    return Rate.of(1 / days);
  }

  private List<Parameter> shares(
      Section settings, ContactSettings byAge, Diagram.Builder d, Estimate kind, double... usual) {
    double[] values = byAge.byGroup(label(kind), Range.aboveZeroUpTo(1), usual);
    double drift = settings.number("share-drift", 0.02, Range.SHARE);
    description.add(line(settings, label(kind), values));
    List<Parameter> shares = new ArrayList<>();
    for (int j = 0; j < values.length; j++) {
      String name = kind.name().toLowerCase(Locale.ROOT) + "[" + byAge.ages().get(j) + "]";
      shares.add(d.parameter(name, values[j]));
      if (kind == estimate) {
        // Growth also lowers the ratio of deaths to cases, so a narrow prior here would bend R.
        double sd = (kind == Estimate.FATAL_SHARE ? 8 : 1.5) * values[j];
        unknowns.add(Unknown.of(shares.get(j), sd).drifting(drift).within(1e-7, 1));
      }
    }
    return shares;
  }

  private void addGauges(String signal, List<Flow.Source> terms, double relative, double[] most) {
    Gauge.Errors pooled = new Gauge.Errors(relative, 1, Arrays.stream(most).sum());
    gauges.add(Gauge.of(signal, Track.ALL_AGES, terms).withErrors(pooled));
    for (int j = 0; j < terms.size(); j++) {
      String age = groups.names().get(j);
      if (!age.equals(Track.ALL_AGES)) {
        Gauge.Errors errors = new Gauge.Errors(relative, 1, most[j]);
        gauges.add(Gauge.of(signal, age, List.of(terms.get(j))).withErrors(errors));
      }
    }
  }

  private static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static String line(Section settings, String key, double[] values) {
    String text = Arrays.stream(values).mapToObj(Wording::number).collect(Collectors.joining(", "));
    return key + ": " + Wording.marked(text, settings.has(key));
  }

  @Override
  public Blueprint blueprint() {
    return blueprint;
  }

  @Override
  public void setContacts(double[][] contacts, double[] values) {
    transmission.impose(contacts, values);
  }

  @Override
  public Counts regroup(Counts counts) {
    return groups.regroup(counts);
  }

  @Override
  public @Nullable String objection(Counts counts) {
    return groups.objection(counts);
  }

  @Override
  public @Nullable Twin twin() {
    if (groups.names().size() != 3) {
      return null;
    }
    double[][] state =
        Arrays.stream(diagram().untouchedState())
            .mapToObj(people -> new double[] {people})
            .toArray(double[][]::new);
    seeded.forEach(exposed -> state[exposed.index()][0] = FIRST_CASES);
    diagram().conserve(state);
    return new Twin(
        Arrays.stream(state).mapToDouble(row -> row[0]).toArray(), transmission::imposeTwin);
  }
}
