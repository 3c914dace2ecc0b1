package org.rtstream.model.renewal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.testing.Histories;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.estimation.StudyRunner;

/** Seeded series that jump between levels, zeros, gaps and lumps, as no epidemic does. */
class HostileCountsTest {
  @ParameterizedTest
  @CsvSource({"etkf, 60", "enkf, 8", "esmda, 30"})
  void everyEstimateAndForecast_isFiniteAndOrdered(String method, int series) {
    var settings = Configuration.of(Map.of("method", method)).settingsFor(Histories.SERIES);
    IntStream.range(0, series * Integer.getInteger("rounds", 1))
        .parallel()
        .forEach(
            seed -> {
              Random random = new Random(31L * seed + method.hashCode());
              History history = Histories.daily("cases", counts(random));
              if (seed % 3 == 0) {
                Histories.add(history, "deaths", counts(random));
              }
              Study study = StudyRunner.study(settings, history, Request.details());
              assertThat(
                      study.estimates().stream()
                          .filter(row -> row.q025() > row.q975() || row.q975() > 1000))
                  .as("seed %d", seed)
                  .isEmpty();
              assertThat(study.forecasts())
                  .as("seed %d", seed)
                  .allMatch(row -> row.q025() <= row.q975() && Double.isFinite(row.q975()));
            });
  }

  private static double[] counts(Random random) {
    double[] counts = new double[130];
    for (int day = 0; day < counts.length; ) {
      int kind = random.nextInt(6);
      double level = Math.pow(10, 5 * random.nextDouble() * random.nextDouble());
      double growth = kind == 2 ? 0.2 * random.nextGaussian() : 0;
      for (int left = kind == 3 ? 1 : 1 + random.nextInt(35);
          left > 0 && day < counts.length;
          left--) {
        level = Math.min(1e7, level * Math.exp(growth));
        counts[day++] = kind == 0 ? 0 : kind == 1 ? Double.NaN : Math.rint(level);
      }
    }
    counts[0] = 1 + random.nextInt(100);
    return counts;
  }
}
