package org.rtstream.model.age;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.rtstream.model.compartment.Results.example;
import static org.rtstream.model.compartment.Results.show;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.model.compartment.Results;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;

/** The worked examples against Evensen et al. (2021), and against the authors' program. */
class EvensenTest {
  private static Path feed(String country) {
    return Needs.shared("data/evensen/" + country + "/observations.csv");
  }

  @Test
  void norway_matchesTheAuthorsProgram() {
    var reference = Results.table(Needs.shared("data/evensen/norway/reference.csv"));
    Results fit = Results.of("estimate", feed("norway"), "--config", example("norway"));
    var r = fit.state("r_without_depletion");
    var theirs = Results.curve(reference.stream(), "r_mean");
    double squares =
        r.entrySet().stream()
            .mapToDouble(day -> Math.pow(day.getValue() - theirs.get(day.getKey()), 2))
            .sum();
    assertThat(r).hasSize(94);
    assertThat(show("Norway, RMS distance of R", Math.sqrt(squares / r.size()))).isLessThan(0.05);
    assertThat(show("Norway, deaths", fit.state("deaths_total").lastEntry().getValue()))
        .isCloseTo(255.5, withinPercentage(2));
    assertThat(show("Norway, hospital peak", Collections.max(fit.state("hospitalized").values())))
        .isCloseTo(311, withinPercentage(2));
    assertThat(fit.state("active_infections").get(LocalDate.of(2020, 5, 31)))
        .isBetween(2300.0, 3000.0);
  }

  /** Each figure is the paper's mean and standard deviation. */
  @Test
  void england_isWithinOnePublishedDeviation() {
    Results fit =
        Results.of("forecast", feed("england"), "--config", example("england"), "--days", 95);
    Map.of(
            "infectious_days", new double[] {3.13, 0.33},
            "incubation_days", new double[] {4.79, 0.40},
            "hospital_days", new double[] {4.13, 0.31},
            "admission_days", new double[] {5.35, 0.48},
            "dying_days", new double[] {15.13, 0.47},
            "fatal_share", new double[] {0.014, 0.0009},
            "severe_share", new double[] {0.011, 0.002})
        .forEach(
            (name, published) ->
                assertThat(fit.posterior(name))
                    .as(name)
                    .isCloseTo(published[0], within(published[1])));
    double deaths = fit.state("deaths_total").lastEntry().getValue();
    deaths += fit.forecast("baseline", "deaths", "mean").values().stream().reduce(0.0, Double::sum);
    // The spreads are those of the authors' program.
    assertThat(deaths).isCloseTo(70_000, within(6800.0));
    assertThat(fit.forecast("baseline", "hospitalized", "mean").get(LocalDate.of(2020, 9, 1)))
        .isCloseTo(2300, within(790.0));
  }

  /** The authors' program aborts on France and Quebec. Fewer members keep this quick. */
  @ParameterizedTest
  @ValueSource(strings = {"france", "quebec", "netherlands", "argentina", "brazil", "us"})
  void otherCountries_findTheLockdown(String country) {
    var rows = Cli.run("estimate", feed(country), "--config", example(country), "--members", 400);
    var r = Results.curve(rows.rows().stream(), "q50");
    assertThat(r.firstEntry().getValue()).isGreaterThan(2);
    assertThat(r.get(LocalDate.of(2020, 4, 25))).isBetween(0.1, 1.4);
  }
}
