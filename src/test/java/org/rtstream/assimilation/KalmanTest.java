package org.rtstream.assimilation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Both filters and both inflations against the exact Kalman filter, on linear systems. */
class KalmanTest {
  private static final double ROUNDING = 1e-8;
  private static final int CYCLES = 12;

  /** With 40,000 members a mean or a covariance of about 1 is off by about 0.007. */
  private static final double SAMPLING = 0.03;

  /** x ← M x, observed as H x with independent errors of unequal size. */
  private record Linear(SimpleMatrix dynamics, SimpleMatrix operator, double[] variances) {
    static Linear of(int variables, int observations, RandomStream random) {
      SimpleMatrix turn = new SimpleMatrix(LinearGaussian.normals(variables, variables, random));
      double[] variances = new double[observations];
      Arrays.setAll(variances, i -> 0.5 + 2 * random.uniform());
      return new Linear(
          turn.svd().getU(),
          new SimpleMatrix(LinearGaussian.normals(observations, variables, random)),
          variances);
    }

    double[][] predict(Ensemble ensemble) {
      return operator.mult(LinearGaussian.matrix(ensemble)).toArray2();
    }

    LinearGaussian given(LinearGaussian prior, double[] observed) {
      return prior.given(operator, observed, SimpleMatrix.diag(variances));
    }

    /** The largest distance from the Kalman filter that starts with the ensemble's moments. */
    double error(Analysis analysis, int members, double factor, double share) {
      RandomStream random = RandomStream.of(members);
      Ensemble ensemble =
          new Ensemble(LinearGaussian.normals(dynamics.getNumRows(), members, random));
      LinearGaussian exact = LinearGaussian.of(ensemble);
      double error = 0;
      for (int cycle = 0; cycle < CYCLES; cycle++) {
        double[] observed = random.normals(variances.length);
        ensemble = new Ensemble(dynamics.mult(LinearGaussian.matrix(ensemble)).toArray2());
        analysis.assimilate(ensemble, predict(ensemble), observed, variances, random);
        ensemble.inflate(factor);
        AdditiveInflation.apply(ensemble, share, random);

        exact = given(exact.moved(dynamics), observed);
        double growth = factor * factor * (1 + share);
        exact = new LinearGaussian(exact.mean(), exact.covariance().scale(growth));
        error = Math.max(error, exact.distance(LinearGaussian.of(ensemble)));
      }
      return error;
    }
  }

  @Property(tries = 60, seed = "1")
  void etkf_isTheKalmanFilterWithAnyMembersAndInflation(
      @ForAll @IntRange(min = 1, max = 8) int variables,
      @ForAll @IntRange(min = 1, max = 10) int observations,
      @ForAll @IntRange(min = 2, max = 40) int members,
      @ForAll @DoubleRange(min = 1, max = 1.3) double factor) {
    Linear system = Linear.of(variables, observations, RandomStream.of(variables, observations));
    assertThat(system.error(new Etkf(), members, factor, 0)).isLessThan(ROUNDING);
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "1.1, 0", "1, 0.2", "1.05, 0.1"})
  void bothFilters_areTheKalmanFilterToSamplingError(double factor, double share) {
    Linear system = Linear.of(3, 2, RandomStream.of(2));
    assertThat(system.error(new Enkf(), 40_000, factor, share)).isLessThan(SAMPLING);
    assertThat(system.error(new Etkf(), 40_000, factor, share)).isLessThan(SAMPLING);
  }

  @Property(tries = 30, seed = "2")
  void enkf_movesTheMeanExactly(
      @ForAll @IntRange(min = 1, max = 10) int observations,
      @ForAll @IntRange(min = 2, max = 40) int members) {
    RandomStream random = RandomStream.of(observations, members);
    Linear system = Linear.of(4, observations, random);
    Ensemble ensemble = new Ensemble(LinearGaussian.normals(4, members, random));
    double[] observed = random.normals(observations);
    SimpleMatrix exact = system.given(LinearGaussian.of(ensemble), observed).mean();
    new Enkf().assimilate(ensemble, system.predict(ensemble), observed, system.variances(), random);
    assertThat(LinearGaussian.of(ensemble).mean().minus(exact).elementMaxAbs())
        .isLessThan(ROUNDING);
  }

  /** Any square root has the right covariance; only the symmetric one is X T with T = Tᵀ. */
  @Test
  void etkf_takesTheSymmetricSquareRoot() {
    RandomStream random = RandomStream.of(3);
    Ensemble weights = new Ensemble(SimpleMatrix.identity(6).toArray2());
    double[][] predicted = LinearGaussian.normals(3, 6, random);
    double[] noSurprise = Arrays.stream(predicted).mapToDouble(Vectors::mean).toArray();
    new Etkf().assimilate(weights, predicted, noSurprise, new double[] {1, 2, 3}, random);
    SimpleMatrix transform = LinearGaussian.matrix(weights);
    assertThat(transform.minus(transform.transpose()).elementMaxAbs()).isLessThan(ROUNDING);
    assertThat(transform.eig().getEigenvalues()).allMatch(value -> value.real > 0);
  }

  @Test
  void additiveInflation_keepsTheMeanEvenOfASingularEnsemble() {
    RandomStream random = RandomStream.of(4);
    Ensemble ensemble = new Ensemble(LinearGaussian.normals(9, 4, random));
    SimpleMatrix before = LinearGaussian.of(ensemble).mean();
    AdditiveInflation.apply(ensemble, 0.5, random);
    assertThat(LinearGaussian.of(ensemble).mean().minus(before).elementMaxAbs())
        .isLessThan(ROUNDING);
  }
}
