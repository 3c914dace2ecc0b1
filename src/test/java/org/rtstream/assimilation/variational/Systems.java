package org.rtstream.assimilation.variational;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.ejml.simple.SimpleMatrix;
import org.rtstream.assimilation.RandomStream;

/** Small systems whose answers are known. */
final class Systems {
  static final double GAUSSIAN = Double.POSITIVE_INFINITY;

  private Systems() {}

  static Dynamics linear(SimpleMatrix matrix) {
    return (time, state, jacobian) -> {
      for (int i = 0; jacobian != null && i < state.length; i++) {
        jacobian[i] = matrix.toArray2()[i];
      }
      return matrix.mult(new SimpleMatrix(state)).getDDRM().data;
    };
  }

  /** Lorenz-96 on five sites in Euler steps, with the forcing as a sixth, constant variable. */
  static double[] lorenz(int time, double[] x, double[][] jacobian) {
    double dt = 0.02;
    double[] next = x.clone();
    for (int i = 0; jacobian != null && i < 6; i++) {
      Arrays.fill(jacobian[i], 0);
      jacobian[i][i] = i < 5 ? 1 - dt : 1;
    }
    for (int i = 0; i < 5; i++) {
      int ahead = (i + 1) % 5;
      int behind = (i + 4) % 5;
      int twoBehind = (i + 3) % 5;
      next[i] += dt * ((x[ahead] - x[twoBehind]) * x[behind] - x[i] + x[5]);
      if (jacobian != null) {
        jacobian[i][ahead] = dt * x[behind];
        jacobian[i][twoBehind] = -dt * x[behind];
        jacobian[i][behind] = dt * (x[ahead] - x[twoBehind]);
        jacobian[i][5] = dt;
      }
    }
    return next;
  }

  static Operator variable(int index) {
    return (state, gradient) -> {
      if (gradient != null) {
        Arrays.fill(gradient, 0);
        gradient[index] = 1;
      }
      return state[index];
    };
  }

  /** Noisy readings of some variables at times 1 to {@code last}. */
  static List<Measurement> measure(
      Dynamics dynamics, double[] start, int last, IntPredicate which, double sd, double outlier) {
    RandomStream random = RandomStream.of(5);
    List<Measurement> measurements = new ArrayList<>();
    double[] state = start;
    for (int time = 1; time <= last; time++) {
      state = dynamics.step(time - 1, state, null);
      for (int i = 0; i < state.length; i++) {
        if (which.test(i)) {
          double value = state[i] + sd * random.normal();
          measurements.add(new Measurement(time, i, variable(i), value, sd, outlier));
        }
      }
    }
    return measurements;
  }

  static double[] filled(int size, double value) {
    double[] values = new double[size];
    Arrays.fill(values, value);
    return values;
  }

  static void assertJacobianMatchesDifferences(Cost cost, double[] x) {
    Jacobian jacobian = new Jacobian();
    cost.residuals(x, jacobian);
    for (int i = 0; i < x.length; i++) {
      double[] unit = new double[x.length];
      double[] up = x.clone();
      double[] down = x.clone();
      unit[i] = 1;
      up[i] += 1e-6;
      down[i] -= 1e-6;
      double[] above = cost.residuals(up, null);
      double[] below = cost.residuals(down, null);
      Arrays.setAll(above, row -> (above[row] - below[row]) / 2e-6);
      assertThat(jacobian.times(unit)).containsExactly(above, within(1e-6));
    }
  }
}
