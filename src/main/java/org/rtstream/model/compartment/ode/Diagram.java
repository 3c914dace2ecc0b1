package org.rtstream.model.compartment.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.rtstream.model.Track;

/**
 * A compartment model's boxes and arrows. It is immutable. A state is an array by {@link
 * Compartment#index}, and parameter values are one by {@link Parameter#index}.
 *
 * <pre>{@code
 * Diagram.Builder d = Diagram.builder();
 * Parameter beta = d.parameter("beta", 0.4);
 * Parameter days = d.parameter("infectious_days", 5);
 * Compartment s = d.susceptible("S", population);
 * Compartment i = d.compartment("I");
 * d.infection(s, i, beta, i.weighted(1 / population));
 * d.flow(i, d.compartment("R"), Rate.after(days));
 * Diagram sir = d.build();
 * }</pre>
 */
public final class Diagram {
  /** The least share of a population that {@link #conserve} leaves susceptible. */
  static final double LEAST_SUSCEPTIBLE = 0.01;

  private final List<Compartment> compartments;
  private final List<Parameter> parameters;
  private final List<Flow> flows;
  private final List<Rate> outflows;
  private final List<List<Compartment>> populations;
  private final NextGeneration nextGeneration;

  private Diagram(Builder builder) {
    compartments = List.copyOf(builder.compartments);
    parameters = List.copyOf(builder.parameters);
    flows = List.copyOf(builder.flows);
    outflows = compartments.stream().map(this::sumOutflows).toList();
    populations = findPopulations();
    nextGeneration = new NextGeneration(flows, outflows);
  }

  public static Builder builder() {
    return new Builder();
  }

  public List<Compartment> compartments() {
    return compartments;
  }

  public List<Parameter> parameters() {
    return parameters;
  }

  /** A new array of every parameter's standard value. */
  public double[] standardValues() {
    return parameters.stream().mapToDouble(Parameter::standard).toArray();
  }

  /** A new state in which everybody is susceptible. */
  public double[] untouchedState() {
    return compartments.stream().mapToDouble(Compartment::people).toArray();
  }

  /**
   * The change of each compartment per day: the plain form of what a {@link OdeEnsemble} solves.
   */
  public double[] derivative(double[] state, double[] values) {
    double[] change = new double[state.length];
    for (Flow flow : flows) {
      double people =
          flow.rate().value(values) * state[flow.from().index()] * flow.exposure(state, values);
      change[flow.from().index()] -= people;
      change[flow.to().index()] += people;
      for (Compartment tally : flow.tallies()) {
        change[tally.index()] += people;
      }
    }
    return change;
  }

  /** The effective R: the spectral radius of the next-generation matrix in this state. */
  public double reproduction(double[] state, double[] values) {
    return OdeEnsemble.of(this, state, values).reproduction()[0];
  }

  /** The daily growth rate of infections, if transmission were scaled so that R is {@code r}. */
  public double growthRate(double[] state, double[] values, double r) {
    return nextGeneration.growthRate(OdeEnsemble.of(this, state, values), r);
  }

  /**
   * Makes each closed population add up again, by changing its susceptibles; if next to none would
   * be left, the other compartments shrink instead.
   *
   * @param state [compartment][member]
   */
  public void conserve(double[][] state) {
    for (List<Compartment> population : populations) {
      double people = population.stream().mapToDouble(Compartment::people).sum();
      for (int member = 0; member < state[0].length; member++) {
        double susceptible = 0;
        double others = 0;
        for (Compartment compartment : population) {
          double size = state[compartment.index()][member];
          susceptible += compartment.susceptible() ? size : 0;
          others += compartment.susceptible() ? 0 : size;
        }
        double shrink = Math.min(1, (1 - LEAST_SUSCEPTIBLE) * people / others);
        double stretch = (people - shrink * others) / susceptible;
        for (Compartment compartment : population) {
          state[compartment.index()][member] *= compartment.susceptible() ? stretch : shrink;
        }
      }
    }
  }

  public List<Flow> flows() {
    return flows;
  }

  /** The sum of the rates at which people leave a compartment other than by infection. */
  public Rate outflow(Compartment compartment) {
    return outflows.get(compartment.index());
  }

  /** The indices of these compartments, and of all whose sizes bear on them. */
  BitSet upstream(List<Compartment> wanted) {
    BitSet found = new BitSet();
    wanted.forEach(compartment -> found.set(compartment.index()));
    for (int before = 0; before < found.cardinality(); ) {
      before = found.cardinality();
      for (Flow flow : flows) {
        flow.markUpstream(found);
      }
    }
    return found;
  }

  NextGeneration nextGeneration() {
    return nextGeneration;
  }

  private Rate sumOutflows(Compartment compartment) {
    return flows.stream()
        .filter(flow -> !flow.infection() && flow.from().index() == compartment.index())
        .map(Flow::rate)
        .reduce(Rate.ZERO, Rate::plus);
  }

  /** The sets of compartments that are joined by flows, and hold somebody. */
  private List<List<Compartment>> findPopulations() {
    int[] labels = IntStream.range(0, compartments.size()).toArray();
    for (Flow flow : flows) {
      int kept = labels[flow.from().index()];
      int dropped = labels[flow.to().index()];
      Arrays.setAll(labels, i -> labels[i] == dropped ? kept : labels[i]);
    }
    return Arrays.stream(labels)
        .distinct()
        .mapToObj(label -> compartments.stream().filter(c -> labels[c.index()] == label).toList())
        .filter(population -> population.stream().anyMatch(Compartment::susceptible))
        .toList();
  }

  /** Collects a diagram. Compartments and parameters are numbered in the order of the calls. */
  public static final class Builder {
    private final List<Compartment> compartments = new ArrayList<>();
    private final List<Parameter> parameters = new ArrayList<>();
    private final List<Flow> flows = new ArrayList<>();

    private Builder() {}

    public Parameter parameter(String name, double standard) {
      parameters.add(new Parameter(name, parameters.size(), standard));
      return parameters.get(parameters.size() - 1);
    }

    public Compartment susceptible(String name, double people) {
      return susceptible(name, Track.ALL_AGES, people);
    }

    public Compartment susceptible(String name, String age, double people) {
      return add(name, age, people, false);
    }

    public Compartment compartment(String name) {
      return compartment(name, Track.ALL_AGES);
    }

    public Compartment compartment(String name, String age) {
      return add(name, age, 0, false);
    }

    /** A running count of those who pass along the flows that name it. */
    public Compartment tally(String name, String age) {
      return add(name, age, 0, true);
    }

    /** Each day, rate · from people move. */
    public void flow(Compartment from, Compartment to, Rate rate, Compartment... tallies) {
      flows.add(new Flow(from, to, rate, List.of(), List.of(tallies)));
    }

    /** Each day, rate · from · Σ weight · source people are infected. Weights include the 1 / N. */
    public void infection(Compartment from, Compartment to, Rate rate, Flow.Source... sources) {
      infection(from, to, rate, List.of(sources));
    }

    public void infection(
        Compartment from,
        Compartment to,
        Rate rate,
        List<Flow.Source> sources,
        Compartment... tallies) {
      flows.add(new Flow(from, to, rate, List.copyOf(sources), List.of(tallies)));
    }

    public Diagram build() {
      return new Diagram(this);
    }

    private Compartment add(String name, String age, double people, boolean tally) {
      compartments.add(new Compartment(name, age, compartments.size(), people, tally));
      return compartments.get(compartments.size() - 1);
    }
  }
}
