package org.rtstream.model.sir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.model.compartment.Results;
import org.rtstream.model.compartment.Twins;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Scratch;

class SirTest {
  private static final LocalDate START = LocalDate.of(2020, 3, 1);
  private static final int DAYS = 50;
  private static final double GROWTH = 0.06;

  /** With an infectious period of 5 days, R = 1 + 5 · growth. */
  private static final double R = 1.3;

  private static final Path FIVE_DAYS =
      Scratch.file("five.yaml", "sir: {infectious-days: 5}\nsitr: {infectious-days: 5}");

  private static Path feed(String header, int everyDays, IntFunction<Object> cells) {
    StringBuilder csv = new StringBuilder("date," + header + "\n");
    for (int day = 0; day < DAYS; day += everyDays) {
      csv.append(START.plusDays(day)).append(',').append(cells.apply(day)).append('\n');
    }
    return Scratch.file("feed.csv", csv.toString());
  }

  private static long total(int day) {
    return Math.round(5000 * Math.exp(GROWTH * day));
  }

  private static Results estimate(Path feed, String model) {
    return Results.of("estimate", feed, "--model", model, "--config", FIVE_DAYS);
  }

  @ParameterizedTest
  @CsvSource({
    "sir,4dvar", "sir,annealing", "sir,etkf", "sir,enkf", "sir,esmda",
    "sitr,4dvar", "sitr,annealing", "sitr,etkf", "sitr,enkf", "sitr,esmda"
  })
  void ownSimulation_isEstimatedAndForecast(String model, String method) {
    Results truth = Results.of("simulate", "--model", model, "--days", 70, "--seed", 5);
    Results fit =
        Results.of(
            "forecast",
            truth.file("feed.csv"),
            "--model=" + model,
            "--method=" + method,
            "--scenario=up:r=1.6",
            "--scenario=down:r=0.5");
    Twins twins = Twins.score(truth, fit.rows("r.csv"), day -> day >= 7);
    assertThat(twins.error()).isLessThan(0.07);
    assertThat(twins.coverage()).isGreaterThan(0.85);
    assertThat(twins.width()).isLessThan(0.4);
    assertThat(fit.state("I")).hasSize(70);
    assertThat(fit.forecast("up", "cases", "q50").lastEntry().getValue())
        .isGreaterThan(10 * fit.forecast("down", "cases", "q50").lastEntry().getValue());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7})
  void steadyGrowth_givesTheClosedFormAndCarriesOn(int everyDays) {
    Results fit = estimate(feed("cases_total", everyDays, SirTest::total), "sir");
    assertThat(fit.r("q50").tailMap(START.plusDays(14)).values())
        .isNotEmpty()
        .allSatisfy(r -> assertThat(r).isCloseTo(R, within(0.01)));
    assertThat(fit.forecast("baseline", "cases", "q50").get(START.plusDays(DAYS + 6)))
        .isCloseTo((double) (total(DAYS + 6) - total(DAYS + 5)), withinPercentage(10));
  }

  /** In steady growth a share γ / (γ + growth) of the cases is removed: 0.4 at γ = 0.04. */
  @ParameterizedTest
  @CsvSource({
    "'cases_total,active', 1, 0.6",
    "'cases_total,recovered_total', 1, 0.4",
    "'active,recovered_total', 0.6, 0.4"
  })
  void anyTwoSignals_giveBothRates(String header, double first, double second) {
    Path feed =
        feed(header, 1, d -> Math.round(first * total(d)) + "," + Math.round(second * total(d)));
    Results fit = estimate(feed, "sitr");
    assertThat(fit.r("q50").lastEntry().getValue()).isCloseTo(R, within(0.01));
    assertThat(fit.posterior("gamma")).isCloseTo(0.04, withinPercentage(5));
  }

  @Test
  void backlog_isFlaggedAndLeavesRInItsBand() {
    Results fit = estimate(feed("cases", 1, day -> day == 25 ? 5000 : 200), "sir");
    assertThat(fit.r("q025").values()).allMatch(r -> r < 1);
    assertThat(fit.r("q975").values()).allMatch(r -> r > 1);
    assertThat(fit.rows("states.csv"))
        .filteredOn(row -> "outlier".equals(row.get("flag")))
        .extracting(row -> row.get("date"))
        .containsExactly("2020-03-26");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void reportsHeldBackAtTheStart_doNotTurnGrowthIntoAFall(int heldDays) {
    IntFunction<Long> reported = day -> total(day <= heldDays ? 0 : day);
    Path feed =
        feed("cases_total,active", 1, d -> reported.apply(d) + "," + reported.apply(d) * 6 / 10);
    Results fit =
        Results.of("estimate", feed, "--model=sitr", "--method=etkf", "--config", FIVE_DAYS);
    assertThat(fit.r("q50").values()).hasSize(DAYS).allMatch(r -> r > 1);
  }

  @Test
  void window_growsWithTheGenerationTime() {
    Path slow = Scratch.file("slow.yaml", "sir: {infectious-days: 15}");
    assertThat(Cli.run("simulate", "--model=sir", "--config", slow).err())
        .contains("windows of 30 days");
  }

  @Test
  void trend_needsCountsOfASignalThatIsRead() {
    Results fit = estimate(feed("cases,deaths", 1, day -> (day % 5 == 0 ? 1 : 0) + ",50"), "sir");
    assertThat(fit.rows("r.csv")).allMatch(row -> "not estimated".equals(row.get("trend")));
  }

  @Test
  void annealing_doesNotCallOneReportEnough() {
    Path feed = feed("cases", DAYS, day -> 5);
    assertThat(Cli.run("estimate", feed, "--model=sir", "--method=annealing").err())
        .contains("do not determine the unknowns: beta is loose");
  }

  @Test
  void annealing_namesTheSignalThatItCannotFollow() {
    Path feed = feed("cases,removed,active", 1, day -> "200,200," + (day % 2 == 0 ? 3400 : 4600));
    assertThat(Cli.run("estimate", feed, "--model=sitr", "--method=annealing").err())
        .contains("cannot follow the reports of active within");
  }

  @Test
  void annealing_givesAVerdictOnEveryWindow() {
    Path feed = Results.of("simulate", "--model=sir", "--days=300").file("feed.csv");
    Path quick = Scratch.file("quick.yaml", "sir: {annealing: {starts: 2}}");
    Cli run = Cli.run("estimate", feed, "--model=sir", "--method=annealing", "--config", quick);
    assertThat(run.err()).contains("verdict up to 2020-11-14", "verdict up to 2020-12-25");
  }

  @ParameterizedTest
  @CsvSource({
    "sir, deaths, 1000000, sir needs cases",
    "sitr, cases, 1000000, 'for cases alone, use sir'",
    "sir, cases, 500, 'the feed has 2,000 cases, but the population is set to 500'"
  })
  void unsuitableFeed_isRefusedWithTheReason(String model, String signal, int people, String why) {
    Path config = Scratch.file("people.yaml", model + ": {population: " + people + "}");
    Cli run = Cli.run("estimate", feed(signal, 1, day -> 40), "--model", model, "--config", config);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(why);
  }
}
