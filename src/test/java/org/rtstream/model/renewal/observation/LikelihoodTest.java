package org.rtstream.model.renewal.observation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.model.Track;

class LikelihoodTest {
  private final Likelihood counts = new NegativeBinomialLikelihood();

  @Property(tries = 50, seed = "1")
  void theCountsLaw_isTheNegativeBinomial(
      @ForAll @IntRange(max = 300) int count,
      @ForAll @IntRange(min = 1, max = 200) int size,
      @ForAll @DoubleRange(min = 0.1, max = 200) double mean) {
    assertThat(NegativeBinomialLikelihood.logProbability(count, mean, 1.0 / size))
        .isCloseTo(
            PascalDistribution.of(size, size / (size + mean)).logProbability(count), within(1e-7));
  }

  @Property(tries = 50, seed = "2")
  void thePosteriorAndTheEvidence_equalAFineSum(
      @ForAll @IntRange(max = 400) int count,
      @ForAll @DoubleRange(min = -1, max = 1) double offset,
      @ForAll @DoubleRange(min = 0.05, max = 0.8) double sd) {
    double prior = Math.log(count + 1) + offset * sd;
    double overdispersion = 0.0285;
    double[] moments = new double[3];
    for (double z = -8; z < 8; z += 0.002) {
      double weight =
          Math.exp(
              NegativeBinomialLikelihood.logProbability(
                      count, Math.exp(prior + sd * z), overdispersion)
                  - z * z / 2);
      moments[0] += weight;
      moments[1] += weight * z;
      moments[2] += weight * z * z;
    }
    double mean = moments[1] / moments[0];
    double variance = sd * sd * (moments[2] / moments[0] - mean * mean);
    var posterior = counts.update(report(count), prior, sd * sd, overdispersion);
    assertThat(posterior.mean()).isCloseTo(prior + sd * mean, within(0.02 * Math.sqrt(variance)));
    assertThat(posterior.variance()).isCloseTo(variance, withinPercentage(3));
    assertThat(posterior.logEvidence())
        .isCloseTo(Math.log(moments[0] * 0.002 / Math.sqrt(2 * Math.PI)), within(0.02));
  }

  @Property(tries = 10, seed = "3")
  void overdispersion_isLearned(@ForAll @DoubleRange(min = 0.06, max = 0.6) double truth) {
    RandomStream random = RandomStream.of(7);
    Overdispersion belief = new Overdispersion();
    double sum = 0;
    for (int day = 0; day < 600; day++) {
      Report report = report(random.negativeBinomial(5000, 1 / (truth * truth)));
      belief.learn(
          candidate -> counts.update(report, Math.log(5000), 1e-6, candidate).logEvidence());
      sum += day < 100 ? 0 : Math.sqrt(belief.typical()) / 500;
    }
    assertThat(sum).isCloseTo(truth, withinPercentage(15));
  }

  private static Report report(double count) {
    return new Report(
        count, new double[] {1}, Track.daily("cases", Track.ALL_AGES, new double[] {count}), 0);
  }
}
