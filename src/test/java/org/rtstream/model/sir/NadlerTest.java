package org.rtstream.model.sir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.model.compartment.Results.example;

import java.time.LocalDate;
import java.util.Collections;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rtstream.model.compartment.Results;
import org.rtstream.testing.Needs;

/** The results of Nadler et al. (2020), on the Johns Hopkins files. */
class NadlerTest {
  private static Results fit(String example, String region, String to) {
    Stream<?> files =
        Stream.of("confirmed", "deaths", "recovered")
            .map(name -> Needs.shared("data/jhu/time_series_covid19_" + name + "_global.csv"));
    Stream<?> flags = Stream.of("--config", example(example), "--region", region, "--to", to);
    return Results.of(Stream.of(Stream.of("estimate"), files, flags).flatMap(s -> s).toArray());
  }

  private static LocalDate peak(Results fit) {
    return Collections.max(fit.state("I").entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private static void assertUpdatingHelps(Results fit, String signal) {
    double fixed = fit.posterior("mrsfe_" + signal + "_fixed");
    assertThat(fit.posterior("mrsfe_" + signal + "_static")).isGreaterThan(3 * fixed);
    assertThat(fit.posterior("mrsfe_" + signal + "_hybrid") / fixed)
        .isBetween(0.8, 1.25)
        .isNotEqualTo(1);
  }

  @Test
  void beijing_peaksEarlyInFebruaryAsBetaFalls() {
    Results fit = fit("china", "Beijing", "2020-03-01");
    assertThat(fit.state("beta").get(LocalDate.of(2020, 1, 29))).isBetween(0.18, 0.32);
    assertThat(fit.state("beta").get(LocalDate.of(2020, 2, 20))).isBetween(0.03, 0.07);
    assertThat(peak(fit)).isBetween("2020-01-31", "2020-02-06");
    assertUpdatingHelps(fit, "active");
  }

  @Test
  void hubei_declinesAfterItsJump() {
    Results fit = fit("china", "Hubei", "2020-03-01");
    assertThat(fit.r("q975").lastEntry().getValue()).isLessThan(1);
    assertUpdatingHelps(fit, "active");
  }

  @Test
  void italy_hasPeakedByMidApril() {
    Results fit = fit("sir-countries", "Italy", "2020-04-17");
    assertThat(peak(fit)).isBetween("2020-03-20", "2020-04-05");
    assertThat(fit.r("p_above_1").lastEntry().getValue()).isLessThan(0.1);
    assertUpdatingHelps(fit, "cases");
  }

  @Test
  void unitedStates_cannotBeCalledDecliningByMidApril() {
    Results fit = fit("sir-countries", "US", "2020-04-17");
    assertThat(fit.r("p_above_1").lastEntry().getValue()).isGreaterThan(0.25);
    assertUpdatingHelps(fit, "cases");
  }
}
