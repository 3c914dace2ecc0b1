package org.rtstream.model.age;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.rtstream.model.compartment.Results.example;
import static org.rtstream.model.compartment.Results.show;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.model.Counts;
import org.rtstream.model.Diseases;
import org.rtstream.model.Method;
import org.rtstream.model.Model;
import org.rtstream.model.Run;
import org.rtstream.model.compartment.Results;
import org.rtstream.model.compartment.Twins;
import org.rtstream.settings.Section;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Scratch;

class SeirAgeTest {
  private static final String HEADER = "date,deaths_total,hospitalized,cases_total\n";
  private static final Path SPARSE =
      Scratch.file(
          "feed.csv",
          HEADER + "2020-03-01,0,1,0\n2020-06-02,200,40,5000\n2020-08-12,300,10,6000\n");

  /** Norway with no doubt left, so that the fit is the model's solution at the prior means. */
  private static Results certain(String... edits) throws IOException {
    String text = Files.readString(example("norway", edits)).replaceAll("sd: [\\d.]+", "sd: 0");
    Path config = Scratch.file("certain.yaml", text + "  detected-share: 1\n");
    return Results.of("estimate", SPARSE, "--config", config, "--members", 10);
  }

  /** The figures are those of the authors' program, with its solver's tolerances tightened. */
  @Test
  void priorMeans_giveTheSolutionOfTheAuthorsProgram() throws IOException {
    Results fit = certain();
    String[] dates = {"2020-03-14", "2020-03-31", "2020-04-30", "2020-06-02", "2020-08-12"};
    String[] names = {"deaths_total", "hospitalized", "cases_total"};
    double[][] expected = {
      {1.438, 34.339, 163.73, 261.07, 328.30},
      {23.631, 158.68, 118.81, 49.202, 10.980},
      {4087.7, 16341.6, 29174.8, 36341.3, 42027.7}
    };
    double largest = 0;
    for (int i = 0; i < names.length; i++) {
      for (int k = 0; k < dates.length; k++) {
        double found = fit.state(names[i]).get(LocalDate.parse(dates[k]));
        largest = Math.max(largest, Math.abs(found / expected[i][k] - 1));
      }
    }
    assertThat(show("Norway at the prior means, largest error", largest)).isLessThan(0.001);
  }

  /**
   * The schools' matrix has a spectral radius of 1.0311 (by NumPy), and 0.7% are no longer
   * susceptible.
   */
  @Test
  void effectiveR_takesInTheContactsAndTheSusceptibles() throws IOException {
    Results fit = certain();
    LocalDate day = LocalDate.of(2020, 6, 2);
    assertThat(fit.state("r_without_depletion").get(day)).isEqualTo(0.8);
    assertThat(fit.r("q50").get(day)).isCloseTo(0.8 * 1.0311 * 0.993, within(0.001));
  }

  @Test
  void delay_weighsEarlierTotals() throws IOException {
    var prompt = certain().state("deaths_total");
    var late = certain("deaths: {", "deaths: {delay: [1, 0, 0, 0, 3], ").state("deaths_total");
    LocalDate day = LocalDate.of(2020, 4, 1);
    assertThat(late.get(day))
        .isCloseTo(
            0.25 * prompt.get(day) + 0.75 * prompt.get(day.minusDays(4)), withinPercentage(0.01));
  }

  /** Tiles of members reuse each other's work space, in an order that the threads decide. */
  @Test
  void digits_doNotDependOnTheNumberOfThreads() throws Exception {
    Path config = example("norway", "steps: 32", "steps: 3");

    Section root = Section.of(new YAMLMapper().readValue(config.toFile(), Map.class));
    Model model = SeirAge.TYPE.configure(root, Diseases.read(root, "", new ArrayList<>()));
    Counts counts = model.simulate(LocalDate.of(2020, 3, 1), 60, 1).counts();
    Run run = new Run(Method.ESMDA, 1001, 1, 1);
    var expected = model.fit(counts, run, null).reproduction(30);
    for (int threads : new int[] {1, 4}) {
      ForkJoinPool pool = new ForkJoinPool(threads);
      assertThat(pool.submit(() -> model.fit(counts, run, null)).get().reproduction(30))
          .isNotNull()
          .extracting(Results::digits)
          .isEqualTo(Results.digits(expected));
      pool.shutdown();
    }
  }

  /** Reports lag behind infections, so the last two weeks are not informed. */
  @Test
  void twins_areCoveredByTheBand() {
    Path config = example("norway", "sd: 0.15", "sd: 0.3", "steps: 32", "steps: 8");
    Results truth = Results.of("simulate", "--config", config, "--regions", 20, "--days", 94);
    Cli fit = Cli.run("estimate", truth.file("feed.csv"), "--config", config, "--members", 1000);
    Twins twins = Twins.score(truth, fit.rows(), day -> day < 80);
    assertThat(show("seir-age twins, coverage", twins.coverage())).isBetween(0.9, 0.99);
    // The prior's own median would be off by 0.226 on average: most of it is day-to-day detail.
    assertThat(show("seir-age twins, mean absolute error", twins.error())).isLessThan(0.21);
  }

  @ParameterizedTest
  @CsvSource({"etkf", "esmda"})
  void scenario_setsContactsFromItsDate(String method) {
    Path config =
        Scratch.file(
            "two.yaml",
            """
            model: seir-age
            members: 100
            seir-age: {ages: [young, old], population: [5.0e7, 5.0e7], fatal-weights: [1, 20]}
            scenarios:
              apart: [{from: 2020-04-20, contacts: [[4, 0], [0, 0]]}]
            """);
    Path feed = Results.of("simulate", "--config", config, "--days", 40).file("feed.csv");
    Results fit =
        Results.of("forecast", feed, "--config", config, "--method", method, "--days", 50);
    LocalDate change = LocalDate.of(2020, 4, 20);
    var usual = fit.forecast("baseline", "cases", "q50");
    var apart = fit.forecast("apart", "cases", "q50");
    assertThat(apart.headMap(change)).hasSize(10).isEqualTo(usual.headMap(change));
    // The same number of contacts, all among the young, doubles R.
    assertThat(apart.lastEntry().getValue()).isGreaterThan(4 * usual.lastEntry().getValue());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ages: [a, b], population: [5, 6, 7] | population must have a number for each of the 2",
        "population: [5, 6], periods: [{contacts: [[1, 2]]}] | must have 2 rows of 2 numbers",
        "periods: [{r: {mean: 2}}] | so it needs start too",
        "periods: [{from: 2020-03-02}, {from: 2020-03-01}] | must be after the period before it",
        "observe: {icu: {}, hospitalized: {}} | the model has one ward",
        "observe: {death: {}} | deaths",
        "start: 2021-01-01 | is after the feed's last date"
      })
  void faultySettings_areNamed(String settings, String message) {
    Path config = Scratch.file("bad.yaml", "model: seir-age\nseir-age: {" + settings + "}");
    Cli run = Cli.run("estimate", SPARSE, "--config", config);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }
}
