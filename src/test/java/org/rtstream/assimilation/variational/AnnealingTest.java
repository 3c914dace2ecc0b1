package org.rtstream.assimilation.variational;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rtstream.assimilation.variational.Systems.GAUSSIAN;
import static org.rtstream.assimilation.variational.Systems.filled;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;

class AnnealingTest {
  private static final double[] TRUTH = {1, 5, -2, 3, 0, 8};
  private static final Annealing SCHEDULE = new Annealing(0.01, 2, 32);

  private static PathProblem lorenz(int times, double[] driftSds, double outlierSds) {
    var measurements =
        Systems.measure(Systems::lorenz, TRUTH, times - 1, i -> i < 2 || i == 3, 0.2, outlierSds);
    return new PathProblem(
        Systems::lorenz,
        times,
        new double[6],
        filled(6, 10),
        driftSds,
        Bounds.none(6),
        measurements);
  }

  private static Annealing.Result run(Annealing schedule, PathProblem problem, int starts) {
    return schedule.run(
        problem,
        starts,
        start -> {
          RandomStream random = RandomStream.of(3, start);
          double[][] guess = new double[problem.times()][];
          Arrays.setAll(guess, time -> random.normals(problem.priorMean().length));
          Arrays.stream(guess).forEach(state -> Vectors.scale(state, 3));
          return guess;
        });
  }

  @Test
  void action_derivatives_matchFiniteDifferences() {
    Action action = new Action(lorenz(5, new double[] {0, 0, 0, 0, 0.1}, 2), 30);
    Systems.assertJacobianMatchesDifferences(action, RandomStream.of(1).normals(26));
  }

  @Test
  void run_chaosSeenAtThreeSitesOfFive_findsTheForcingOnAPlateau() {
    var result = run(SCHEDULE, lorenz(150, new double[5], GAUSSIAN), 4);

    Gaussian first = result.states().get(0);
    assertThat(result.best().plateau()).isTrue();
    assertThat(result.starts())
        .allSatisfy(start -> assertThat(start.cost()).isCloseTo(result.best().cost(), within(0.1)));
    assertThat(result.best().misfit()).isBetween(0.8, 1.2);
    assertThat(first.sd(5)).isLessThan(0.1);
    assertThat(first.mean()[5]).isCloseTo(8, within(3 * first.sd(5)));
  }

  @Test
  void run_stoppedWhileTheCostStillClimbs_hasNoPlateau() {
    var result = run(new Annealing(0.01, 2, 12), lorenz(60, new double[5], GAUSSIAN), 1);
    assertThat(result.best().plateau()).isFalse();
  }

  @Test
  void run_linearSystem_endsAtStrongConstraintFourDVar() {
    Dynamics dynamics = Systems.linear(new SimpleMatrix(new double[][] {{0.8, 1}, {0, 1}}));
    var measurements = Systems.measure(dynamics, new double[] {9, 1}, 9, i -> i == 0, 1, GAUSSIAN);
    double[] sds = {3, 2};
    Gaussian expected =
        new FourDVar(dynamics, 0, Gaussian.independent(new double[2], sds), measurements)
            .solve(Bounds.none(2), List.of(), true)
            .state()
            .stepped(dynamics, 0);

    var problem =
        new PathProblem(
            dynamics, 10, new double[2], sds, new double[1], Bounds.none(2), measurements);
    Gaussian found = run(SCHEDULE, problem, 1).states().get(1);

    assertThat(found.mean()).containsExactly(expected.mean(), within(1e-5));
    assertThat(found.covariance()[0]).containsExactly(expected.covariance()[0], within(1e-5));
  }

  @Test
  void run_anyNumberOfThreads_givesTheSameDigits() throws Exception {
    PathProblem problem = lorenz(30, new double[5], 3);
    ForkJoinPool one = new ForkJoinPool(1);
    var alone = one.submit(() -> run(SCHEDULE, problem, 4)).get();
    one.shutdown();
    assertThat(run(SCHEDULE, problem, 4)).usingRecursiveComparison().isEqualTo(alone);
  }
}
