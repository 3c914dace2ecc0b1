package org.rtstream.model.age;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Esmda;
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
import org.rtstream.model.compartment.spec.EpidemicStart;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.Tuning;
import org.rtstream.model.compartment.spec.Unknown;
import org.rtstream.model.compartment.spec.Wording;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/** S, E and I by age, and then a mild, a severe or a fatal course that is the same for all ages. */
public final class SeirAge implements Blueprint.Holder {
  public static final ModelType TYPE =
      new ModelType(
          "seir-age",
          List.of(Method.ESMDA, Method.ETKF, Method.ENKF),
          List.of(),
          (settings, timing) -> new CompartmentModel(new SeirAge(settings, timing)));

  static final double HIGHEST_R = 10;

  private final AgeTable ages;
  private final Periods periods;
  private final Parameter[][] mixing;
  private final Blueprint blueprint;
  private final List<Gauge> gauges = new ArrayList<>();
  private final List<Flow.Source> initialSizes = new ArrayList<>();
  private final List<Compartment> infected = new ArrayList<>();
  private final @Nullable EpidemicStart origin;

  SeirAge(Section settings, Timing timing) {
    LocalDate start = settings.date("start");
    ages = AgeTable.read(settings);
    periods = new Periods(settings, ages, start);
    Tuning tuning =
        Tuning.read(settings, start == null ? Tuning.STANDARD : Tuning.STANDARD.withSteps(32));
    mixing = new Parameter[ages.size()][ages.size()];

    Diagram.Builder d = Diagram.builder();
    AgePriors priors = AgePriors.read(settings, d, start != null);
    Unknown r =
        Unknown.of(d.parameter("r_without_depletion", 1), 0.7)
            .drifting(settings.number("drift", 0.08, Range.between(0.001, 1)));
    drawFlows(settings, d, priors, r.parameter());
    Diagram diagram = d.build();
    List<Unknown> unknowns =
        Stream.concat(Stream.of(r.within(0.01, 200)), priors.changing().stream()).toList();
    origin = readOrigin(settings, start, priors, r.within(1e-5, HIGHEST_R));
    List<String> description = new ArrayList<>(describe(settings, priors));
    description.addAll(Wording.timing(diagram, timing));
    blueprint = new Blueprint(diagram, unknowns, gauges, tuning, description);
  }

  private void drawFlows(Section settings, Diagram.Builder d, AgePriors priors, Parameter r) {
    List<Compartment> s = new ArrayList<>();
    for (int i = 0; i < ages.size(); i++) {
      s.add(d.susceptible("S", ages.names().get(i), ages.people()[i]));
    }
    List<Compartment> e = ages.names().stream().map(age -> d.compartment("E", age)).toList();
    List<Compartment> ill = ages.names().stream().map(age -> d.compartment("I", age)).toList();
    Compartment qm = d.compartment("Qm");
    Compartment qs = d.compartment("Qs");
    Compartment qf = d.compartment("Qf");
    Compartment hs = d.compartment("Hs");
    Compartment hf = d.compartment("Hf");
    Compartment cf = d.compartment("Cf");
    Compartment onsets = d.tally("onsets", Track.ALL_AGES);

    Rate isolation = Rate.after(priors.infectiousDays().parameter());
    Rate transmission = r.times(isolation);
    Rate onset = Rate.after(priors.incubationDays().parameter());
    for (int i = 0; i < ages.size(); i++) {
      List<Flow.Source> sources = new ArrayList<>();
      for (int j = 0; j < ages.size(); j++) {
        mixing[i][j] = d.parameter("mixing", 1 / ages.total());
        sources.add(ill.get(j).weighted(mixing[i][j]));
      }
      Rate fatal = priors.fatalShare().parameter().times(ages.fatal()[i]).atMost(Rate.ONE);
      Rate severe =
          priors.severeShare().parameter().times(ages.severe()[i]).atMost(fatal.complement());
      d.infection(s.get(i), e.get(i), transmission, sources);
      d.flow(e.get(i), ill.get(i), onset, onsets);
      d.flow(ill.get(i), qm, fatal.complement().minus(severe).times(isolation));
      if (ages.severe()[i] > 0) {
        d.flow(ill.get(i), qs, severe.times(isolation));
      }
      if (ages.fatal()[i] > 0) {
        d.flow(ill.get(i), qf, fatal.times(isolation));
      }
    }

    Rate admission = Rate.after(priors.admissionDays().parameter());
    Rate dying = Rate.after(priors.dyingDays().parameter());
    double inHospital = settings.number("deaths-in-hospital-share", 0.4, Range.SHARE);
    d.flow(qm, d.compartment("Rm"), Rate.after(priors.mildDays().parameter()));
    d.flow(qs, hs, admission);
    d.flow(qf, hf, admission.times(inHospital));
    d.flow(qf, cf, admission.times(1 - inHospital));
    d.flow(hs, d.compartment("Rs"), Rate.after(priors.hospitalDays().parameter()));
    Compartment dead = d.compartment("D");
    d.flow(hf, dead, dying);
    d.flow(cf, dead, dying);

    Observed observed = new Observed(settings);
    double detected = settings.number("detected-share", 0.15, Range.aboveZeroUpTo(1));
    gauges.add(observed.configure(Gauge.of("cases", onsets.weighted(detected))));
    gauges.add(observed.configure(Gauge.of(observed.ward(), hs.weighted(1), hf.weighted(1))));
    gauges.add(observed.configure(Gauge.of("deaths", dead.weighted(1))));

    Stream.of(e, ill, List.of(qm, qs, qf, hs, hf, cf)).forEach(infected::addAll);
    seed(s, e, ill, priors);
    initialSizes.add(onsets.weighted(priors.initialInfectious().parameter()));
  }

  /** Every group starts with the same number of infected people, whatever its size. */
  private void seed(
      List<Compartment> s, List<Compartment> e, List<Compartment> ill, AgePriors priors) {
    Rate exposed = priors.initialExposed().parameter().times(1.0 / ages.size());
    Rate infectious = priors.initialInfectious().parameter().times(1.0 / ages.size());
    for (int i = 0; i < ages.size(); i++) {
      Rate half = Rate.of(ages.people()[i] / 2);
      Rate left = Rate.of(ages.people()[i]).minus(exposed.atMost(half));
      initialSizes.add(s.get(i).weighted(left.minus(infectious.atMost(half))));
      initialSizes.add(e.get(i).weighted(exposed.atMost(half)));
      initialSizes.add(ill.get(i).weighted(infectious.atMost(half)));
    }
  }

  private @Nullable EpidemicStart readOrigin(
      Section settings, @Nullable LocalDate start, AgePriors priors, Unknown r) {
    EpidemicStart read =
        new EpidemicStart(
            start == null ? LocalDate.EPOCH : start,
            priors.constants(),
            List.copyOf(initialSizes),
            r,
            periods::prior,
            settings.number("r-correlation-days", 3, Range.between(0, 365)),
            settings.number("error-correlation-days", 10, Range.between(0, 365)),
            settings.choice("inverse", Esmda.Inverse.SUBSPACE),
            settings.number("truncation", 0.98, Range.aboveZeroUpTo(1)),
            settings.flag("persistence", false));
    for (String key :
        List.of(
            "initial-exposed",
            "initial-infectious",
            "r-correlation-days",
            "error-correlation-days",
            "inverse",
            "truncation",
            "persistence")) {
      if (start == null && settings.has(key)) {
        settings.reject(key, "belongs to the fit from a known beginning, so it needs start too");
      }
    }
    return start == null ? null : read;
  }

  private List<String> describe(Section settings, AgePriors priors) {
    return List.of(
        Wording.population(ages.total()),
        "age groups: " + Wording.marked(String.join(", ", ages.names()), settings.has("ages")),
        Wording.prior(settings, "incubation-days", priors.incubationDays()),
        Wording.prior(settings, "infectious-days", priors.infectiousDays()),
        Wording.prior(settings, "severe-share", priors.severeShare()),
        Wording.prior(settings, "fatal-share", priors.fatalShare()),
        "assimilates: "
            + gauges.stream()
                .filter(gauge -> gauge.errors() != null)
                .map(Gauge::signal)
                .collect(Collectors.joining(", ")));
  }

  @Override
  public Blueprint blueprint() {
    return blueprint;
  }

  @Override
  public @Nullable EpidemicStart origin() {
    return origin;
  }

  @Override
  public Map<String, List<Compartment>> sums() {
    return Map.of("active_infections", infected);
  }

  @Override
  public void dated(LocalDate date, double[] values) {
    mix(periods.contacts(date), values);
  }

  /** A new matrix changes who meets whom; how much they meet in all is R's to say. */
  @Override
  public void setContacts(double[][] contacts, double[] values) {
    if (!ages.fault(contacts).isEmpty()) {
      throw new InputException("a scenario's contacts " + ages.fault(contacts));
    }
    mix(contacts, values);
  }

  private void mix(double[][] contacts, double[] values) {
    double scale = ages.meanContact(contacts) * ages.total();
    for (int i = 0; i < mixing.length; i++) {
      for (int j = 0; j < mixing.length; j++) {
        values[mixing[i][j].index()] = contacts[i][j] / scale;
      }
    }
  }
}
