package org.rtstream.assimilation.variational;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class GaussNewtonTest {
  private static final double[] START = {-1.2, 1};

  /** Rosenbrock's valley, with its minimum at (1, 1). */
  private static Cost valley(double steepness) {
    return (x, jacobian) -> {
      if (jacobian != null) {
        jacobian.put(0, -2 * steepness * x[0]);
        jacobian.put(1, steepness);
        jacobian.endRow();
        jacobian.put(0, -1);
        jacobian.endRow();
      }
      return new double[] {steepness * (x[1] - x[0] * x[0]), 1 - x[0]};
    };
  }

  private static double[] minimise(Cost cost, Bounds bounds, int steps) {
    return new GaussNewton(new int[2], new double[] {1, 1})
        .minimise(cost, START, bounds, steps, 1e-14)
        .x();
  }

  @Test
  void minimise_narrowCurvedValley_takesFewSteps() {
    assertThat(minimise(valley(1e4), Bounds.none(2), 10))
        .containsExactly(new double[] {1, 1}, within(1e-6));
  }

  @Test
  void minimise_minimumOutOfBounds_endsOnTheBound() {
    Bounds bounds = Bounds.none(2);
    bounds.upper()[0] = 0.5;
    assertThat(minimise(valley(10), bounds, 100))
        .containsExactly(new double[] {0.5, 0.25}, within(1e-6));
  }
}
