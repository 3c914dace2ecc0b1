package org.rtstream.model.age;

import java.util.List;
import java.util.stream.Stream;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.spec.Unknown;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/** The uncertain constants, with the defaults of Evensen et al. (2021) for COVID-19. */
record AgePriors(
    Unknown initialExposed,
    Unknown initialInfectious,
    Unknown incubationDays,
    Unknown infectiousDays,
    Unknown mildDays,
    Unknown admissionDays,
    Unknown hospitalDays,
    Unknown dyingDays,
    Unknown severeShare,
    Unknown fatalShare) {
  /** A stay near zero would make the equations stiff, and means nothing in daily data. */
  private static final double SHORTEST_DAYS = 0.5;

  private static final double LONGEST_DAYS = 365;
  private static final double SHARE_DRIFT = 0.03;
  private static final double MEMORY_DAYS = 30;

  /** A feed of unknown origin gets wide priors for its shares, which vary most between places. */
  static AgePriors read(Section settings, Diagram.Builder diagram, boolean knownStart) {
    double spread = knownStart ? 0.1 : 2;
    Range share = Range.aboveZeroUpTo(1);
    return new AgePriors(
        Unknown.read(settings, "initial-exposed", diagram, 100, 0.5, Range.POSITIVE),
        Unknown.read(settings, "initial-infectious", diagram, 40, 0.5, Range.POSITIVE),
        days(settings, "incubation-days", diagram, 5.5),
        days(settings, "infectious-days", diagram, 3.8),
        days(settings, "mild-days", diagram, 14),
        days(settings, "admission-days", diagram, 6),
        days(settings, "hospital-days", diagram, 5),
        days(settings, "dying-days", diagram, 16),
        Unknown.read(settings, "severe-share", diagram, 0.039, spread, share).within(1e-5, 1),
        Unknown.read(settings, "fatal-share", diagram, 0.009, spread, share).within(1e-5, 1));
  }

  /** For a fit from a known beginning. */
  List<Unknown> constants() {
    return Stream.of(
            Stream.of(initialExposed, initialInfectious),
            stays(),
            Stream.of(severeShare, fatalShare))
        .flatMap(unknowns -> unknowns)
        .toList();
  }

  /** For a feed of any length, over which testing, care and variants change the shares. */
  List<Unknown> changing() {
    return Stream.concat(
            stays().map(unknown -> unknown.forgetting(MEMORY_DAYS)),
            Stream.of(severeShare.drifting(SHARE_DRIFT), fatalShare.drifting(SHARE_DRIFT)))
        .toList();
  }

  private Stream<Unknown> stays() {
    return Stream.of(
        incubationDays, infectiousDays, mildDays, admissionDays, hospitalDays, dyingDays);
  }

  private static Unknown days(Section settings, String key, Diagram.Builder diagram, double mean) {
    Range range = Range.between(SHORTEST_DAYS, LONGEST_DAYS);
    return Unknown.read(settings, key, diagram, mean, 0.1, range)
        .within(SHORTEST_DAYS, LONGEST_DAYS);
  }
}
