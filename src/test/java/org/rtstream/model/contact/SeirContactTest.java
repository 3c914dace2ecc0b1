package org.rtstream.model.contact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.rtstream.model.compartment.Results.example;
import static org.rtstream.model.compartment.Results.show;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.IntPredicate;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.Results;
import org.rtstream.model.compartment.Twins;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Scratch;

class SeirContactTest {
  private static final List<String> AGES = List.of("0-29", "30-64", "65+");
  private static final Results TRUTH =
      Results.of("simulate", "--config", example("contact-twin"), "--days", 300);

  /** Leaves out 30 days after each step. */
  private static final IntPredicate SETTLED =
      day -> !(day >= 80 && day < 110) && !(day >= 140 && day < 170);

  private static Results twin(String... edits) {
    return Results.of(
        "estimate", TRUTH.file("feed.csv"), "--config", example("contact-twin", edits));
  }

  @Test
  void runningTotals_areTrustedNoMoreThanTheirPoissonNoise() {
    Results fit = twin("matrix: diagonal", "matrix: diagonal\n  compare: totals");
    Twins twins = Twins.score(TRUTH, fit.rows("r.csv"), SETTLED);
    assertThat(show("twin, totals, error of R", twins.error())).isLessThan(0.12);
    assertThat(show("twin, totals, coverage", twins.coverage())).isGreaterThan(0.8);
  }

  @Test
  void reproduction_isTheSpectralRadiusOfTheReciprocalMatrix() {
    double[][] matrix = {
      {1.6, 0.5, 0.4}, {0.5 * 22 / 18, 1.8, 0.3}, {0.4 * 22 / 4.8, 0.3 * 18 / 4.8, 1.4}
    };
    double radius =
        new SimpleMatrix(matrix)
            .eig().getEigenvalues().stream().mapToDouble(e -> e.real).max().orElseThrow();
    assertThat(Results.number(TRUTH.rows("truth.csv").get(0), "r")).isCloseTo(radius, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({
    "diagonal, 0.3, '[0.05, 0.1, 0.15]'",
    "diagonal, 0.7, '[0.3, 0.3, 0.3]'",
    "diagonal, 2, '[0.5, 0.6, 0.8]'",
    "full, 0.3, '[0.05, 0.1, 0.15]'",
    "full, 0.7, '[0.3, 0.3, 0.3]'",
    "full, 2, '[0.5, 0.6, 0.8]'"
  })
  void twin_isRecoveredFromAnyFirstGuess(String matrix, String guess, String shares) {
    Results fit =
        twin(
            "diagonal",
            matrix,
            "transmission: 0.7",
            "transmission: " + guess,
            "[0.15, 0.2, 0.3]",
            shares);
    String name = "twin, " + matrix + " from " + guess + ", ";
    Twins twins = Twins.score(TRUTH, fit.rows("r.csv"), SETTLED);
    assertThat(show(name + "error of R", twins.error())).isLessThan(0.1);
    assertThat(show(name + "coverage", twins.coverage())).isGreaterThan(0.85);
    double[] truth = {0.15, 0.2, 0.3};
    for (int j = 0; j < truth.length; j++) {
      String share = "detected_share[" + AGES.get(j) + "]";
      assertThat(show(name + share, fit.posterior(share)))
          .isCloseTo(truth[j], withinPercentage(15));
    }
    show(name + "transmission[30-64]", fit.posterior("transmission[30-64]"));
  }

  @Test
  void twin_givesTheFatalSharesInstead() {
    Results fit = twin("[0.002, 0.05, 0.1]", "[0.01, 0.01, 0.3]\n  estimate: fatal-share");
    double[] truth = {0.002, 0.05, 0.1};
    for (int j = 0; j < truth.length; j++) {
      String share = "fatal_share[" + AGES.get(j) + "]";
      assertThat(show("twin, " + share, fit.posterior(share)))
          .isCloseTo(truth[j], withinPercentage(15));
    }
  }

  @Test
  void twin_settlesWithinAMonthOfEachStepWithoutHindsight() {
    var rows = twin("coupling:", "revise-days: 0\n  coupling:").rows("r.csv");
    for (int step : new int[] {80, 140}) {
      int days = 0;
      for (int day = step; day < step + 60; day++) {
        int only = day;
        days = Twins.score(TRUTH, rows, d -> d == only).error() > 0.1 ? day - step + 1 : days;
      }
      assertThat(show("twin, days until R stays within 0.1 after day " + step, days))
          .isLessThan(45);
    }
  }

  /** Transmission is on its way up in the weeks after the lockdown ends. */
  @Test
  void forecastTrend_carriesARiseOn() {
    double[] cases = new double[3];
    List<String> trends = List.of("constant", "linear", "quadratic");
    for (int i = 0; i < cases.length; i++) {
      Path config =
          example(
              "contact-twin", "coupling:", "forecast-trend: " + trends.get(i) + "\n  coupling:");
      Results fit =
          Results.of("forecast", TRUTH.file("feed.csv"), "--config", config, "--to=2020-08-01");
      cases[i] = fit.forecast("baseline", "cases", "q50").lastEntry().getValue();
    }
    assertThat(cases[1]).isGreaterThan(2 * cases[0]);
    assertThat(cases[2]).isGreaterThan(cases[1]);
  }

  @Test
  void anyNumberOfGroups_isEstimated() {
    Path config =
        Scratch.file(
            "five.yaml",
            """
            model: seir-contact
            seir-contact: {ages: [0-9, 10-19, 20-39, 40-69, 70+], population: [4e6, 5e6, 9e6, 12e6, 3e6]}
            """);
    Results truth = Results.of("simulate", "--config", config, "--days", 90);
    var rows = Cli.run("estimate", truth.file("feed.csv"), "--config", config).rows();
    assertThat(Twins.score(truth, rows, day -> day >= 14 && day < 76).error()).isLessThan(0.1);
  }

  @Test
  void feedsGroups_areSummedOrRefused() {
    AgeGroups groups = new AgeGroups(List.of("0-29", "30+"));
    Counts fitting = cases("0", "1-29", "30-79", "80+", "unknown");
    assertThat(groups.objection(fitting)).isNull();
    assertThat(groups.regroup(fitting).tracks())
        .extracting(track -> track.age() + " " + track.values()[0])
        .containsExactly("0-29 2.0", "30+ 2.0");
    assertThat(groups.objection(cases("0-19", "20-39", "40+"))).contains("do not add up");
  }

  @ParameterizedTest
  @CsvSource({
    "argentina/covid19ar_edad_sexo_acumulado.csv, argentina-by-age, 2020-07-15, 2020-11-01",
    "portugal/by_age.csv, portugal, 2020-10-10, 2021-02-10"
  })
  void realFeeds_riseAndFallWhenTheyDid(String feed, String name, LocalDate up, LocalDate down) {
    var rows = Cli.run("estimate", Needs.shared("data/" + feed), "--config", example(name)).rows();
    var above = Results.curve(rows.stream(), "p_above_1");
    assertThat(above.get(up)).isGreaterThan(0.9);
    assertThat(above.get(down)).isLessThan(0.1);
  }

  private static Counts cases(String... ages) {
    return new Counts(
        LocalDate.EPOCH,
        1,
        List.of(ages).stream().map(age -> Track.daily("cases", age, new double[] {1})).toList());
  }
}
