package org.rtstream.web.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Scratch;

/** {@code report.html} in Chromium, against the CSV files that were written with it. */
class ReportIT {
  private static final LocalDate ZERO = LocalDate.of(2024, 1, 1);
  private static final String NAMES = "#regions tbody a";

  private final Path out = Scratch.folder();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "renewal",
        "seir-age",
        "seir-contact",
        "seir-asymptomatic",
        "sir",
        "sitr",
        "seir-detection"
      })
  void everyModel_showsItsRStatesAndParameters(String model) throws IOException {
    String feed = Cli.run("simulate", "--model", model, "--days", 30).out();
    Cli run = run("estimate", feed, "--model", model, "--members", 60);
    Browser page = open();

    JsonNode r = page.chart("R by day of infection");
    for (int q = 0; q < Lines.QUANTILES.size(); q++) {
      assertThat(Lines.drawn(r, q + 1))
          .isNotEmpty()
          .isEqualTo(Lines.column(run.rows(), Lines.QUANTILES.get(q)));
    }
    assertThat(page.texts("#counts h3, #hidden h3"))
        .hasSameSizeAs(
            table("states.csv").stream()
                .filter(row -> row.get("age").equals("all"))
                .map(row -> row.get("name"))
                .distinct()
                .toList());
    assertThat(page.texts("#parameters td:first-child"))
        .isEqualTo(
            table("parameters.csv").stream().map(row -> row.get("name")).distinct().toList());
    assertThat(run.err()).contains(page.texts("#settings li"));
    if (model.equals("seir-detection")) {
      page.awaitText(".notice", "Verdict");
      page.awaitText("#parameters th", "Prior", "Posterior");
      assertThat(page.chart("Cost during annealing").size()).isGreaterThan(2);
    }
    assertThat(page.evaluate("performance.getEntriesByType('resource').map(e => e.name)"))
        .allMatch(name -> name.asText().startsWith("data:"));
    assertThat(page.errors()).isEmpty();
  }

  @Test
  void compartment_isDrawnWithItsBand() throws IOException {
    run("estimate", Cli.run("simulate", "--model", "sir", "--days", 30).out(), "--model", "sir");
    JsonNode chart = open().chart("I");

    var rows = table("states.csv").stream().filter(row -> row.get("name").equals("I")).toList();
    for (int q = 0; q < Lines.QUANTILES.size(); q++) {
      Map<LocalDate, Double> written = Lines.column(rows, Lines.QUANTILES.get(q));
      assertThat(Lines.drawn(chart, q + 1))
          .isNotEmpty()
          .hasSameSizeAs(written)
          .allSatisfy(
              (date, value) ->
                  assertThat(value).isCloseTo(written.get(date), withinPercentage(0.1)));
    }
  }

  @Test
  void scenarios_standSideBySide_onOneScale() {
    String feed = Feeds.HEADER + Feeds.rows("A", ZERO, 0, 50, Feeds::growing);
    var rows = run("forecast", feed, "--scenario", "closed:r=0.5@" + ZERO.plusDays(50)).rows();
    Browser page = open();

    for (String scenario : List.of("baseline", "closed")) {
      JsonNode chart = page.chart("Cases a day: " + scenario);
      var own = rows.stream().filter(row -> row.get("scenario").equals(scenario)).toList();
      assertThat(Lines.drawn(chart, chart.size() - 3))
          .hasSize(28)
          .isEqualTo(Lines.column(own, "q50"));
    }
    JsonNode frames =
        page.evaluate(
            "[...document.querySelectorAll('#forecast rt-plot')]"
                + ".map(e => [e.getBoundingClientRect().top, e.plot.scales.y.max])");
    assertThat(frames).hasSize(2).containsOnly(frames.get(0));
  }

  @Test
  void weeklySums_areContinuedByAWeeklyForecast() {
    run(
        "estimate",
        IntStream.range(0, 12)
            .mapToObj(week -> ZERO.plusWeeks(week) + "," + (700 + 50 * week) + "\n")
            .collect(Collectors.joining("", "date,cases\n", "")));
    Browser page = open();

    JsonNode chart = page.chart("Cases a week");
    assertThat(Lines.drawn(chart, chart.size() - 3))
        .hasSize(4)
        .hasEntrySatisfying(
            ZERO.plusWeeks(12), median -> assertThat(median).isBetween(1100.0, 1500.0));
    assertThat(page.texts("h3")).doesNotContain("Cases a day");
  }

  @Test
  void weekendsWithoutReports_areAHabit_andASteepForecastIsCutOff() {
    // The first day is a Monday.
    run(
        "estimate",
        Feeds.HEADER
            + Feeds.rows(
                "A",
                ZERO,
                0,
                75,
                day ->
                    day % 7 > 4
                        ? 0
                        : IntStream.rangeClosed(day % 7 == 0 ? day - 2 : day, day)
                            .map(Feeds::growing)
                            .sum()));
    Browser page = open();
    page.chart("Cases a day");
    page.awaitText("#flags", "None.", "That habit is allowed for");
    assertThat(page.texts("#counts .key")).doesNotContain("Unusual");
    assertThat(
            page.evaluate("document.querySelector('#counts rt-plot').plot.scales.y.max").asDouble())
        .isBetween(1.0 * Feeds.growing(74), 2.5 * Feeds.growing(74));
  }

  @Test
  void geography_isDrilledFromTheMap_byKeyboard_andRegionsAreCompared() {
    String feature =
        """
        {"properties": {"region": "%s", "name": "%s", "parent": "%s", "population": 2000000},
         "geometry": {"type": "Polygon", "coordinates": [[[%d, 0], [%d, 0], [%4$d, 1], [%4$d, 0]]]}}\
        """;
    Path shapes =
        Scratch.file(
            "map.json",
            "{\"type\": \"FeatureCollection\", \"features\": ["
                + String.join(
                    ",",
                    feature.formatted("a", "Alder", "Woods", 0, 1),
                    feature.formatted("b", "Birch", "Woods", 1, 2),
                    feature.formatted("c", "Coast", "Land", 2, 3),
                    "{\"properties\": {\"region\": \"Woods\", \"parent\": \"Land\"}}")
                + "]}");
    String feed =
        Feeds.HEADER
            + Feeds.rows("a", ZERO, 0, 50, Feeds::growing)
            + Feeds.rows("b", ZERO, 0, 50, Feeds::growing)
            + Feeds.rows("c", ZERO, 0, 50, day -> Feeds.falling(day) / 10);
    var rows = run("estimate", feed, "--geography", shapes).rows();
    Browser page = open();
    page.awaitText("h1", "On 19 Feb 2024, infections in Land were", "growing, doubling in about");
    page.awaitTexts(NAMES, "Woods", "Coast");
    assertThat(
            page.evaluate(
                    "[...document.querySelectorAll('#map a')].map(a => a.ariaLabel).sort().join()")
                .asText())
        .matches("Alder: .*growing,Birch: .*growing,Coast: .*declining");
    page.follow("Woods");
    page.awaitText(NAMES, "Alder", "Birch");
    double week = IntStream.range(43, 50).map(Feeds::growing).sum();
    page.awaitText("td.column-rate", Math.round(week / 20) + " per 100,000");
    page.evaluate("document.querySelector('#map a[tabindex=\"0\"]').focus()");
    page.press(Keys.ARROW_RIGHT, Keys.ENTER);
    page.awaitTexts("h1 bdi", "Birch");
    page.awaitTexts(".trail a", "Land", "Woods");
    page.chart("R by day of infection");
    page.type("#reproduction rt-plot", Keys.END);
    page.awaitText("#reproduction .readout", "19 Feb 2024", "chance of growth");
    var birch = rows.stream().filter(row -> row.get("region").equals("b")).toList();
    assertThat(
            Lines.column(
                Cli.parse(page.download("#reproduction .save button:last-child")), "Estimate q50"))
        .isEqualTo(Lines.column(birch, "q50"));
    assertThat(page.picture("#reproduction .save button").getWidth()).isGreaterThan(2000);
    page.click("#compare");
    page.type("#compare-with", "coast", Keys.ENTER);
    page.awaitTexts("#compared a", "Birch", "Woods", "Coast");
    assertThat(Lines.drawn(page.chart("R by day of infection"), 3))
        .isEqualTo(Lines.column(birch, "q50"));
    assertThat(Lines.drawn(page.chart("Cases a week per 100,000"), 1).get(ZERO.plusDays(49)))
        .isCloseTo(week / 20, withinPercentage(0.1));
    assertThat(page.errors()).isEmpty();
  }

  @Test
  void evaluate_plotsEachForecastBesideItsOutcome() {
    run("evaluate", Feeds.HEADER + Feeds.rows("A", ZERO, 0, 70, Feeds::waves));
    Browser page = open();
    page.click("#horizon-1");
    assertThat(Lines.drawn(page.chart("Cases a week, as forecast 2 weeks ahead"), 6))
        .hasSize(5)
        .containsEntry(ZERO.plusDays(69), 1.0 * IntStream.range(63, 70).map(Feeds::waves).sum());
  }

  @Test
  void names_stayText_inTheViewAndItsCsv() {
    run("estimate", OddNames.feed(ZERO, 20));
    Browser page = open();

    for (String name : OddNames.ALL) {
      page.follow(name);
      page.awaitTexts("h1 bdi", name);
      page.chart("Cases a day");
      page.click("#back");
    }
    assertThat(Cli.parse(page.download("#csv-regions")))
        .extracting(row -> row.get("region"))
        .hasSameElementsAs(OddNames.ALL.stream().map(name -> name.replaceAll("^=", "'=")).toList());
    assertThat(page.evaluate("window.injected ?? document.images.length").asInt()).isZero();
    assertThat(page.errors()).isEmpty();
  }

  @Test
  void seriesThatFails_isListedWithTheReason() {
    String feed =
        "region,date,cases,recovered\n"
            + Feeds.rows("Sound", ZERO, 0, 20, Feeds::growing).replace("\n", ",\n")
            + "Unsuited,2024-01-01,,4\n";
    Cli run = Cli.run("estimate", Scratch.file("feed.csv", feed), "--out", out);
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    Browser page = open();

    page.awaitTexts(NAMES, "Sound", "Unsuited");
    page.follow("Unsuited");
    page.awaitText(".notice.error", "Unsuited");
    assertThat(run.err()).contains(page.texts(".notice.error"));
  }

  @Test
  void hundredsOfRegions_areShownInParts_andAllCanBeFound() {
    run(
        "estimate",
        IntStream.range(0, 300)
            .mapToObj(i -> Feeds.rows("District " + i, ZERO, 0, 15, Feeds::falling))
            .collect(Collectors.joining("", Feeds.HEADER, "")));
    Browser page = open();

    page.awaitText(".foot", "The first 100 of 300");
    page.click("#more");
    page.click("#more");
    eventually(() -> assertThat(page.texts(NAMES)).hasSize(300));
    page.type("#filter", "299");
    page.follow("District 299");
    assertThat(Lines.drawn(page.chart("Cases a day"), 6)).hasSize(15);
  }

  private Cli run(String command, String feed, Object... flags) {
    Cli run =
        Cli.run(
            Stream.concat(
                    Stream.of(command, Scratch.file("feed.csv", feed), "--out", out),
                    Stream.of(flags))
                .toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  /** Opens a copy that lies alone in its folder. */
  private Browser open() {
    try {
      Path alone = Files.copy(out.resolve("report.html"), Scratch.folder().resolve("copy.html"));
      return Browser.open(alone.toUri());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<Map<String, String>> table(String name) throws IOException {
    return Cli.parse(Files.readString(out.resolve(name)));
  }
}
