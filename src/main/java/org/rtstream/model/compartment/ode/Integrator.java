package org.rtstream.model.compartment.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rtstream.model.compartment.ode.RateTable.Entry;

/** The classical Runge-Kutta method for any diagram, on all members of an ensemble at once. */
final class Integrator {
  /*
   * Each compartment changes by a sum of terms ± (rate per person) · (a compartment's size). An
   * infection is a flow whose rate, the force of infection, is worked out anew in each stage. The
   * terms are laid out once as a list of sweeps, two terms to a sweep.
   */

  /** The method damps a fast decay best at this step · rate, and is stable up to 2.78. */
  private static final double LARGEST_STEP_TIMES_RATE = 1.6;

  /** A member that needs more overflows, and is replaced; it must not stall the others. */
  private static final int MOST_STEPS_A_DAY = 32;

  /** A flow into the infected compartments, and how its force is worked out at present. */
  private static final class Infection {
    final Flow flow;
    final Entry rate;
    final Entry[] weights;
    final int[] sources;
    final double[] sharedWeights;
    final double[] force;
    boolean shared;
    boolean sameAsPrevious;

    Infection(Flow flow, RateTable rates, int members) {
      this.flow = flow;
      rate = rates.entry(flow.rate());
      weights = new Entry[flow.sources().size()];
      // Padded to a multiple of four, with the last source at a weight of 0.
      sources = new int[(weights.length + 3) / 4 * 4];
      for (int k = 0; k < sources.length; k++) {
        int source = Math.min(k, weights.length - 1);
        sources[k] = flow.sources().get(source).compartment().index();
        weights[source] = rates.entry(flow.sources().get(source).weight());
      }
      sharedWeights = new double[sources.length];
      force = new double[members];
    }

    /** Reads the day's weights, and returns whether the force now needs other sweeps. */
    @SuppressWarnings("ReferenceEquality") // A rate has one entry.
    boolean read(Infection previous) {
      boolean nowShared = true;
      for (int k = 0; k < weights.length; k++) {
        nowShared &= weights[k].shared();
        sharedWeights[k] = weights[k].value();
      }
      boolean nowSame =
          previous != this
              && nowShared
              && previous.shared
              && rate == previous.rate
              && Arrays.equals(sources, previous.sources)
              && Arrays.equals(sharedWeights, previous.sharedWeights);
      boolean changed = nowShared != shared || nowSame != sameAsPrevious;
      shared = nowShared;
      sameAsPrevious = nowSame;
      return changed;
    }
  }

  private record Term(int sign, double[] perPerson, int compartment) {}

  private final Diagram diagram;
  private final RateTable rates;
  private final BitSet followed;
  private final double[] boost;
  private final double[] zeros;
  private final Entry[] outflows;
  private final Infection[] infections;

  /** The state, and the three stages that hold its first three slopes. */
  private final double[][][] stages;

  private final List<Entry> rowsInUse = new ArrayList<>();
  private final Map<BitSet, Sweep[]> plans = new HashMap<>();
  private Sweep[] plan = {};

  /**
   * Works in place on the rows of {@code state}.
   *
   * @param boost a live factor on each member's transmission
   * @param followed the compartments to move; they include all that those depend on
   */
  Integrator(Diagram diagram, RateTable rates, double[][] state, double[] boost, BitSet followed) {
    this.diagram = diagram;
    this.rates = rates;
    this.boost = boost;
    this.followed = followed;
    int members = boost.length;
    zeros = new double[members];
    outflows = new Entry[state.length];
    Arrays.setAll(outflows, i -> rates.entry(diagram.outflow(diagram.compartments().get(i))));
    infections =
        diagram.flows().stream()
            .filter(Flow::infection)
            .map(flow -> new Infection(flow, rates, members))
            .toArray(Infection[]::new);
    stages = new double[4][][];
    Arrays.setAll(stages, k -> k == 0 ? state : new double[state.length][members]);
  }

  /** Moves the state on by a day, in as many steps as the fastest member needs. */
  void advance() {
    rates.refresh();
    double needed = fastestRate() / LARGEST_STEP_TIMES_RATE;
    advance(needed < MOST_STEPS_A_DAY ? (int) needed + 1 : MOST_STEPS_A_DAY);
  }

  void advance(int steps) {
    readRates();
    for (int step = 0; step < steps; step++) {
      for (Sweep sweep : plan) {
        sweep.run(1.0 / steps);
      }
    }
  }

  private void readRates() {
    rates.refresh();
    boolean outdated = plan.length == 0;
    for (int i = 0; i < infections.length; i++) {
      outdated |= infections[i].read(infections[Math.max(0, i - 1)]);
    }
    if (outdated) {
      BitSet form = new BitSet();
      for (int i = 0; i < infections.length; i++) {
        form.set(2 * i, infections[i].shared);
        form.set(2 * i + 1, infections[i].sameAsPrevious);
      }
      plan = plans.computeIfAbsent(form, unused -> layOut());
      rates.refresh();
    }
    for (Entry entry : rowsInUse) {
      entry.row();
    }
  }

  /** About the largest eigenvalue of the equations, in any member. */
  private double fastestRate() {
    double exit = 0;
    for (Entry outflow : outflows) {
      exit = Math.max(exit, outflow.largest());
    }
    double transmission = 0;
    for (Infection infection : infections) {
      double weight = 0;
      for (Entry entry : infection.weights) {
        weight += entry.largest();
      }
      // The whole group bounds both the susceptible, who set the pace early on, and the infectious.
      double people = infection.flow.from().people();
      transmission = Math.max(transmission, infection.rate.largest() * weight * people);
    }
    transmission *= MemberLoops.largest(boost);
    return Math.max(exit + Math.sqrt(exit * transmission), transmission / 2);
  }

  private Sweep[] layOut() {

    List<List<Term>> terms = terms();
    List<Sweep> sweeps = new ArrayList<>();
    addStage(sweeps, terms, stages[0], 0.5, stages[1]);
    addStage(sweeps, terms, stages[1], 0.5, stages[2]);
    addStage(sweeps, terms, stages[2], 1, stages[3]);
    for (int i = followed.nextSetBit(0); i >= 0; i = followed.nextSetBit(i + 1)) {
      sweeps.add(new Sweep.Blend(stages[0][i], stages[1][i], stages[2][i], stages[3][i]));
    }
    addStage(sweeps, terms, stages[3], 1.0 / 6, stages[0]);
    return sweeps.toArray(Sweep[]::new);
  }

  /** For each compartment, what flows out of it and into it. */
  private List<List<Term>> terms() {
    List<List<Term>> terms = new ArrayList<>();
    for (int i = 0; i < outflows.length; i++) {
      terms.add(new ArrayList<>());
      if (!diagram.outflow(diagram.compartments().get(i)).equals(Rate.ZERO)) {
        terms.get(i).add(new Term(-1, use(outflows[i]), i));
      }
    }
    int next = 0;
    double[] force = zeros;
    for (Flow flow : diagram.flows()) {
      int from = flow.from().index();
      if (flow.infection()) {
        force = infections[next].sameAsPrevious ? force : infections[next].force;
        next++;
        terms.get(from).add(new Term(-1, force, from));
      }
      Term arriving = new Term(1, flow.infection() ? force : use(rates.entry(flow.rate())), from);
      terms.get(flow.to().index()).add(arriving);
      for (Compartment tally : flow.tallies()) {
        terms.get(tally.index()).add(arriving);
      }
    }
    return terms;
  }

  /** next = state + h · reach · (the slope at {@code at}). */
  private void addStage(
      List<Sweep> sweeps, List<List<Term>> terms, double[][] at, double reach, double[][] next) {
    for (Infection infection : infections) {
      if (!infection.sameAsPrevious) {
        addForce(sweeps, infection, at);
      }
    }
    for (int i = followed.nextSetBit(0); i >= 0; i = followed.nextSetBit(i + 1)) {
      List<Term> own = terms.get(i).isEmpty() ? List.of(new Term(1, zeros, i)) : terms.get(i);
      for (int k = 0; k < own.size(); k += 2) {
        Term one = own.get(k);
        double[] base = k == 0 ? stages[0][i] : next[i];
        var first =
            new Sweep.OneFlow(next[i], base, one.sign * reach, one.perPerson, at[one.compartment]);
        if (k + 1 < own.size()) {
          Term two = own.get(k + 1);
          sweeps.add(
              new Sweep.TwoFlows(first, two.sign * reach, two.perPerson, at[two.compartment]));
        } else {
          sweeps.add(first);
        }
      }
    }
  }

  private void addForce(List<Sweep> sweeps, Infection infection, double[][] at) {
    double[][] sources = new double[infection.sources.length][];
    for (int k = 0; k < sources.length; k++) {
      sources[k] = at[infection.sources[k]];
    }
    double[] force = infection.force;
    for (int k = 0; k < infection.weights.length; k += infection.shared ? 4 : 1) {
      double[] base = k == 0 ? zeros : force;
      sweeps.add(
          infection.shared
              ? new Sweep.FourSources(force, base, infection.sharedWeights, sources, k)
              : new Sweep.OneSource(force, base, use(infection.weights[k]), sources[k]));
    }
    sweeps.add(new Sweep.Force(force, use(infection.rate), boost));
  }

  /** An entry keeps its row, but fills it only when asked, so it must be asked every day. */
  private double[] use(Entry entry) {
    if (!rowsInUse.contains(entry)) {
      rowsInUse.add(entry);
    }
    return entry.row();
  }
}
