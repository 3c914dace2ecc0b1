package org.rtstream.assimilation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The filters against the errors that DAPPER publishes (github.com/nansencenter/DAPPER). */
class LorenzTest {
  /** Small ensembles now and then lose the track for a while, so the median of seeds counts. */
  @ParameterizedTest
  @CsvSource({
    "etkf, 3, 1.30, 0.80",
    "rotated etkf, 10, 1.02, 0.60",
    "enkf, 10, 1.04, 0.65",
    "enkf, 100, 1.01, 0.56"
  })
  void lorenz63(String filter, int members, double inflation, double published) {
    double median = median("Lorenz-63", Lorenz.L63, filter, members, inflation, 20);
    assertThat(median).isCloseTo(published, within(0.1));
  }

  @ParameterizedTest
  @CsvSource({
    "rotated etkf, 24, 1.013, 0.18",
    "rotated etkf, 20, 1.04, 0.20",
    "enkf, 40, 1.06, 0.22",
    "enkf, 28, 1.08, 0.24"
  })
  void lorenz96(String filter, int members, double inflation, double published) {
    double median = median("Lorenz-96", Lorenz.L96, filter, members, inflation, 3);
    assertThat(median).isCloseTo(published, within(0.03));
  }

  private static double median(
      String name, Lorenz system, String filter, int members, double inflation, int seeds) {
    Analysis analysis = filter.equals("enkf") ? new Enkf() : new Etkf();
    boolean rotated = filter.startsWith("rotated");
    double[] scores =
        IntStream.range(0, seeds)
            .parallel()
            .mapToDouble(seed -> system.score(analysis, members, inflation, rotated, seed))
            .sorted()
            .toArray();
    double median = (scores[(seeds - 1) / 2] + scores[seeds / 2]) / 2;
    System.out.printf(Locale.ROOT, "%s, %s, %d members | %.3f%n", name, filter, members, median);
    return median;
  }
}
