package org.rtstream.model.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Diseases;
import org.rtstream.model.Filter;
import org.rtstream.model.Method;
import org.rtstream.model.Model;
import org.rtstream.model.Run;
import org.rtstream.model.Scenario;
import org.rtstream.model.Track;
import org.rtstream.model.catalog.Models;
import org.rtstream.settings.Section;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Scratch;

/** What every compartment model must do under every ensemble method. */
class CompartmentModelTest {
  private static final LocalDate START = LocalDate.of(2020, 3, 1);
  private static final Path POOLED =
      Scratch.file("pooled.yaml", "seir-contact: {matrix: well-mixed}");

  private static final Path ROOMY =
      Scratch.file("roomy.yaml", "seir-contact: {population: 1.0e10}");

  static Stream<Arguments> filters() {
    return pairs(Method.ETKF, Method.ENKF);
  }

  static Stream<Arguments> methods() {
    return pairs(Method.ETKF, Method.ENKF, Method.ESMDA);
  }

  private static Stream<Arguments> pairs(Method... methods) {
    return Stream.of("seir-age", "seir-asymptomatic", "seir-contact")
        .flatMap(model -> Stream.of(methods).map(method -> Arguments.of(model, method)));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void ownSimulation_isEstimatedAndForecast(String model, Method method) {
    Results truth = Results.of("simulate", "--model", model, "--days", 75, "--config", ROOMY);
    Results fit =
        run(
            truth.file("feed.csv"),
            model,
            method,
            "--config=" + ROOMY,
            "--scenario=up:r=1.6",
            "--scenario=down:r=0.5");
    Twins twins = Twins.score(truth, fit.rows("r.csv"), day -> day >= 10 && day < 60);
    assertThat(twins.error()).isLessThan(0.15);
    assertThat(twins.coverage()).isGreaterThan(0.8);
    assertThat(fit.rows("states.csv")).extracting(row -> row.get("name")).contains("S", "E", "D");
    assertThat(fit.rows("parameters.csv")).isNotEmpty();
    assertThat(fit.forecast("up", "cases", "q50").lastEntry().getValue())
        .isGreaterThan(4 * fit.forecast("down", "cases", "q50").lastEntry().getValue());
  }

  /** The fatal share of this feed is far from any model's default, which R must not answer for. */
  @ParameterizedTest
  @MethodSource("methods")
  void flatFeed_givesOneAndAFlatForecast(String model, Method method) {
    Results fit = run(feed(60, day -> 100), model, method, "--config", POOLED);
    assertThat(fit.r("q025").values()).hasSize(60).allMatch(r -> r < 1);
    assertThat(fit.r("q975").values()).allMatch(r -> r > 1);
    assertThat(fit.r("q50").tailMap(START.plusDays(14)).values())
        .allMatch(r -> Math.abs(r - 1) < 0.07);
    assertThat(fit.forecast("baseline", "cases", "q50").get(START.plusDays(66)))
        .isCloseTo(100, within(15.0));
  }

  @ParameterizedTest
  @MethodSource("filters")
  void flatFeed_raisesNoAlert(String model, Method method) {
    Path alerts = Scratch.folder().resolve("alerts.csv");
    Path feed = feed(40, day -> 100);
    String[] flags = {"--model=" + model, "--method=" + method.label(), "--config=" + POOLED};
    Results.of("estimate", feed, flags[0], flags[1], flags[2], "--alerts", alerts);
    assertThat(Results.table(alerts)).noneMatch(row -> "above".equals(row.get("state")));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void doublingEveryThreeDays_givesThatGrowthRate(String model, Method method) {
    Path feed = feed(35, day -> 2 * Math.pow(2, day / 3.0));
    Results fit = run(feed, model, method, "--config", POOLED);
    assertThat(fit.r("growth_rate").tailMap(START.plusDays(10)).values())
        .allMatch(rate -> Math.abs(rate - Math.log(2) / 3) < 0.03);
  }

  @ParameterizedTest
  @MethodSource("filters")
  void epidemicThatEndsAndReturns_losesNoDayThatHadCounts(String model, Method method) {
    Path feed = feed(110, day -> day < 14 ? 20 : day < 60 ? 0 : 500);
    Results fit = run(feed, model, method, "--config", POOLED);
    assertThat(fit.r("q50").headMap(START.plusDays(28))).hasSize(28);
    assertThat(fit.r("q50").tailMap(START.plusDays(60))).hasSize(50);
    assertThat(fit.r("q50").lastEntry().getValue()).isCloseTo(1, within(0.2));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void feedOfZeros_isNotEstimated(String model, Method method) {
    Results fit = run(feed(30, day -> 0), model, method, "--config", POOLED);
    assertThat(fit.rows("r.csv")).hasSize(30).allMatch(r -> "not estimated".equals(r.get("trend")));
  }

  /** One filter runs through; the other is saved and restored each day, and sees no later day. */
  @ParameterizedTest
  @MethodSource("filters")
  void resumingEveryDay_changesNoBit(String name, Method method) {
    Section settings = Section.of(Map.of());
    Model model =
        Objects.requireNonNull(Models.byName().get(name))
            .configure(settings, Diseases.read(settings, "", new ArrayList<>()));
    Counts counts = withLateStartAndJump(model.simulate(START, 70, 1).counts());
    Run run = new Run(method, 30, 5, model.defaultInflation());
    Filter whole = model.filter(run);
    byte[] saved = whole.toBytes();
    for (int day = 0; day < counts.days(); day++) {
      whole.step(counts, day, day % 9 == 0 ? new Details() : null);
      Filter resumed = model.resume(run, ByteBuffer.wrap(saved));
      resumed.step(counts.slice(0, day + 1), day, null);
      saved = resumed.toBytes();
      assertThat(saved).as("day %d", day).isEqualTo(whole.toBytes());
      for (int ago : new int[] {0, Math.min(day, whole.lagDays())}) {
        assertThat(Results.digits(resumed.reproduction(ago)))
            .isEqualTo(Results.digits(whole.reproduction(ago)));
      }
    }
    assertThat(whole.reproduction(0)).isNotNull();
    Filter resumed = model.resume(run, ByteBuffer.wrap(saved));
    assertThat(resumed.forecast(Scenario.BASELINE, 10, 60).get("cases"))
        .isDeepEqualTo(whole.forecast(Scenario.BASELINE, 10, 60).get("cases"));
  }

  @ParameterizedTest
  @CsvSource({
    "seir-age, etkf, admissions, it needs cases or hospitalized or deaths",
    "seir-asymptomatic, etkf, cases, it needs active",
    "seir-asymptomatic, esmda, deaths, it needs active",
    "seir-contact, enkf, cases, set seir-contact.matrix to well-mixed",
    "seir-contact, enkf, admissions, it needs cases or deaths",
    "seir-age, 4dvar, cases, cannot run the model seir-age",
    "seir-contact, annealing, cases, cannot run the model seir-contact"
  })
  void whatCannotWork_isRefused(String model, String method, String signal, String message) {
    Path feed = Scratch.file("feed.csv", "date," + signal + "\n2020-03-01,9\n2020-03-02,4\n");
    Cli run = Cli.run("estimate", feed, "--model", model, "--method", method);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @Test
  void scenarioThatUsesUpTheSusceptibles_endsTheEpidemic() {
    Path feed = Results.of("simulate", "--model", "seir-contact", "--days", 70).file("feed.csv");
    var cases =
        run(feed, "seir-contact", Method.ENKF, "--scenario=up:r=3", "--days=60")
            .forecast("up", "cases", "q50");
    assertThat(cases.lastEntry().getValue()).isBetween(1.0, cases.firstEntry().getValue());
  }

  @Test
  void generationTimeThatTheModelCannotUse_getsAWarning() {
    Path feed = feed(10, day -> 50);
    assertThat(run(feed, "seir-age", Method.ETKF).messages())
        .contains("generation time: mean 9.3 days")
        .doesNotContain("does not use");
    for (String flag : List.of("--disease=influenza", "--generation-time=5,2")) {
      assertThat(run(feed, "seir-age", Method.ETKF, flag).messages()).contains("does not use");
    }
  }

  @Test
  void settingsThatTheFeedOutgrows_getAWarning() {
    Path small =
        Scratch.file(
            "small.yaml",
            "seir-contact: {matrix: well-mixed, population: 20000, estimate: detected-share}");
    assertThat(
            run(feed(60, day -> 5000), "seir-contact", Method.ETKF, "--config", small).messages())
        .containsAnyOf("is at its limit", "hardly anybody is left susceptible");
  }

  private static Results run(Path feed, String model, Method method, Object... more) {
    Stream<Object> words =
        Stream.of("forecast", feed, "--model", model, "--method", method.label(), "--members", 150);
    return Results.of(Stream.concat(words, Stream.of(more)).toArray());
  }

  /** Cases that were at their first level before, and that close after ten days, 1% by death. */
  private static Path feed(int days, IntToDoubleFunction cases) {
    StringBuilder csv = new StringBuilder("date,cases,active,recovered,deaths\n");
    for (int day = 0; day < days; day++) {
      long active = 0;
      for (int lag = 0; lag < 10; lag++) {
        active += Math.round(cases.applyAsDouble(day - lag));
      }
      long closed = Math.round(cases.applyAsDouble(day - 10));
      long fresh = Math.round(cases.applyAsDouble(day));
      csv.append(
          Stream.of(START.plusDays(day), fresh, active, closed - closed / 100, closed / 100)
              .map(String::valueOf)
              .collect(Collectors.joining(",", "", "\n")));
    }
    return Scratch.file("feed.csv", csv.toString());
  }

  /** So that a filter waits, starts, loses the epidemic and starts again. */
  private static Counts withLateStartAndJump(Counts counts) {
    List<Track> tracks = new ArrayList<>();
    for (Track track : counts.tracks()) {
      double[] values = track.values().clone();
      for (int day = 0; day < values.length; day++) {
        values[day] *= day < 3 ? 0 : day < 40 ? 1 : 1e-4;
        values[day] = day % 11 == 10 ? Double.NaN : day < 3 ? 0 : Math.ceil(values[day]);
      }
      tracks.add(Track.daily(track.signal(), track.age(), values));
    }
    return new Counts(counts.firstDate(), counts.days(), tracks);
  }
}
