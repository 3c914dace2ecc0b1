package org.rtstream.model.compartment.ode;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Vectors;

/**
 * Some members of an ensemble, running a diagram side by side. They start untouched by the
 * epidemic, with standard parameters. A member that fails turns to NaN and harms no other. Not
 * thread-safe.
 */
public final class OdeEnsemble {
  /** The share of susceptibles below which the epidemic has run its course. */
  public static final double FEW_SUSCEPTIBLE = 0.05;

  private final Diagram diagram;
  private final double[][] state;
  private final RateTable rates;
  private final RateTable.Entry[] parameters;
  private final double[] boost;
  private @Nullable Integrator integrator;

  public OdeEnsemble(Diagram diagram, int members) {
    this.diagram = diagram;
    state = new double[diagram.compartments().size()][];
    Arrays.setAll(state, i -> MemberLoops.filled(members, diagram.compartments().get(i).people()));
    rates = new RateTable(members);
    parameters = diagram.parameters().stream().map(rates::entry).toArray(RateTable.Entry[]::new);
    boost = MemberLoops.filled(members, 1);
  }

  /** A ensemble of one. */
  public static OdeEnsemble of(Diagram diagram, double[] state, double[] values) {
    OdeEnsemble odes = new OdeEnsemble(diagram, 1);
    for (int i = 0; i < state.length; i++) {
      odes.state[i][0] = state[i];
    }
    odes.set(values);
    return odes;
  }

  public int members() {
    return boost.length;
  }

  /** The live sizes, as [compartment][member]. Write into the rows; do not replace them. */
  public double[][] state() {
    return state;
  }

  /** A new row with each member's people in these compartments. */
  public double[] sum(List<Compartment> compartments) {
    double[] sum = new double[members()];
    for (Compartment compartment : compartments) {
      Vectors.addScaled(sum, 1, state[compartment.index()]);
    }
    return sum;
  }

  /** Gives all members the same value of every parameter. */
  public void set(double[] values) {
    for (int i = 0; i < values.length; i++) {
      parameters[i].set(values[i]);
    }
  }

  public void set(Parameter parameter, double forAll) {
    parameters[parameter.index()].set(forAll);
  }

  /** The values are copied. */
  public void set(Parameter parameter, double[] perMember) {
    parameters[parameter.index()].set(perMember);
  }

  /** Each member's value of a rate, in a live array that must not be written to. */
  public double[] value(Rate rate) {
    RateTable.Entry entry = rates.entry(rate);
    if (rate instanceof Formula) {
      rates.refresh();
    }
    return entry.row();
  }

  /** Runs one day, in as many steps as the fastest member needs. */
  public void advance() {
    integrator().advance();
  }

  /** Runs one day in a fixed number of steps, so that the result is smooth in the parameters. */
  public void advance(int steps) {
    integrator().advance(steps);
  }

  /** Each member's effective R, with today's susceptibles. */
  public double[] reproduction() {
    double[] r = diagram.nextGeneration().radius(this, 0);
    MemberLoops.multiply(r, boost, r);
    return r;
  }

  /**
   * Scales each member's transmission, from now on, so that its effective R is now {@code r}. When
   * hardly anybody is left to infect, that would take transmission without bound, so R falls.
   */
  public void steer(double r) {
    double[] own = diagram.nextGeneration().radius(this, 0);
    double[] left = sum(diagram.compartments().stream().filter(Compartment::susceptible).toList());
    double few = FEW_SUSCEPTIBLE * Arrays.stream(diagram.untouchedState()).sum();
    Arrays.setAll(boost, j -> own[j] > 0 ? r / own[j] * Math.min(1, left[j] / few) : 1);
  }

  /** From now on moves only these compartments and what they depend on, and lets the rest lie. */
  public void confine(List<Compartment> wanted) {
    integrator = new Integrator(diagram, rates, state, boost, diagram.upstream(wanted));
  }

  /** The mean member, as an ensemble of one. */
  private OdeEnsemble mean() {
    return of(
        diagram,
        Arrays.stream(state).mapToDouble(Vectors::mean).toArray(),
        Arrays.stream(parameters)
            .mapToDouble(entry -> entry.shared() ? entry.value() : Vectors.mean(entry.row()))
            .toArray());
  }

  /** As {@link Diagram#growthRate}, for the mean member. */
  public double growthRate(double r) {
    return diagram.nextGeneration().growthRate(mean(), r);
  }

  private Integrator integrator() {
    if (integrator == null) {
      confine(diagram.compartments());
    }
    return Objects.requireNonNull(integrator);
  }
}
