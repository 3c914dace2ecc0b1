package org.rtstream.model.renewal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Delay;

class RenewalMathsTest {
  @Property(tries = 50, seed = "1")
  void theCountsLaw_isTheNegativeBinomial(
      @ForAll @IntRange(max = 300) int count,
      @ForAll @IntRange(min = 1, max = 200) int size,
      @ForAll @DoubleRange(min = 0.1, max = 200) double mean) {
    assertThat(CountNoise.logProbability(count, mean, 1.0 / size))
        .isCloseTo(
            PascalDistribution.of(size, size / (size + mean)).logProbability(count), within(1e-7));
  }

  @Property(tries = 50, seed = "2")
  void thePosterior_equalsAFineSum(
      @ForAll @IntRange(max = 400) int count,
      @ForAll @DoubleRange(min = -1, max = 1) double offset,
      @ForAll @DoubleRange(min = 0.05, max = 0.8) double sd) {
    double prior = Math.log(count + 1) + offset * sd;
    double[] sure = new double[new CountNoise().scores().length];
    Arrays.fill(sure, -200);
    sure[6] = 0;
    CountNoise noise = new CountNoise(sure);
    double dispersion = noise.dispersion();
    double[] moments = new double[3];
    for (double z = -8; z < 8; z += 0.002) {
      double weight =
          Math.exp(
              CountNoise.logProbability(count, Math.exp(prior + sd * z), dispersion) - z * z / 2);
      moments[0] += weight;
      moments[1] += weight * z;
      moments[2] += weight * z * z;
    }
    double mean = moments[1] / moments[0];
    double variance = sd * sd * (moments[2] / moments[0] - mean * mean);
    var posterior = noise.observe(count, prior, sd * sd, 1, 0, 1e-12);
    assertThat(posterior.mean()).isCloseTo(prior + sd * mean, within(0.02 * Math.sqrt(variance)));
    assertThat(posterior.variance()).isCloseTo(variance, withinPercentage(3));
  }

  @Property(tries = 10, seed = "3")
  void theNoiseLevel_isLearned(@ForAll @DoubleRange(min = 0.06, max = 0.6) double truth) {
    RandomStream random = RandomStream.of(7);
    CountNoise noise = new CountNoise();
    double sum = 0;
    for (int day = 0; day < 600; day++) {
      double count = random.negativeBinomial(5000, 1 / (truth * truth));
      noise.observe(count, Math.log(5000), 1e-6, 1, 0, 0.03);
      sum += day < 100 ? 0 : Math.sqrt(noise.dispersion()) / 500;
    }
    assertThat(sum).isCloseTo(truth, withinPercentage(15));
  }

  @Property(tries = 30, seed = "4")
  void theGrowthRate_meetsTheGammasClosedForm(@ForAll @DoubleRange(min = 0.4, max = 4) double r) {
    double closed = (Math.pow(r, 1 / 16.0) - 1) * 16 / 12;
    assertThat(new Generation(Delay.gamma(12, 3, 1)).growthRate(Math.log(r)))
        .isCloseTo(closed, within(3e-4));
  }

  @Example
  void theFastExponential_isWithinItsStatedError() {
    double[] logs = {7, 6, 8, 2, 12};
    double[] fast = new double[logs.length];
    Kernels.exp(logs, fast);
    for (int i = 0; i < logs.length; i++) {
      assertThat(fast[i] / Math.exp(logs[i])).isCloseTo(1, within(i < 3 ? 2e-7 : 6e-4));
    }
  }

  @Property(tries = 50, seed = "5")
  void theFastLog_isCloseAtAnySpread(@ForAll @DoubleRange(min = 0, max = 4) double sd) {
    double[] logs = new OrthogonalDraws(RandomStream.of(5), 96).next(3, sd);
    double[] fast = Arrays.stream(logs).map(Math::exp).toArray();
    Kernels.log(fast);
    assertThat(fast).containsExactly(logs, within(1e-7));
  }

  @Example
  void draws_areStandardAndUncorrelated() {
    double[] leading = RandomStream.of(1).normals(40);
    Noise noise = new Noise(RandomStream.of(2), 40, leading);
    List<double[]> daily = Stream.generate(noise::draw).limit(10).toList();
    assertThat(daily).allMatch(draw -> Math.abs(Vectors.dot(draw, leading)) < 1e-9);
    assertWhite(daily);
    OrthogonalDraws draws = new OrthogonalDraws(RandomStream.of(3), 40);
    assertWhite(Stream.generate(() -> draws.next(0, 1)).limit(39).toList());
  }

  @Example
  void heavyTails_flattenASmallChange_andSharpenALargeOne() {
    assertThat(weighed(0.05)).isLessThan(0.05).isPositive();
    assertThat(weighed(-0.35)).isLessThan(-0.35);
  }

  private static double weighed(double mean) {
    double[] change = new OrthogonalDraws(RandomStream.of(4), 100).next(mean, 0.05);
    HeavyTails.weigh(change.clone(), List.of(change));
    return Vectors.mean(change);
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
