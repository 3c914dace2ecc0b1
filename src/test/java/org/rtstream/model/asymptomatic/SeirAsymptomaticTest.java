package org.rtstream.model.asymptomatic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rtstream.model.compartment.Results.example;
import static org.rtstream.model.compartment.Results.show;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.Results;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.settings.Section;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Scratch;

class SeirAsymptomaticTest {
  private static final LocalDate JUNE = LocalDate.of(2020, 6, 1);
  private static final LocalDate END = LocalDate.of(2021, 10, 15);

  /** Equation 4 of Sun et al. by hand, with Table 1: 1.3367 + 5.2718, and 1.3367 + 7.6268. */
  @Test
  void reproduction_isThePapersFormulaBeforeAndAfterAChange() {
    Path config =
        Scratch.file(
            "change.yaml",
            """
            model: seir-asymptomatic
            seir-asymptomatic:
              detection-days: 8.3
              changes: [{from: 2020-03-10, detection-days: 5.2}]
            """);
    Path feed = Results.of("simulate", "--config", config, "--days", 20).file("feed.csv");
    Results fit = Results.of("estimate", feed, "--config", config);
    var r = fit.state("r_without_depletion");
    var beta = fit.state("transmission");
    LocalDate change = LocalDate.of(2020, 3, 10);
    assertThat(r.get(change) / beta.get(change)).isCloseTo(6.6085, within(0.002));
    LocalDate before = change.minusDays(1);
    assertThat(r.get(before) / beta.get(before)).isCloseTo(8.9635, within(0.002));
  }

  @Test
  void exitRate_takesThePastHalfOfTheKernelAndForecastsByTwoWeeks() {
    double[] deaths = new double[20];
    deaths[9] = 14;
    Counts counts =
        new Counts(
            JUNE,
            20,
            List.of(
                Track.daily("deaths", "all", deaths),
                Track.daily(
                    "active", "all", IntStream.range(0, 20).mapToDouble(d -> 1000).toArray())));
    Diagram.Builder diagram = Diagram.builder();
    ExitRate rate = ExitRate.read(Section.of(Map.of()), diagram, "deaths", "death-rate", 0.001);
    double[] values = new double[2];
    rate.measure(counts, 8, values);
    assertThat(values[0]).isZero();
    rate.measure(counts, 10, values);
    assertThat(values[0]).isCloseTo(0.014 * 15 / 42, within(1e-12));
    rate.measure(counts, 19, values);
    assertThat(values[0]).isZero();
    rate.expect(values);
    assertThat(values[0]).isCloseTo(0.001, within(1e-12));
  }

  /** Tokyo closed 92% of its cases on 29 October 2021; Osaka mended its total on 9 November. */
  @ParameterizedTest
  @CsvSource({"Tokyo", "Osaka"})
  void backlogOfDischarges_leavesRAlone(String name) {
    Cli run = Cli.run("estimate", prefectures(), "--config", example("tokyo"), "--region", name);
    assertThat(between(Results.curve(run.rows().stream(), "q50"), "2021-10-25", "2021-11-20"))
        .allMatch(day -> day.getValue() > 0.2 && day.getValue() < 1.2);
  }

  @Test
  void active_isWorkedOutWhereTheFeedHasNone() {
    Path feed =
        Scratch.file(
            "totals.csv",
            "date,cases_total,recovered_total,deaths_total\n"
                + "2020-03-01,100,20,1\n2020-03-02,130,25,1\n2020-03-03,170,32,2\n");
    Results fit = Results.of("estimate", feed, "--model", "seir-asymptomatic");
    var active = fit.rows("states.csv").stream().filter(row -> "active".equals(row.get("name")));
    assertThat(Results.curve(active, "observed").values()).containsExactly(79.0, 104.0, 136.0);
  }

  @Test
  void tokyo_turnsWhereThePaperSays() {
    var r = prefecture("Tokyo").r("mean");
    List<LocalDate> turns =
        List.of(
            firstBelowOne(r, "2020-04-01"),
            firstBelowOne(r, "2021-01-10"),
            Collections.min(between(r, "2021-02-01", "2021-04-30"), Map.Entry.comparingByValue())
                .getKey(),
            Collections.max(between(r, "2021-07-01", "2021-09-30"), Map.Entry.comparingByValue())
                .getKey());
    System.out.println("Tokyo, below 1 twice, lowest, highest | " + turns);
    assertThat(r.get(LocalDate.of(2020, 5, 15))).isLessThan(1);
    assertThat(r.get(LocalDate.of(2021, 2, 5))).isLessThan(1);
    assertThat(turns.get(0)).isBetween("2020-04-25", "2020-05-15");
    assertThat(turns.get(1)).isBetween("2021-01-20", "2021-02-05");
    assertThat(turns.get(2)).isBetween("2021-02-10", "2021-03-10");
    assertThat(turns.get(3)).isBetween("2021-08-01", "2021-08-12");
  }

  /** The filter's R of a day, unrevised, follows the index by about a week. */
  @ParameterizedTest
  @CsvSource({"Tokyo", "Osaka", "Kanagawa", "Japan"})
  void weeklyRatio_movesWithR(String region) {
    Results fit = region.equals("Japan") ? japan() : prefecture(region);
    var index = fit.state("weekly_ratio_index");
    show(region + ", correlation with the index", correlation(fit.r("mean"), index, 0));
    assertThat(show(region + ", a week earlier", correlation(fit.r("mean"), index, 7)))
        .isGreaterThan(0.7);
  }

  @ParameterizedTest
  @CsvSource({
    "relative-infectiousness: 0.1",
    "relative-infectiousness: 1",
    "error-factor: 1.1",
    "error-factor: 2.5",
    "symptomatic-share: 0.7",
    "symptomatic-share: 0.5"
  })
  void uncertainSettings_changeLittleAfterMay2020(String setting) {
    var usual = tokyoR(example("tokyo"));
    var other = tokyoR(example("tokyo", "  revise-days:", "  " + setting + "\n  revise-days:"));
    double change =
        usual.keySet().stream()
            .mapToDouble(date -> Math.abs(other.get(date) - usual.get(date)))
            .average()
            .orElseThrow();
    assertThat(show("Tokyo, mean change of R with " + setting, change)).isBetween(0.001, 0.2);
  }

  private static NavigableMap<LocalDate, Double> tokyoR(Path config) {
    Cli run = Cli.run("estimate", prefectures(), "--config", config, "--region=Tokyo", "--to", END);
    return Results.curve(run.rows().stream(), "mean").tailMap(JUNE, true);
  }

  private static Path prefectures() {
    return Needs.shared("data/japan/toyokeizai_prefectures.csv");
  }

  private static Results prefecture(String name) {
    return Results.of(
        "estimate", prefectures(), "--config", example("tokyo"), "--region", name, "--to", END);
  }

  private static Results japan() {
    Path folder = Needs.shared("data/japan");
    return Results.of(
        "estimate",
        folder.resolve("mhlw_newly_confirmed_cases_daily.csv"),
        folder.resolve("mhlw_deaths_cumulative_daily.csv"),
        folder.resolve("mhlw_requiring_inpatient_care_etc_daily.csv"),
        "--config=" + example("japan"),
        "--region=ALL",
        "--to=" + END);
  }

  private static Set<Map.Entry<LocalDate, Double>> between(
      NavigableMap<LocalDate, Double> r, String from, String to) {
    return r.subMap(LocalDate.parse(from), LocalDate.parse(to)).entrySet();
  }

  private static LocalDate firstBelowOne(NavigableMap<LocalDate, Double> r, String from) {
    return between(r, from, END.toString()).stream()
        .filter(day -> day.getValue() < 1)
        .findFirst()
        .orElseThrow()
        .getKey();
  }

  /** From mid-July 2020 on: before that, the index rests on a handful of cases. */
  private static double correlation(
      NavigableMap<LocalDate, Double> r, NavigableMap<LocalDate, Double> index, int lag) {
    var days = r.tailMap(LocalDate.of(2020, 7, 15)).keySet();
    double[] x = Vectors.anomalies(days.stream().mapToDouble(r::get).toArray());
    double[] y =
        Vectors.anomalies(
            days.stream().mapToDouble(day -> index.get(day.minusDays(lag))).toArray());
    return Vectors.dot(x, y) / Math.sqrt(Vectors.dot(x, x) * Vectors.dot(y, y));
  }
}
