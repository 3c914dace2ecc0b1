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
  void weeklySums_areNotContinuedByTheDailyForecast() {
    run(
        "estimate",
        IntStream.range(0, 12)
            .mapToObj(week -> ZERO.plusWeeks(week) + "," + (700 + 50 * week) + "\n")
            .collect(Collectors.joining("", "date,cases\n", "")));
    Browser page = open();

    page.chart("Cases, per 7 days");
    assertThat(page.texts("#counts .key")).contains("Reported").doesNotContain("Forecast");
    assertThat(Lines.drawn(page.chart("Cases a day"), 3)).hasSize(28);
  }

  @Test
  void names_stayText_inTheViewAndItsCsv() {
    run("estimate", OddNames.feed(ZERO, 20));
    Browser page = open();

    for (String name : OddNames.ALL) {
      page.follow(name);
      page.awaitTexts("h1 bdi", name);
      page.chart("Cases");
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
    assertThat(Lines.drawn(page.chart("Cases"), 6)).hasSize(15);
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
