package org.rtstream.model.detection;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.Flow;
import org.rtstream.model.compartment.ode.Parameter;
import org.rtstream.model.compartment.ode.Rate;
import org.rtstream.model.compartment.spec.Unknown;
import org.rtstream.model.compartment.spec.Wording;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/** The diagram: 21 compartments, and tallies of what is detected. Defaults are the paper's. */
final class Stages {
  private static final Range DAYS = Range.between(0.5, 1000);
  private static final Range OPEN_SHARE = Range.between(0.001, 0.999);
  private static final String DETECTED = "_det";

  final double people;
  final boolean wanes;
  final Unknown transmission;
  final Unknown mildDetection;
  final Unknown severeDetection;
  final Unknown symptomatic;
  final Unknown severe;
  final Diagram diagram;

  private final Section settings;
  private final Diagram.Builder d = Diagram.builder();
  private final Map<String, Compartment> byName = new HashMap<>();
  private final List<String> known = new ArrayList<>();

  Stages(Section settings) {
    this.settings = settings;
    people = settings.number("population", Wording.UNLIMITED_PEOPLE, Range.between(100, 1e10));
    double drift = settings.number("drift", 0.08, Range.between(0.001, 1));
    double detectionDrift = settings.number("detection-drift", 0.02, Range.between(0.001, 1));
    transmission =
        Unknown.read(settings, "transmission", d, 0.15, 1, Range.between(0.001, 3))
            .drifting(drift)
            .within(1e-3, 5);
    mildDetection = share("mild-detection", 0.5).drifting(detectionDrift);
    severeDetection = share("severe-detection", 0.8).drifting(detectionDrift);
    symptomatic = share("symptomatic-share", 0.6);
    severe = share("severe-share", 0.2);

    byName.put("S", d.susceptible("S", people));
    List.of("E", "P").forEach(name -> byName.put(name, d.compartment(name)));
    for (String stage : List.of("As", "Sym", "Sys", "H1", "H2", "H3", "C2", "C3")) {
      List.of(stage, stage + DETECTED).forEach(name -> byName.put(name, d.compartment(name)));
    }
    List.of("R", "D").forEach(name -> byName.put(name, d.compartment(name)));
    List.of("cases", "recovered", "deaths")
        .forEach(name -> byName.put(name, d.tally(name, Track.ALL_AGES)));

    addInfection();
    addOnset();
    addOutcomes();
    Parameter immune = known("immune-share", 1, Range.SHARE);
    d.flow(get("R"), get("S"), immune.complement().over(known("waning-days", 1, DAYS)));
    wanes = immune.standard() < 1;
    diagram = d.build();
  }

  Compartment get(String name) {
    return Objects.requireNonNull(byName.get(name), name);
  }

  /** The sum of some compartments, whose names are separated by spaces. */
  List<Flow.Source> sum(String names, Rate weight) {
    return List.of(names.split(" ", -1)).stream().map(name -> get(name).weighted(weight)).toList();
  }

  List<Unknown> unknowns() {
    return List.of(transmission, mildDetection, severeDetection, symptomatic, severe);
  }

  /** The known parameters and their values. */
  String describe() {
    return String.join(", ", known);
  }

  private void addInfection() {
    Rate isolated = known("detected-infectiousness", 0.5, Range.SHARE);
    List<Flow.Source> sources = new ArrayList<>();
    sources.addAll(sum("As P Sym Sys H1 H2 H3 C2 C3", Rate.of(1 / people)));
    sources.addAll(sum("As_det Sym_det Sys_det", isolated.times(1 / people)));
    d.infection(get("S"), get("E"), transmission.parameter(), sources);
  }

  private void addOnset() {
    Rate incubation = known("incubation-days", 5, DAYS);
    Rate onset = known("presymptomatic-days", 5, DAYS);
    Rate silentDetection = known("asymptomatic-detection", 0, Range.SHARE);
    Rate ill = symptomatic.parameter();
    split("E", "As", ill.complement().over(incubation), silentDetection);
    d.flow(get("E"), get("P"), ill.over(incubation));
    split("P", "Sym", severe.parameter().complement().over(onset), mildDetection.parameter());
    split("P", "Sys", severe.parameter().over(onset), severeDetection.parameter());
  }

  private void addOutcomes() {
    Parameter critical = known("critical-share", 0.3, Range.SHARE);
    Parameter fatal = known("fatal-share", 0.1, Range.aboveZeroUpTo(1));
    if (critical.standard() + fatal.standard() > 1) {
      settings.reject("critical-share", "and fatal-share must not add up to more than 1");
    }
    Rate admission = known("admission-days", 5, DAYS);
    Rate worsening = Rate.after(known("worsening-days", 5, DAYS));
    end("As", "R", "recovered", known("asymptomatic-days", 10, DAYS));
    end("Sym", "R", "recovered", known("mild-days", 20, DAYS));
    both("Sys", "H1", critical.plus(fatal).complement().over(admission));
    both("Sys", "H2", critical.over(admission));
    both("Sys", "H3", fatal.over(admission));
    end("H1", "R", "recovered", known("hospital-days", 20, DAYS));
    both("H2", "C2", worsening);
    both("H3", "C3", worsening);
    end("C2", "R", "recovered", known("critical-days", 25, DAYS));
    end("C3", "D", "deaths", known("dying-days", 5, DAYS));
  }

  /** A flow of which a share is detected. */
  private void split(String from, String to, Rate rate, Rate detected) {
    d.flow(get(from), get(to + DETECTED), rate.times(detected), get("cases"));
    d.flow(get(from), get(to), rate.times(detected.complement()));
  }

  /** The same flow among the detected and among the undetected. */
  private void both(String from, String to, Rate rate) {
    d.flow(get(from + DETECTED), get(to + DETECTED), rate);
    d.flow(get(from), get(to), rate);
  }

  /** Both forms of a stage lead to one outcome, and the detected are counted on the way. */
  private void end(String from, String to, String tally, Rate days) {
    d.flow(get(from + DETECTED), get(to), Rate.after(days), get(tally));
    d.flow(get(from), get(to), Rate.after(days));
  }

  /** An unknown share; its default sd is 1.5 on the logit scale, which is close to uniform. */
  private Unknown share(String key, double mean) {
    double[] prior = Unknown.prior(settings, key, mean, 0, OPEN_SHARE);
    double sd = prior[1] > 0 ? prior[1] : 1.5 * prior[0] * (1 - prior[0]);
    return Unknown.of(d.parameter(key.replace('-', '_'), prior[0]), sd).within(1e-5, 1);
  }

  private Parameter known(String key, double fallback, Range range) {
    double value = settings.number(key, fallback, range);
    known.add(key + " " + Wording.marked(Wording.number(value), settings.has(key)));
    return d.parameter(key.replace('-', '_'), value);
  }
}
