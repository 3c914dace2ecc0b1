package org.rtstream.model.renewal.observation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.model.Summary;
import org.rtstream.model.Track;

/** The updates against a brute-force sum over η, with the library's distributions. */
class MeasurementLikelihoodTest {
  private static final TDistribution T = TDistribution.of(4);
  private static final Likelihood POSITIVITY = new BetaBinomialLikelihood();

  @Test
  void exactValues_areStudentT() {
    Random random = new Random(1);
    for (int trial = 0; trial < 40; trial++) {
      double scale = Math.exp(-3 + 3 * random.nextDouble());
      double variance = Math.exp(-6 + 6 * random.nextDouble());
      double log = 3 * random.nextGaussian() * Math.hypot(scale, Math.sqrt(variance));
      agrees(
          StudentTLikelihood.OF_LOG.update(
              between(Math.exp(log), Math.exp(log), 1), 0, variance, scale * scale),
          0,
          variance,
          eta -> T.density((log - eta) / scale) / scale);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 1, 20})
  void nonDetect_isTheMassUnderItsLimit(double limit) {
    agrees(
        StudentTLikelihood.OF_LOG.update(between(0, limit, 1), 0, 0.3, 0.16),
        0,
        0.3,
        eta -> T.cumulativeProbability((Math.log(limit) - eta) / 0.4));
  }

  @Test
  void weeklyPercentage_isTheMassOfItsRoundingInTheMeanOdds() {
    DoubleUnaryOperator logit = percent -> Math.log(7 * percent / (100 - percent));
    agrees(
        StudentTLikelihood.OF_LOG_ODDS.update(between(15, 25, 7), 0, 0.2, 0.04),
        0,
        0.2,
        eta ->
            T.probability(
                (logit.applyAsDouble(15) - eta) / 0.2, (logit.applyAsDouble(25) - eta) / 0.2));
    assertThat(StudentTLikelihood.OF_LOG_ODDS.expected(between(15, 25, 7), logit.applyAsDouble(20)))
        .isCloseTo(20, within(1e-9));
  }

  @Test
  void betaBinomial_isABinomialMixedOverABeta() {
    BetaDistribution beta = BetaDistribution.of((1 + 0.25) / 0.1, (1 + 4) / 0.1);
    double mixed =
        IntStream.range(0, 2000)
            .mapToDouble(i -> (i + 0.5) / 2000)
            .map(p -> beta.density(p) * BinomialDistribution.of(40, p).probability(11))
            .average()
            .orElseThrow();
    assertThat(Math.exp(BetaBinomialLikelihood.logProbability(11, 40, Math.log(0.25), 0.1)))
        .isCloseTo(mixed, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource({
    "0,10,-8,1",
    "0,500,-1,0.3",
    "3,3,0,1",
    "11,40,-2,0.05",
    "9000,100000,0,0.01",
    "1,2,3,2"
  })
  void positives_updateAsTheirExactPosterior(
      double positives, double tests, double mean, double variance) {
    agrees(
        POSITIVITY.update(outOf(positives, tests), mean, variance, 0.02),
        mean,
        variance,
        eta -> Math.exp(BetaBinomialLikelihood.logProbability(positives, tests, eta, 0.02)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {20, 5000})
  void drawnPositives_haveTheBetaBinomialsMoments(double tests) {
    RandomStream random = RandomStream.of(1);
    Summary drawn =
        Summary.of(
            IntStream.range(0, 20_000)
                .mapToDouble(i -> POSITIVITY.draw(outOf(1, tests), Math.log(0.25), 0.1, random))
                .toArray());
    double size = (1.25 + 5) / 0.1;
    assertThat(drawn.mean() / (0.2 * tests)).isCloseTo(1, within(0.02));
    assertThat(drawn.sd() / Math.sqrt(tests * 0.2 * 0.8 * (size + tests) / (size + 1)))
        .isCloseTo(1, within(0.03));
  }

  private static void agrees(
      Likelihood.Posterior found, double mean, double variance, DoubleUnaryOperator likelihood) {
    double total = 0;
    double first = 0;
    double second = 0;
    for (int i = -6000; i <= 6000; i++) {
      double z = i / 250.0;
      double weight =
          Math.exp(-z * z / 2)
              / Math.sqrt(2 * Math.PI)
              / 250
              * likelihood.applyAsDouble(mean + z * Math.sqrt(variance));
      total += weight;
      first += weight * z;
      second += weight * z * z;
    }
    double move = first / total;
    assertThat(found.logEvidence()).isCloseTo(Math.log(total), within(0.01));
    assertThat((found.mean() - mean) / Math.sqrt(variance)).isCloseTo(move, within(0.02));
    assertThat(found.variance() / variance / (second / total - move * move))
        .isCloseTo(1, within(0.03));
  }

  private static Report between(double lower, double upper, int days) {
    Track track =
        Track.measured(
            "wastewater",
            "all",
            new double[] {lower},
            new int[] {days},
            new Track.Intervals(new double[] {lower}, new double[] {upper}),
            new double[0]);
    return new Report(lower, Report.whole(days, 1), track, 0);
  }

  private static Report outOf(double positives, double tests) {
    return new Report(
        positives,
        Report.whole(1, 1),
        Track.measured(
            "positives",
            "all",
            new double[] {positives},
            new int[] {1},
            null,
            new double[] {tests}),
        0);
  }
}
