package org.rtstream.model.compartment.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.rtstream.assimilation.Vectors;

/**
 * R and the growth rate of any diagram, from its next-generation matrix (van den Driessche and
 * Watmough 2002). Entry (i, k) is how many people one who came by infection k will infect by i.
 */
final class NextGeneration {
  private static final double TOLERANCE = 1e-6;
  private static final int MOST_ITERATIONS = 1000;

  private final List<Flow> infections;
  private final List<Rate> outflows;

  /** For each infection, the flows that lead on to an infectious state, in the order of travel. */
  private final List<List<Flow>> courses = new ArrayList<>();

  NextGeneration(List<Flow> flows, List<Rate> outflows) {
    this.outflows = outflows;
    infections = flows.stream().filter(Flow::infection).toList();
    List<Flow> transitions =
        flows.stream().filter(flow -> !flow.infection() && !flow.to().susceptible()).toList();
    BitSet infected = new BitSet();
    infections.forEach(flow -> flow.sources().forEach(s -> infected.set(s.compartment().index())));
    for (int pass = 0; pass < outflows.size(); pass++) {
      for (Flow flow : transitions) {
        if (infected.get(flow.to().index())) {
          infected.set(flow.from().index());
        }
      }
    }
    List<Flow> onward = transitions.stream().filter(f -> infected.get(f.to().index())).toList();
    for (Flow infection : infections) {
      List<Flow> problem = new ArrayList<>();
      follow(infection.to().index(), onward, new BitSet(), new BitSet(), problem);
      courses.add(problem);
    }
  }

  /**
   * Each member's spectral radius, with an infection that comes t days later counted e^(−discount ·
   * t) times. With no discount that is R.
   */
  double[] radius(OdeEnsemble odes, double discount) {
    int size = infections.size();
    double[][][] days = new double[size][][];
    double[][] targets = new double[size][];
    for (int k = 0; k < size; k++) {
      days[k] = daysSpent(odes, k, discount);
      targets[k] = targets(odes, infections.get(k));
    }
    double[][][] matrix = new double[size][size][];
    for (int entry = 0; entry < size * size; entry++) {
      int i = entry / size;
      matrix[i][entry % size] = offspring(odes, infections.get(i), targets[i], days[entry % size]);
    }
    return size == 1 ? matrix[0][0] : spectralRadius(matrix);
  }

  /** The rate of an infection, times those who can catch it. */
  private static double[] targets(OdeEnsemble odes, Flow infection) {
    double[] targets = odes.value(infection.rate()).clone();
    MemberLoops.multiply(targets, odes.state()[infection.from().index()], targets);
    return targets;
  }

  /** How many are infected along one flow by somebody who spends these days in each state. */
  private static double[] offspring(
      OdeEnsemble odes, Flow infection, double[] targets, double[][] days) {
    double[] sum = new double[targets.length];
    for (Flow.Source source : infection.sources()) {
      double[] spent = days[source.compartment().index()];
      if (spent != null) {
        MemberLoops.addProduct(sum, odes.value(source.weight()), spent);
      }
    }
    MemberLoops.multiply(sum, targets, sum);
    return sum;
  }

  /** Solves the Euler-Lotka equation radius(growth) = radius(0) / r, for an ensemble of one. */
  double growthRate(OdeEnsemble one, double r) {
    // Infections cannot die away faster than the slowest stage of their course.
    double slowest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < infections.size(); k++) {
      slowest = Math.min(slowest, one.value(outflows.get(infections.get(k).to().index()))[0]);
      for (Flow flow : courses.get(k)) {
        slowest = Math.min(slowest, one.value(outflows.get(flow.to().index()))[0]);
      }
    }
    double undiscounted = radius(one, 0)[0];
    if (!(r > 0 && undiscounted > 0)) {
      return -slowest;
    }

    // Secant steps in u = log(growth + slowest), in which the equation is nearly linear.
    double earlier = Math.log(slowest);
    double earlierError = Math.log(r);
    double u = earlier + earlierError / 2;
    for (int step = 0; step < 30 && Math.abs(u - earlier) > TOLERANCE; step++) {
      double error = Math.log(r * radius(one, Math.exp(u) - slowest)[0] / undiscounted);
      double move = error == earlierError ? 0 : error * (u - earlier) / (earlierError - error);
      earlier = u;
      earlierError = error;
      u = Math.max(-20, u + Math.max(-2, Math.min(2, move)));
    }
    return Math.exp(u) - slowest;
  }

  /** Depth first, so that prepending puts every flow into a compartment before those out of it. */
  private static void follow(int from, List<Flow> flows, BitSet open, BitSet done, List<Flow> out) {
    if (open.get(from)) {
      throw new IllegalArgumentException("the course of an infection must not run in a circle");
    }
    if (!done.get(from)) {
      open.set(from);
      List<Flow> leaving = flows.stream().filter(flow -> flow.from().index() == from).toList();
      leaving.forEach(flow -> follow(flow.to().index(), flows, open, done, out));
      out.addAll(0, leaving);
      open.clear(from);
      done.set(from);
    }
  }

  /** By compartment, the days spent there after infection k; null where it never leads. */
  private double[][] daysSpent(OdeEnsemble odes, int k, double discount) {
    double[][] days = new double[outflows.size()][];
    int first = infections.get(k).to().index();
    days[first] = stay(odes, first, discount);
    for (Flow flow : courses.get(k)) {
      int to = flow.to().index();
      double[] added = stay(odes, to, discount);
      MemberLoops.multiply(added, odes.value(flow.rate()), added);
      if (days[to] == null) {
        days[to] = new double[odes.members()];
      }
      MemberLoops.addProduct(days[to], added, days[flow.from().index()]);
    }
    return days;
  }

  private double[] stay(OdeEnsemble odes, int compartment, double discount) {
    double[] stay = odes.value(outflows.get(compartment)).clone();
    for (int j = 0; j < stay.length; j++) {
      stay[j] = 1 / (stay[j] + discount);
    }
    return stay;
  }

  /** Power iteration on all members at once, from the eigenvector of the first. */
  private static double[] spectralRadius(double[][][] matrix) {
    int size = matrix.length;
    int members = matrix[0][0].length;
    double[][] start = new double[size][1];
    Arrays.setAll(start, i -> new double[] {1.0 / size});
    if (members > 1) {
      double[][][] first = new double[size][size][1];
      for (int i = 0; i < size * size; i++) {
        double entry = matrix[i / size][i % size][0];
        first[i / size][i % size][0] = Double.isFinite(entry) ? entry : 1;
      }
      iterate(first, start);
    }
    double[][] vector = new double[size][];
    Arrays.setAll(vector, i -> MemberLoops.filled(members, start[i][0]));
    return iterate(matrix, vector);
  }

  /** Improves vectors that sum to 1, in place, and returns their eigenvalues. */
  private static double[] iterate(double[][][] matrix, double[][] vector) {
    int members = vector[0].length;
    double[][] image = new double[vector.length][members];
    double[] radius = new double[members];
    double[] scale = new double[members];
    double change = 1;
    for (int step = 0; step < MOST_ITERATIONS && change > TOLERANCE; step++) {
      double[] total = new double[members];
      for (int i = 0; i < vector.length; i++) {
        Arrays.fill(image[i], 0);
        for (int k = 0; k < vector.length; k++) {
          MemberLoops.addProduct(image[i], matrix[i][k], vector[k]);
        }
        Vectors.addScaled(total, 1, image[i]);
      }
      for (int j = 0; j < members; j++) {
        radius[j] = Math.abs(1 - radius[j] / total[j]);
        scale[j] = total[j] > 0 ? 0.9 / total[j] : 0;
      }
      change = MemberLoops.largest(radius);
      radius = total;

      // Keeping a tenth damps the swing between groups that infect only each other.
      for (int i = 0; i < vector.length; i++) {
        Vectors.scale(vector[i], 0.1);
        MemberLoops.addProduct(vector[i], scale, image[i]);
      }
    }
    return radius;
  }
}
