package org.rtstream.model.renewal.latent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.rtstream.model.Delay;
import org.rtstream.model.renewal.ensemble.OrthogonalNoise;
import org.rtstream.model.renewal.ensemble.ProcessNoise;
import org.rtstream.model.renewal.ensemble.Variable;

class LatentStateTest {
  private static final GenerationTime GENERATION = new GenerationTime(Delay.gamma(12, 3, 1));

  @Property(tries = 30, seed = "4")
  void theGrowthRate_meetsTheGammasClosedForm(@ForAll @DoubleRange(min = 0.4, max = 4) double r) {
    double closed = (Math.pow(r, 1 / 16.0) - 1) * 16 / 12;
    assertThat(GENERATION.growthRate(Math.log(r))).isCloseTo(closed, within(3e-4));
  }

  @Property(tries = 20, seed = "5")
  void theRenewalEquation_growsAtThatRate(@ForAll @DoubleRange(min = 0.7, max = 4) double r) {
    ProcessNoise none =
        new ProcessNoise() {
          @Override
          public double[] draw() {
            return new double[2];
          }

          @Override
          public int daysDue(Timescale timescale) {
            return 0;
          }
        };
    LatentState state = prior(1e12, 0, 2, none);
    for (int day = 0; day < 300; day++) {
      state.advance(Regime.CALM, new Forcing(0, Double.NaN, null, 0, r), 30, none);
    }
    assertThat(Math.log(state.incidence()[0] / state.incidence()[12]) / 12)
        .isCloseTo((Math.pow(r, 1 / 16.0) - 1) * 16 / 12, within(5e-4));
  }

  @Example
  void theConvolutionsAnomalies_areItsDerivative() {
    LatentState state = prior(500, 0.4, 12, new OrthogonalNoise(1, 12, 0, 0, List.of()));
    double[] kernel = Delay.gamma(6, 3, 0).probabilities();
    Variable found = state.logConvolution(kernel, 70);
    for (int member = 0; member < 12; member++) {
      double sum = 70;
      for (int age = 0; age < kernel.length; age++) {
        Variable row = state.logInfections(age);
        sum += kernel[age] * Math.exp(row.mean() + 1e-6 * row.anomalies()[member]);
      }
      assertThat((Math.log(sum) - found.mean()) / 1e-6)
          .isCloseTo(found.anomalies()[member], within(1e-5));
    }
  }

  private static LatentState prior(double level, double logR, int members, ProcessNoise noise) {
    return LatentState.of(
        new LatentSettings(GENERATION, 0.04, 0, 28, 100),
        new LatentState.Prior(level, 0, logR, logR, 0.3),
        30,
        members,
        noise);
  }
}
