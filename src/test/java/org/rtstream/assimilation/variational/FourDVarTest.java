package org.rtstream.assimilation.variational;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rtstream.assimilation.variational.Systems.GAUSSIAN;
import static org.rtstream.assimilation.variational.Systems.filled;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.variational.SlidingWindow.Covariances;

class FourDVarTest {
  /** A level, and the slope that it follows. */
  private static final Dynamics RAMP =
      Systems.linear(new SimpleMatrix(new double[][] {{1, 1}, {0, 1}}));

  private static final Gaussian VAGUE = Gaussian.independent(new double[2], filled(2, 100));

  @Property(tries = 20, seed = "1")
  void solve_linearSystem_equalsTheKalmanFormula(@ForAll long seed) {
    RandomStream random = RandomStream.of(seed);
    SimpleMatrix m = new SimpleMatrix(3, 3, true, random.normals(9)).scale(0.5);
    SimpleMatrix root = new SimpleMatrix(3, 3, true, random.normals(9));
    SimpleMatrix b = root.mult(root.transpose()).plus(SimpleMatrix.identity(3));
    SimpleMatrix mean = new SimpleMatrix(random.normals(3));
    Dynamics dynamics = Systems.linear(m);
    var measurements = Systems.measure(dynamics, random.normals(3), 5, i -> i == 0, 0.3, GAUSSIAN);
    SimpleMatrix h = new SimpleMatrix(5, 3);
    SimpleMatrix power = m;
    for (int row = 0; row < 5; row++, power = m.mult(power)) {
      h.insertIntoThis(row, 0, power.getRow(0));
    }
    var y = new SimpleMatrix(measurements.stream().mapToDouble(Measurement::value).toArray());
    var spread = h.mult(b).mult(h.transpose()).plus(SimpleMatrix.identity(5).scale(0.09));
    SimpleMatrix gain = b.mult(h.transpose()).mult(spread.invert());

    Gaussian state =
        new FourDVar(dynamics, 0, new Gaussian(mean.getDDRM().data, b.toArray2()), measurements)
            .solve(Bounds.none(3), List.of(new int[] {0}), true)
            .state();

    assertThat(state.mean())
        .containsExactly(mean.plus(gain.mult(y.minus(h.mult(mean)))).getDDRM().data, within(1e-6));
    assertThat(new SimpleMatrix(state.covariance()).getDDRM().data)
        .containsExactly(b.minus(gain.mult(h).mult(b)).getDDRM().data, within(1e-7));
  }

  @Test
  void residuals_nonlinearSystemAndRobustLoss_matchFiniteDifferences() {
    double[] truth = {1, 5, -2, 3, 0, 8};
    var measurements = Systems.measure(Systems::lorenz, truth, 12, i -> i < 2, 0.5, 2);
    var problem =
        new FourDVar(Systems::lorenz, 0, Gaussian.independent(truth, filled(6, 2)), measurements);
    Systems.assertJacobianMatchesDifferences(problem::residuals, new double[] {3, 2, 1, 0, -1, 7});
  }

  @Test
  void solve_oneStageAlone_leavesTheOtherVariables() {
    var measurements = Systems.measure(RAMP, new double[] {2, 1}, 5, i -> i == 0, 1e-4, GAUSSIAN);
    var solution =
        new FourDVar(RAMP, 0, VAGUE, measurements)
            .solve(Bounds.none(2), List.of(new int[] {0}), false);
    assertThat(solution.state().mean()).containsExactly(new double[] {5, 0}, within(1e-3));
  }

  @Test
  void solve_wildReading_hardlyMovesTheAnswer() {
    var measurements = Systems.measure(RAMP, new double[] {2, 1}, 20, i -> i == 0, 0.1, 2);
    measurements.set(19, new Measurement(20, 0, Systems.variable(0), 500, 0.1, 2));
    var solution =
        new FourDVar(RAMP, 0, VAGUE, measurements).solve(Bounds.none(2), List.of(), true);
    assertThat(solution.state().mean()[1]).isCloseTo(1, within(0.02));
  }

  @Test
  void slidingWindow_slopeChanges_followsItAndNeverLooksAhead() {
    List<Measurement> measurements = new ArrayList<>();
    for (int time = 1; time <= 60; time++) {
      double level = 30 - Math.abs(time - 30);
      measurements.add(new Measurement(time, 0, Systems.variable(0), level, 0.1, GAUSSIAN));
    }
    var sliding = new SlidingWindow(RAMP, Bounds.none(2), 8, filled(2, 1), List.of(), true);
    for (Covariances covariances : Covariances.values()) {
      var windows = sliding.run(VAGUE, measurements, 60, covariances, 1);
      var early = sliding.run(VAGUE, measurements.subList(0, 35), 35, covariances, 1);

      assertThat(windows.get(22).state().mean()[1]).isCloseTo(1, within(1e-3));
      assertThat(windows.get(52).meanAt(RAMP, 61))
          .containsExactly(new double[] {-1, -1}, within(1e-3));
      assertThat(early.get(27).state().mean()).isEqualTo(windows.get(27).state().mean());
    }
  }

  @Test
  void hybrid_errorsStatedTooSmall_learnsTheirSize() {
    var series =
        Systems.measure(RAMP, new double[] {2, 1}, 4000, i -> i == 0, 3, GAUSSIAN).stream()
            .map(measurement -> measurement.withSd(1))
            .toList();
    assertThat(Hybrid.errorFactor(series)).isCloseTo(Math.sqrt((1 + 9) / 2.0), within(0.15));
  }

  @Test
  void hybrid_variablesThatMovedTogether_areCorrelated() {
    List<double[]> past = new ArrayList<>();
    for (int time = 0; time < 28; time++) {
      past.add(new double[] {time, -2 * time});
    }
    Gaussian fixed = Gaussian.independent(new double[2], filled(2, 1));
    Gaussian hybrid = Hybrid.background(fixed, past, RandomStream.of(1));

    // The group means are 4 apart, and seven of them have a variance of 74.7.
    assertThat(hybrid.covariance()[0][1]).isCloseTo(-74.7, within(12.0));
    assertThat(hybrid.root()[1][1]).isPositive();
  }
}
