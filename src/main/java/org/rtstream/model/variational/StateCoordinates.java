package org.rtstream.model.variational;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.variational.Bounds;
import org.rtstream.assimilation.variational.Operator;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.Flow;
import org.rtstream.model.compartment.ode.OdeEnsemble;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.ModelSpec;
import org.rtstream.model.compartment.spec.Tuning;

/**
 * The variables of a fit, in this order.
 *
 * <ol>
 *   <li>log(N x / S) for each compartment x but S. Any values of these give positive compartments
 *       that add up to N, growth is a straight line, and all errors are relative.
 *   <li>The logarithm of a meter for each count: what has happened since its last report.
 *   <li>The unknowns on their {@link ParameterTransform}, those that drift first.
 * </ol>
 */
final class StateCoordinates {
  /** Bounds on a logarithm of people, which only keep a wild step finite. */
  private static final double LEAST = -20;

  private static final double MOST_ABOVE_POPULATION = 12;

  private final ModelSpec spec;
  private final Compartment susceptible;
  private final List<Compartment> boxes;
  private final List<Gauge> meters;
  private final List<ParameterTransform> scales;

  StateCoordinates(ModelSpec spec) {
    this.spec = spec;
    List<Compartment> all = spec.diagram().compartments();
    List<Compartment> susceptibles = all.stream().filter(Compartment::susceptible).toList();
    if (susceptibles.size() != 1) {
      throw new IllegalArgumentException("the variational methods need a single population");
    }
    susceptible = susceptibles.get(0);
    boxes = all.stream().filter(c -> !c.susceptible() && !c.tally()).toList();
    meters = spec.gauges().stream().filter(this::needsMeter).toList();
    scales =
        spec.unknowns().stream()
            .sorted(Comparator.comparing(unknown -> unknown.drift() == 0 || unknown.pull() > 0))
            .map(ParameterTransform::new)
            .toList();
  }

  ModelSpec spec() {
    return spec;
  }

  Compartment susceptible() {
    return susceptible;
  }

  List<Compartment> boxes() {
    return boxes;
  }

  List<Gauge> meters() {
    return meters;
  }

  List<ParameterTransform> scales() {
    return scales;
  }

  int firstUnknown() {
    return boxes.size() + meters.size();
  }

  int size() {
    return firstUnknown() + scales.size();
  }

  /** Whether a gauge is compared day by day, and not as a level or a running total. */
  boolean daily(Gauge gauge) {
    return !Track.isLevel(gauge.signal()) && spec.tuning().compare() != Tuning.Compare.TOTALS;
  }

  /** The sd of each variable's daily step; 0 for all but the unknowns that drift. */
  double[] drifts() {
    double[] drifts = new double[size()];
    for (int k = 0; k < scales.size(); k++) {
      var unknown = scales.get(k).unknown();
      drifts[firstUnknown() + k] = unknown.pull() > 0 ? 0 : unknown.drift();
    }
    return drifts;
  }

  /** The number of variables before the constants. */
  int changing() {
    return firstUnknown() + (int) Arrays.stream(drifts()).filter(drift -> drift > 0).count();
  }

  Bounds bounds() {
    Bounds bounds = Bounds.none(size());
    Arrays.fill(bounds.lower(), LEAST);
    Arrays.fill(bounds.upper(), Math.log(susceptible.people()) + MOST_ABOVE_POPULATION);
    for (int k = 0; k < scales.size(); k++) {
      bounds.lower()[firstUnknown() + k] = scales.get(k).encode(0);
      bounds.upper()[firstUnknown() + k] = scales.get(k).encode(Double.MAX_VALUE);
    }
    return bounds;
  }

  /** The people in each compartment of the diagram; tallies are empty. */
  double[] people(double[] z) {
    double[] people = new double[spec.diagram().compartments().size()];
    people[susceptible.index()] = susceptible.people();
    double sum = susceptible.people();
    for (int i = 0; i < boxes.size(); i++) {
      people[boxes.get(i).index()] = Math.exp(z[i]);
      sum += people[boxes.get(i).index()];
    }
    for (int i = 0; i < people.length; i++) {
      people[i] *= susceptible.people() / sum;
    }
    return people;
  }

  /** The value of each parameter of the diagram. */
  double[] values(double[] z, double[] known) {
    double[] values = known.clone();
    for (int k = 0; k < scales.size(); k++) {
      ParameterTransform scale = scales.get(k);
      values[scale.unknown().parameter().index()] = scale.decode(z[firstUnknown() + k]);
    }
    return values;
  }

  /** The logarithm of what a gauge shows; null for a count that has no meter. */
  @Nullable Operator logReading(Gauge gauge) {
    int meter = meters.indexOf(gauge);
    if (meter < 0) {
      return daily(gauge) || hasTally(gauge) ? null : logSum(gauge.terms());
    }
    return (z, gradient) -> {
      if (gradient != null) {
        Arrays.fill(gradient, 0);
        gradient[boxes.size() + meter] = 1;
      }
      return z[boxes.size() + meter];
    };
  }

  /** The logarithm of a sum of compartments, whose weights must not depend on an unknown. */
  Operator logSum(List<Flow.Source> terms) {
    double[] weights = weights(terms);
    return (z, gradient) -> {
      double[] people = people(z);
      double sum = 0;
      for (int i = 0; i < people.length; i++) {
        sum += weights[i] * people[i];
      }
      if (gradient != null) {
        Arrays.fill(gradient, 0);
        for (int i = 0; i < boxes.size(); i++) {
          int box = boxes.get(i).index();
          gradient[i] = people[box] * (weights[box] / sum - 1 / susceptible.people());
        }
      }
      return Math.log(sum);
    };
  }

  /** The weight of each compartment of the diagram in a sum. */
  double[] weights(List<Flow.Source> terms) {
    double[] weights = new double[spec.diagram().compartments().size()];
    double[] values = spec.diagram().standardValues();
    terms.forEach(term -> weights[term.compartment().index()] += term.weight().value(values));
    return weights;
  }

  /** The variables of the compartments that nobody leaves, such as the dead. */
  int[] sinks() {
    Diagram diagram = spec.diagram();
    return IntStream.range(0, boxes.size())
        .filter(
            i -> {
              double[] one = new double[diagram.compartments().size()];
              one[boxes.get(i).index()] = 1;
              OdeEnsemble odes = OdeEnsemble.of(diagram, one, diagram.standardValues());
              odes.advance();
              return odes.state()[boxes.get(i).index()][0] == 1;
            })
        .toArray();
  }

  private boolean needsMeter(Gauge gauge) {
    return gauge.errors() != null && (daily(gauge) || hasTally(gauge));
  }

  private static boolean hasTally(Gauge gauge) {
    return gauge.terms().stream().anyMatch(term -> term.compartment().tally());
  }
}
