package org.rtstream.model.variational;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rtstream.assimilation.variational.Annealing;
import org.rtstream.assimilation.variational.Gaussian;
import org.rtstream.assimilation.variational.Measurement;
import org.rtstream.model.Summary;

/**
 * Says whether the measurements determine the unknowns.
 *
 * <p>A plateau is the test of Armstrong et al., and it is not enough: leaving out a measurement can
 * only lower the least cost, so a good optimiser reaches a plateau with too few of them. The starts
 * must also agree, the path must fit, and the data must narrow each unknown.
 */
record IdentifiabilityVerdict(WindowSetup setup, Annealing.Result result, List<Gaussian> states) {
  /** Costs that differ by less than this, or by a hundredth, are equally good. */
  private static final double SAME_COST = 2;

  /** The reports may be off by twice their stated errors. */
  private static final double WORST_MISS = 2;

  /** The median size of a standard normal error. */
  private static final double USUAL_MISS = 0.6745;

  /** A constant is determined if the data cut the sd of its prior to this share. */
  private static final double NARROWED = 0.25;

  /**
   * The same on most days for an unknown that drifts, of which each day has few reports to tell.
   */
  private static final double NARROWED_DAILY = 0.5;

  /** A constant this far from its prior is making up for a fault elsewhere in the model. */
  private static final double FARTHEST_SDS = 4;

  List<String> sentences() {
    Annealing.Start best = result.best();
    int starts = result.starts().size();
    double limit = best.cost() + Math.max(SAME_COST, best.cost() / 100);
    long agreeing = result.starts().stream().filter(start -> start.cost() <= limit).count();
    List<String> objections = new ArrayList<>();
    if (!best.plateau()) {
      objections.add("the cost is still rising, so no R is given (more annealing steps may help)");
    }
    if (starts > 1 && agreeing == 1) {
      objections.add("no second start found the lowest cost (more starts may help)");
    }
    List<String> missed = missedSignals();
    if (!missed.isEmpty() || best.misfit() > WORST_MISS * WORST_MISS) {
      objections.add(
          "the model cannot follow the reports"
              + (missed.isEmpty() ? "" : " of " + String.join(" and ", missed))
              + " within their errors");
    }
    LocalDate last = setup.counts().date(setup.counts().days() - 1);
    List<String> sentences = new ArrayList<>();
    sentences.add(
        String.format(
            Locale.ROOT,
            "annealing from %s to %s: %s at a cost of %.1f, reached by %d of %d starts; the reports"
                + " are off by %.2f times their errors",
            setup.counts().firstDate(),
            last,
            best.plateau() ? "a plateau" : "no plateau",
            best.cost(),
            agreeing,
            starts,
            Math.sqrt(best.misfit())));
    StateCoordinates coordinates = setup.coordinates();
    for (int i = coordinates.firstUnknown(); i < coordinates.changing(); i++) {
      ParameterTransform scale = coordinates.scales().get(i - coordinates.firstUnknown());
      if (medianSd(i) > NARROWED_DAILY * scale.priorSd()) {
        objections.add(scale.unknown().parameter().name() + " is loose on most days");
      }
    }
    Gaussian first = states.get(0);
    for (int i = coordinates.changing(); i < coordinates.size(); i++) {
      ParameterTransform scale = coordinates.scales().get(i - coordinates.firstUnknown());
      String name = scale.unknown().parameter().name();
      Summary value = scale.summary(first.mean()[i], first.sd(i));
      sentences.add(
          String.format(
              Locale.ROOT,
              "%s is %.3f (95%% interval %.3f to %.3f)",
              name,
              value.q50(),
              value.q025(),
              value.q975()));
      if (Math.abs(first.mean()[i] - scale.priorMean()) > FARTHEST_SDS * scale.priorSd()) {
        objections.add(name + " is pushed far outside its prior");
      } else if (first.sd(i) > NARROWED * scale.priorSd()) {
        objections.add(name + " is left loose");
      }
    }
    String verdict =
        objections.isEmpty()
            ? "determine the unknowns, if the model is right"
            : "do not determine the unknowns: " + String.join("; ", objections);
    sentences.add("verdict up to " + last + ": the measurements " + verdict);
    return sentences;
  }

  /** Each signal is judged alone, because good fits of the others would hide it in a mean. */
  private List<String> missedSignals() {
    Map<String, List<Double>> misses = new TreeMap<>();
    for (MeasurementBuilder.Report report : setup.reports()) {
      Measurement measured = report.measurement();
      double fitted = measured.operator().apply(states.get(measured.time()).mean(), null);
      misses
          .computeIfAbsent(report.gauge().signal(), signal -> new ArrayList<>())
          .add(Math.abs(fitted - measured.value()) / measured.sd());
    }
    misses.values().removeIf(sizes -> median(sizes.stream()) <= WORST_MISS * USUAL_MISS);
    return List.copyOf(misses.keySet());
  }

  private double medianSd(int variable) {
    return median(states.stream().map(state -> state.sd(variable)));
  }

  private static double median(Stream<Double> values) {
    List<Double> sorted = values.sorted().toList();
    return sorted.get(sorted.size() / 2);
  }
}
