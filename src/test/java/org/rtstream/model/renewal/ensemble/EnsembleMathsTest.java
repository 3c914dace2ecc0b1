package org.rtstream.model.renewal.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.rtstream.assimilation.Etkf;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Summary;

class EnsembleMathsTest {
  @Example
  void draws_areStandardAndUncorrelated() {
    Variable leading = new Variable(0, Vectors.anomalies(RandomStream.of(1).normals(40)));
    OrthogonalNoise guarded = new OrthogonalNoise(2, 40, 0, 0, List.of(leading));
    assertThat(Stream.generate(guarded::draw).limit(50))
        .allMatch(draw -> Math.abs(Vectors.dot(draw, leading.anomalies())) < 1e-9);
    assertWhite(
        Stream.generate(new OrthogonalNoise(2, 40, 0, 7, List.of())::draw).limit(39).toList());
    OrthogonalDraws draws = new OrthogonalDraws(RandomStream.of(3), 40);
    assertWhite(Stream.generate(() -> draws.next(0, 1)).limit(39).toList());
  }

  @Property(tries = 30, seed = "1")
  void aPseudoObservation_givesThePosteriorAskedFor_andMovesOthersByRegression(
      @ForAll @DoubleRange(min = -2, max = 2) double mean,
      @ForAll @DoubleRange(min = 0.01, max = 0.99) double variance) {
    OrthogonalNoise noise = new OrthogonalNoise(1, 20, 0, 0, List.of());
    Variable eta = noise.normal(0, 1, 20);
    Variable other = noise.normal(5, 2, 20);
    other.add(3, eta);
    PseudoObservation.between(0, 1, mean, variance)
        .update(eta, new Etkf(), RandomStream.of(1))
        .applyTo(other, other.copy(), eta.copy(), eta.copy(), eta);
    assertThat(new double[] {eta.mean(), eta.variance(), other.mean(), other.variance()})
        .containsExactly(
            new double[] {mean, variance, 5 + 3 * mean, 4 + 9 * variance}, within(1e-9));
  }

  @Property(tries = 50, seed = "2")
  void aMixturesQuantiles_invertItsExactDistribution(
      @ForAll @DoubleRange(min = 0.01, max = 0.99) double weight,
      @ForAll @DoubleRange(min = -3, max = 3) double apart,
      @ForAll @DoubleRange(min = 0.02, max = 1) double sd) {
    NormalMixture mixture = new NormalMixture(2);
    mixture.add(weight, 0, 0.01);
    mixture.add(1 - weight, apart, sd * sd);
    Summary found = mixture.summaryOfExp();
    Map.of(0.025, found.q025(), 0.25, found.q25(), 0.5, found.q50(), 0.95, found.q95())
        .forEach(
            (level, value) ->
                assertThat(
                        weight * Summary.normalCdf(Math.log(value) / 0.1)
                            + (1 - weight) * Summary.normalCdf((Math.log(value) - apart) / sd))
                    .isCloseTo(level, within(1e-4)));
    assertThat(found.mean())
        .isCloseTo(
            weight * Math.exp(0.005) + (1 - weight) * Math.exp(apart + sd * sd / 2),
            withinPercentage(1e-6));
  }

  private static void assertWhite(List<double[]> rows) {
    for (double[] row : rows) {
      assertThat(Vectors.mean(row)).isCloseTo(0, within(1e-9));
      for (double[] other : rows) {
        assertThat(Vectors.dot(row, other) / (row.length - 1))
            .isCloseTo(row == other ? 1 : 0, within(1e-9));
      }
    }
  }
}
