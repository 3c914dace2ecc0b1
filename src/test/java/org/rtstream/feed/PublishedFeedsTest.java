package org.rtstream.feed;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Preparation;

/** Real agencies' files give the figures that were taken from them by other means. */
class PublishedFeedsTest {
  @ParameterizedTest(name = "{0} {1} {2} {3}")
  @CsvFileSource(resources = "published-figures.csv", numLinesToSkip = 1)
  void figure(
      String file,
      String region,
      String signal,
      String when,
      double expected,
      @Nullable String option)
      throws IOException {
    Path path = Needs.shared("data/" + file);
    String[] options = option == null ? new String[0] : new String[] {option};
    Read read = Read.of(Files.readAllBytes(path), path.toString(), options);
    // The Belgian file has five rows without a date.
    assertThat(read.report().rowsRejected()).isEqualTo(file.contains("belgium") ? 5 : 0);
    History history = new History(new SeriesKey(region, ""));
    read.observations().stream()
        .filter(value -> value.series().equals(history.series()))
        .forEach(history::put);
    Configuration defaults = Configuration.of(Map.of(), Map.of());
    Counts counts = Preparation.counts(defaults.settingsFor(history.series()), history);
    Track track = Objects.requireNonNull(counts.track(signal), signal);
    double found =
        when.equals("sum")
            ? Arrays.stream(track.values()).filter(value -> !Double.isNaN(value)).sum()
            : track.values()[(int) ChronoUnit.DAYS.between(counts.date(0), LocalDate.parse(when))];
    assertThat(found).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "argentina/population_by_age_2020.csv",
        "awkward/denmark_Rt_cases_2023_01_17.csv",
        "italy/popolazione-istat-regione-range.csv",
        "japan/toyokeizai_effective_reproduction_number.csv",
        "netherlands/COVID-19_reproductiegetal.json",
        "netherlands/daily_numbers_anomalies.csv",
        "netherlands/rivm_reproductiegetal.csv",
        "other/sars_2003_hong_kong_serial_interval.csv",
        "portugal/rt.csv"
      })
  void fileWithoutCounts_isRefused(String file) {
    assertThat(Cli.run("check", Needs.shared("data/" + file)).status()).isEqualTo(2);
  }

  @Test
  void twoColumnsOfCases_areBothNamed() {
    assertThat(
            Cli.run("check", Needs.shared("data/awkward/spain_serie_historica_acumulados.csv"))
                .err())
        .contains("\"CASOS\", \"PCR+\"", "--column");
  }
}
