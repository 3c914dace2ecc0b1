package org.rtstream.assimilation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.assimilation.Esmda.Inverse;
import org.rtstream.assimilation.Esmda.Observations;

class EsmdaTest {
  private static final double ROUNDING = 1e-6;

  /** y = H x, observed with errors that are correlated in time. */
  private record Problem(SimpleMatrix operator, Observations observations, Ensemble prior) {
    static Problem of(int unknowns, int count, int members, long seed) {
      RandomStream random = RandomStream.of(seed);
      double[] sd = IntStream.range(0, count).mapToDouble(i -> 0.5 + random.uniform()).toArray();
      return new Problem(
          new SimpleMatrix(LinearGaussian.normals(count, unknowns, random)),
          new Observations(
              random.normals(count), sd, TimeCorrelation.matrix(days(count), new int[count], 1.2)),
          new Ensemble(LinearGaussian.normals(unknowns, members, random)));
    }

    void predict(double[][] unknowns, double[][] predicted) {
      Tiles.paste(operator.mult(new SimpleMatrix(unknowns)).toArray2(), predicted, 0);
    }

    Ensemble solve(Esmda esmda) {
      Ensemble ensemble = prior.copy();
      esmda.fit(ensemble, this::predict, observations, 1);
      return ensemble;
    }

    SimpleMatrix errors() {
      SimpleMatrix sd = SimpleMatrix.diag(observations.sd());
      return sd.mult(new SimpleMatrix(observations.correlation())).mult(sd);
    }

    double error(Esmda esmda) {
      return LinearGaussian.of(solve(esmda))
          .distance(LinearGaussian.of(prior).given(operator, observations.values(), errors()));
    }
  }

  private static double[] days(int count) {
    return IntStream.range(0, count).asDoubleStream().toArray();
  }

  @Property(tries = 40, seed = "1")
  void squareRoot_givesTheExactPosteriorForAnySchedule(
      @ForAll @IntRange(min = 1, max = 40) int unknowns,
      @ForAll @IntRange(min = 1, max = 70) int count,
      @ForAll @IntRange(min = 3, max = 90) int members,
      @ForAll @IntRange(min = 1, max = 9) int steps) {
    Problem problem = Problem.of(unknowns, count, members, steps);
    assertThat(problem.error(Esmda.equal(steps).squareRoot())).isLessThan(ROUNDING);
    assertThat(problem.error(Esmda.geometric(steps, 500).squareRoot())).isLessThan(ROUNDING);
    assertThat(problem.error(Esmda.equal(steps).squareRoot().inverse(Inverse.EIGEN, 1)))
        .isLessThan(ROUNDING);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 16})
  void perturbedObservations_giveTheExactPosteriorToSamplingError(int steps) {
    Problem problem = Problem.of(5, 4, 20_000, 2);
    for (Inverse inverse : Inverse.values()) {
      assertThat(problem.error(Esmda.equal(steps).inverse(inverse, 1))).isLessThan(0.02);
    }
  }

  @Test
  void subspace_usesOnlyTheLeadingDirections() {
    // The second unknown holds 1% of the predicted variance.
    Problem problem =
        new Problem(
            SimpleMatrix.diag(10, 1),
            new Observations(new double[] {10, 1}, new double[] {1, 1}, null),
            new Ensemble(new double[][] {{1, 1, -1, -1}, {1, -1, 1, -1}}));
    Ensemble truncated = problem.solve(Esmda.equal(1).inverse(Inverse.SUBSPACE, 0.98));
    Ensemble whole = problem.solve(Esmda.equal(1).inverse(Inverse.SUBSPACE, 0.995));
    assertThat(truncated.mean(0)).isCloseTo(400 / 403.0, within(ROUNDING));
    assertThat(truncated.mean(1)).isCloseTo(0, within(ROUNDING));
    assertThat(whole.mean(1)).isCloseTo(4 / 7.0, within(ROUNDING));
  }

  @Test
  void geometric_startsAtTheFirstInflationAndAddsUpToOneAssimilation() {
    double[] inflations = Esmda.geometric(8, 3000).inflations();
    assertThat(inflations[0]).isCloseTo(3000, within(ROUNDING));
    assertThat(Arrays.stream(inflations).map(a -> 1 / a).sum()).isCloseTo(1, within(1e-12));
    assertThat(Esmda.equal(3).inflations()).containsExactly(3, 3, 3);
  }

  @Test
  void digits_doNotDependOnTheNumberOfThreads() throws Exception {
    Problem problem = Problem.of(40, 70, 1300, 3);
    Esmda esmda = Esmda.equal(3).inverse(Inverse.SUBSPACE, 0.99);
    byte[] expected = problem.solve(esmda).toBytes();
    for (int threads : new int[] {1, 5}) {
      ForkJoinPool pool = new ForkJoinPool(threads);
      assertThat(pool.submit(() -> problem.solve(esmda).toBytes()).get()).isEqualTo(expected);
      pool.shutdown();
    }
  }

  @Test
  void bounds_holdForEveryMember() {
    Esmda esmda = Esmda.equal(4).bounds(new double[] {0.1, -9}, new double[] {0.2, 9});
    assertThat(Arrays.stream(Problem.of(2, 3, 100, 4).solve(esmda).row(0)))
        .allMatch(x -> x >= 0.1 && x <= 0.2);
  }

  @Test
  void failedMembers_areReplacedUnlessMostFail() {
    Observations two = new Observations(new double[] {2}, new double[] {0.05}, null);
    Esmda.Forward root = (x, y) -> Arrays.setAll(y[0], j -> Math.sqrt(x[0][j] + 2));
    Ensemble ensemble = new Ensemble(LinearGaussian.normals(1, 500, RandomStream.of(5)));
    assertThat(Esmda.equal(8).fit(ensemble, root, two, 1)).isPositive();
    assertThat(ensemble.mean(0)).isCloseTo(1.93, within(0.1));

    Vectors.shift(ensemble.row(0), -10);
    assertThatThrownBy(() -> Esmda.equal(8).fit(ensemble, root, two, 1))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void sample_hasTheStatedCorrelationEvenWhereTheMatrixIsSingular() {
    int[] series = IntStream.range(0, 120).map(day -> day / 100).toArray();
    double[][] draws =
        TimeCorrelation.sample(
            TimeCorrelation.matrix(days(120), series, 14), 10_000, RandomStream.of(6));
    assertThat(Vectors.variance(draws[90])).isCloseTo(1, within(0.05));
    assertThat(Vectors.dot(draws[76], draws[90]) / 10_000).isCloseTo(Math.exp(-1), within(0.04));
    assertThat(Vectors.dot(draws[99], draws[100]) / 10_000).isCloseTo(0, within(0.04));
  }
}
