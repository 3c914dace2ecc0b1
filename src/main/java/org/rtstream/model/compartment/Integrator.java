package org.rtstream.model.compartment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.compartment.RateTable.Entry;

/** The classical Runge-Kutta method for any diagram, on all members of a cohort at once. */
final class Integrator {
  /*
   * Each compartment changes by (what flows in) − (rate out) · (its size), and an infection is a
   * flow whose rate, the force of infection, is worked out anew in each stage. Most compartments
   * have one inflow, so a stage is about one pass over the members for each compartment.
   */

  /** The method damps a fast decay best at this step · rate, and is stable up to 2.78. */
  private static final double LARGEST_STEP_TIMES_RATE = 1.6;

  /** A member that needs more overflows, and is replaced; it must not stall the others. */
  private static final int MOST_STEPS_A_DAY = 32;

  /** A flow with its rate for each member. */
  private static final class Arrow {
    final int from;
    final Entry rate;
    final Entry[] weights;
    final int[] sources;
    final double[] sharedWeights;
    double[] perPerson;
    boolean shared;
    boolean sameExposureAsPrevious;

    Arrow(Flow flow, RateTable rates, int members) {
      from = flow.from().index();
      rate = rates.entry(flow.rate());
      weights = flow.sources().stream().map(s -> rates.entry(s.weight())).toArray(Entry[]::new);

      // Padded to a multiple of four, with the last source at a weight of 0.
      sources = new int[(weights.length + 3) / 4 * 4];
      Arrays.setAll(
          sources, k -> flow.sources().get(Math.min(k, weights.length - 1)).compartment().index());
      sharedWeights = new double[sources.length];
      perPerson = new double[flow.infection() ? members : 0];
    }
  }

  private record Box(Entry outflow, List<Arrow> inflows, List<Arrow> infections) {}

  private final List<Box> boxes = new ArrayList<>();
  private final List<Arrow> transitions = new ArrayList<>();
  private final List<Arrow> infections = new ArrayList<>();
  private final double[][] second;
  private final double[][] third;
  private final double[][] fourth;
  private final double[] ones;
  private final double[] zeros;
  private final double[] gathered;
  private final double[] leaving;

  Integrator(Diagram diagram, RateTable rates, int members) {
    for (Compartment compartment : diagram.compartments()) {
      Entry outflow = rates.entry(diagram.outflow(compartment));
      boxes.add(new Box(outflow, new ArrayList<>(), new ArrayList<>()));
    }
    for (Flow flow : diagram.flows()) {
      Arrow arrow = new Arrow(flow, rates, members);
      (flow.infection() ? infections : transitions).add(arrow);
      boxes.get(flow.to().index()).inflows().add(arrow);
      flow.tallies().forEach(tally -> boxes.get(tally.index()).inflows().add(arrow));
      if (flow.infection()) {
        boxes.get(arrow.from).infections().add(arrow);
      }
    }
    second = new double[boxes.size()][members];
    third = new double[boxes.size()][members];
    fourth = new double[boxes.size()][members];
    ones = Rows.filled(members, 1);
    zeros = new double[members];
    gathered = new double[members];
    leaving = new double[members];
  }

  /** Moves the state on by a day, with each member's transmission multiplied by its boost. */
  void advance(double[][] state, double[] boost) {
    readRates();
    double needed = fastestRate(state, Rows.largest(boost)) / LARGEST_STEP_TIMES_RATE;
    integrate(state, boost, needed < MOST_STEPS_A_DAY ? (int) needed + 1 : MOST_STEPS_A_DAY);
  }

  void advance(double[][] state, double[] boost, int steps) {
    readRates();
    integrate(state, boost, steps);
  }

  private void integrate(double[][] state, double[] boost, int steps) {
    double h = 1.0 / steps;
    for (int step = 0; step < steps; step++) {
      stage(state, boost, state, h / 2, second);
      stage(second, boost, state, h / 2, third);
      stage(third, boost, state, h, fourth);

      // The three stages hold the first three slopes, so none of those needs storing.
      for (int i = 0; i < state.length; i++) {
        blend(state[i], second[i], third[i], fourth[i]);
      }
      stage(fourth, boost, state, h / 6, state);
    }
  }

  private void readRates() {
    for (Arrow arrow : transitions) {
      arrow.perPerson = arrow.rate.row();
    }
    for (int i = 0; i < infections.size(); i++) {
      Arrow arrow = infections.get(i);
      arrow.shared = true;
      for (int k = 0; k < arrow.weights.length; k++) {
        arrow.shared &= arrow.weights[k].shared();
        arrow.sharedWeights[k] = arrow.weights[k].value();
      }
      Arrow previous = infections.get(Math.max(0, i - 1));
      arrow.sameExposureAsPrevious =
          i > 0
              && arrow.shared
              && previous.shared
              && Arrays.equals(arrow.sources, previous.sources)
              && Arrays.equals(arrow.sharedWeights, previous.sharedWeights);
    }
  }

  /** About the largest eigenvalue of the equations, in any member. */
  private double fastestRate(double[][] state, double boost) {
    double exit = 0;
    for (Box box : boxes) {
      exit = Math.max(exit, box.outflow().largest());
    }
    double transmission = 0;
    for (Arrow arrow : infections) {
      double weight = 0;
      for (Entry entry : arrow.weights) {
        weight += entry.largest();
      }
      double susceptible = Rows.largest(state[arrow.from]);
      transmission = Math.max(transmission, boost * arrow.rate.largest() * weight * susceptible);
    }
    return Math.max(exit + Math.sqrt(exit * transmission), transmission / 2);
  }

  /** next = base + reach · (the slope at {@code at}). */
  private void stage(
      double[][] at, double[] boost, double[][] base, double reach, double[][] next) {
    findForces(at, boost);
    for (int i = 0; i < boxes.size(); i++) {
      List<Arrow> inflows = boxes.get(i).inflows();
      double[] a = inflows.size() == 1 ? inflows.get(0).perPerson : ones;
      double[] p = inflows.size() == 1 ? at[inflows.get(0).from] : gather(inflows, at);
      move(a, p, rateOut(boxes.get(i)), at[i], base[i], reach, next[i]);
    }
  }

  /** The JIT vectorises this only while it has a single store. */
  private static void move(
      double[] a, double[] p, double[] b, double[] q, double[] base, double reach, double[] next) {
    for (int j = 0; j < next.length; j++) {
      next[j] = base[j] + reach * (a[j] * p[j] - b[j] * q[j]);
    }
  }

  /** x += h (k₁ + 2 k₂ + 2 k₃) / 6. */
  private static void blend(double[] x, double[] second, double[] third, double[] fourth) {
    for (int j = 0; j < x.length; j++) {
      x[j] = ((second[j] + fourth[j]) + (2 * third[j] - x[j])) * (1.0 / 3);
    }
  }

  private void findForces(double[][] at, double[] boost) {
    for (Arrow arrow : infections) {
      if (!arrow.sameExposureAsPrevious) {
        Arrays.fill(gathered, 0);
        for (int k = 0; k < arrow.weights.length; k += arrow.shared ? 4 : 1) {
          if (arrow.shared) {
            Rows.addFour(gathered, arrow.sharedWeights, at, arrow.sources, k);
          } else {
            Rows.addProduct(gathered, arrow.weights[k].row(), at[arrow.sources[k]]);
          }
        }
      }
      force(arrow.rate.row(), boost, gathered, arrow.perPerson);
    }
  }

  private static void force(double[] rate, double[] boost, double[] exposure, double[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] = rate[j] * boost[j] * exposure[j];
    }
  }

  private double[] gather(List<Arrow> inflows, double[][] at) {
    if (inflows.isEmpty()) {
      return zeros;
    }
    Rows.multiply(inflows.get(0).perPerson, at[inflows.get(0).from], gathered);
    for (int k = 1; k < inflows.size(); k += 2) {
      Arrow one = inflows.get(k);
      if (k + 1 < inflows.size()) {
        Arrow two = inflows.get(k + 1);
        Rows.addProducts(gathered, one.perPerson, at[one.from], two.perPerson, at[two.from]);
      } else {
        Rows.addProduct(gathered, one.perPerson, at[one.from]);
      }
    }
    return gathered;
  }

  private double[] rateOut(Box box) {
    if (box.infections().isEmpty()) {
      return box.outflow().row();
    }
    if (box.infections().size() == 1 && box.outflow().shared() && box.outflow().value() == 0) {
      return box.infections().get(0).perPerson;
    }
    System.arraycopy(box.outflow().row(), 0, leaving, 0, leaving.length);
    box.infections().forEach(arrow -> Vectors.addScaled(leaving, 1, arrow.perPerson));
    return leaving;
  }
}
