package org.rtstream.web.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.rtstream.cli.TestDaemon;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Scratch;

/** The live page, in Chromium. */
class PageIT {
  private static final LocalDate ZERO = Feeds.daysAgo(60);
  private static final String NAMES = "#regions tbody a";
  private static final String R_CHART = "R by day of infection";
  private static final int SPIKE_DAY = 30;
  private static final String SPIKED =
      Feeds.HEADER
          + Feeds.rows("Spiked", ZERO, 0, 60, d -> Feeds.growing(d) * (d == SPIKE_DAY ? 9 : 1));

  private static TestDaemon daemon;
  private static Api api;

  @BeforeAll
  static void start() {
    daemon = TestDaemon.start("service: {smoother-interval-seconds: 0.2}");
    api = daemon.api();
    api.push(SPIKED);
  }

  @AfterAll
  static void stop() {
    daemon.close();
  }

  @Test
  void table_fillsFromADroppedFile_sortsFiltersAndFollowsTheDaemon() {
    try (TestDaemon own = TestDaemon.start(TestDaemon.NO_SMOOTHER)) {
      Browser page = Browser.open(own.api().url());
      page.awaitText("#empty", "No data yet");
      page.drop(
          "feed.csv",
          Feeds.HEADER
              + Feeds.rows("Alder", ZERO, 0, 40, day -> (int) (90_000 * Math.exp(-0.11 * day)))
              + Feeds.rows("Birch", ZERO, 0, 60, day -> day % 20 == 0 ? 1 : 0)
              + Feeds.rows("Cédar", ZERO, 0, 60, Feeds::growing)
              + "Cédar,2020-13-45,1\n");
      page.awaitText("#upload", "160 rows stored, and 1 rejected", "162", "2020-13-45");
      page.click("#close-upload");

      page.awaitTexts("#regions td.column-trend", "▲Growing", "▼Declining", "○Not estimated");
      page.awaitTexts(NAMES, "Cédar", "Alder", "Birch");
      page.awaitTexts("#regions .stale", daysSince(ZERO.plusDays(39)) + " days ago");
      page.awaitTexts("h1", "Infections are growing or likely growing in 1 of 3 regions.");
      page.awaitTexts("#status", "Latest data: yesterday");
      page.awaitText("#settings", "model renewal", "generation time", "default");
      eventually(
          () -> {
            Map<String, String> row = own.api().rows("regions?region=C%C3%A9dar").get(0);
            assertThat(page.texts("#regions tbody tr:first-child td"))
                .contains(
                    "%s (%s – %s)"
                        .formatted(
                            twoDecimals(row, "q50"),
                            twoDecimals(row, "q025"),
                            twoDecimals(row, "q975")),
                    String.format(
                        Locale.US, "%,d cases", IntStream.range(53, 60).map(Feeds::growing).sum()));
          });

      page.click("#sort-region");
      page.awaitTexts(NAMES, "Alder", "Birch", "Cédar");
      page.click("#sort-region");
      page.awaitTexts(NAMES, "Cédar", "Birch", "Alder");
      page.click("#only-declining");
      page.awaitTexts(NAMES, "Alder");
      page.click("#only-declining");
      page.type("#filter", "CED");
      page.awaitTexts(NAMES, "Cédar");

      own.api().push(Feeds.HEADER + Feeds.rows("Red cedar", ZERO, 0, 60, Feeds::falling));
      page.awaitTexts(NAMES, "Red cedar", "Cédar");
      assertThat(Cli.parse(page.download("#csv-regions"))).hasSize(4);
      assertThat(page.errors()).isEmpty();

      own.close();
      page.awaitText("#banner", "may be out of date");
      page.awaitTexts(NAMES, "Red cedar", "Cédar");
    }
  }

  @Test
  void region_drawsWhatTheApiGives() {
    eventually(() -> assertThat(api.rows("estimates?region=Spiked&method=smoother")).hasSize(60));
    Browser page = Browser.open(api.url() + "/#region=Spiked");

    eventually(
        () -> {
          JsonNode r = page.chart(R_CHART);
          assertBand(r, 1, api.rows("estimates?region=Spiked"), 60);
          assertBand(r, 6, api.rows("estimates?region=Spiked&method=smoother"), 60);
          JsonNode cases = page.chart("Cases a day");
          assertThat(Lines.drawn(cases, 6)).isEqualTo(Lines.column(Cli.parse(SPIKED), "cases"));
          assertThat(Lines.drawn(cases, 7)).containsOnlyKeys(ZERO.plusDays(SPIKE_DAY));
          assertBand(cases, 8, api.rows("forecasts?region=Spiked"), 28);
        });
    page.awaitText("#reproduction", "Still uncertain", "From " + words(ZERO.plusDays(46)));
    page.awaitText("#flags", words(ZERO.plusDays(SPIKE_DAY)), "Outlier");
    page.awaitText("#alerts", words(ZERO.plusDays(59)), "R above 1");
    page.awaitText("#settings", "method etkf", "method esmda", "delay to cases");
    assertThat(page.download("#csv-estimates"))
        .isEqualTo(api.csv("estimates?region=Spiked&method=filter&method=smoother"));

    page.awaitText("#finding", "Infections are growing, doubling in about");
    var scores = Cli.run("evaluate", Scratch.file("feed.csv", SPIKED)).rows();
    page.awaitTexts(
        "#record td:nth-child(2)",
        scores.stream().map(row -> row.get("forecasts")).toArray(String[]::new));
    eventually(
        () ->
            assertThat(Double.valueOf(page.texts("#record td:nth-child(4)").get(0)))
                .isCloseTo(Double.valueOf(scores.get(0).get("relative_wis")), within(0.006)));
    page.click("#period-0");
    page.click("#scale-1");
    eventually(() -> assertThat(Lines.drawn(page.chart(R_CHART), 3)).hasSize(42));
    assertThat(page.errors()).isEmpty();
  }

  @Test
  void region_followsNewCounts_andItsDeletion() {
    api.push(Feeds.HEADER + Feeds.rows("Moving", ZERO, 0, 40, Feeds::growing));
    Browser page = Browser.open(api.url() + "/#region=Moving");
    eventually(() -> assertThat(Lines.drawn(page.chart("Cases a day"), 6)).hasSize(40));

    api.push(Feeds.HEADER + Feeds.rows("Moving", ZERO, 40, 45, Feeds::growing));
    eventually(() -> assertThat(Lines.drawn(page.chart("Cases a day"), 6)).hasSize(45));
    eventually(() -> assertThat(Lines.drawn(page.chart(R_CHART), 3)).hasSize(45));

    api.send("DELETE", "/api/v1/regions?region=Moving", new byte[0]);
    page.awaitText("#missing", "There is no data for “Moving”");
  }

  @Test
  void earlierDay_isOverlaidAsItWasPublished() {
    api.push(Feeds.HEADER + Feeds.rows("Revised", ZERO, 0, 40, Feeds::growing));
    eventually(() -> assertThat(api.rows("forecasts?region=Revised")).hasSize(28));
    var then = api.rows("estimates?region=Revised");
    Instant when = Instant.now().plusSeconds(1).truncatedTo(ChronoUnit.SECONDS);
    eventually(() -> assertThat(Instant.now()).isAfter(when));
    api.push(Feeds.HEADER + Feeds.rows("Revised", ZERO, 35, 50, day -> 300));
    Browser page = Browser.open(api.url() + "/#region=Revised");
    eventually(() -> assertThat(Lines.drawn(page.chart(R_CHART), 3)).hasSize(50));
    String set =
        "(e => {e.value = arguments[1]; e.dispatchEvent(new"
            + " Event('change'))})(document.querySelector(arguments[0]))";
    page.evaluate(set, "#known-on", "2001-01-01");
    page.awaitText("main .notice", "archive");
    page.evaluate(set, "#known-at", when.toString().substring(11, 19));
    page.evaluate(set, "#known-on", when.toString().substring(0, 10));
    page.awaitText("#reproduction .keys", "As known on");
    assertBand(page.chart(R_CHART), 6, then, 40);
    page.awaitText("#counts .keys", "Forecast on");
  }

  @Test
  void names_stayText_andEachHasAnAddress() {
    api.push(OddNames.feed(ZERO, 20));
    for (String name : OddNames.ALL) {
      Browser page = Browser.open(api.url());
      page.follow(name);
      page.awaitTexts("h1 bdi", name);
      assertThat(page.evaluate("window.injected ?? document.images.length").asInt()).isZero();

      Browser.open(page.address()).awaitTexts("h1 bdi", name);
      assertThat(Lines.drawn(page.chart("Cases a day"), 6)).hasSize(20);
      assertThat(page.errors()).isEmpty();
    }
  }

  @Test
  void chosenFile_isSentWithWhatTheFormSays() {
    Browser page = Browser.open(api.url());
    page.click("#add");
    page.type("#upload [name=region]", "Named later");
    page.type("#upload [name=disease]", "measles");
    page.type("#file", Scratch.file("one.csv", "date,cases,xq\n" + ZERO + ",many,5\n").toString());
    page.awaitText("#upload .error", "many");
    page.type("#upload [name=options]", "column=cases=xq");
    page.click("#upload .primary");
    page.awaitText("#upload", "1 row stored");
    page.click("#close-upload");

    page.follow("Named later");
    page.awaitTexts("h1 bdi", "Named later", "measles");
    page.awaitText("main", "Not estimated", "days of counts are needed");
  }

  @Test
  void phone_needsNoSidewaysScrolling() {
    Browser page = Browser.open(api.url());
    page.resize(360, 700);
    page.awaitText(NAMES, "Spiked");
    assertThat(page.scrollsSideways()).isFalse();
    page.follow("Spiked");
    page.chart("Cases a day");
    assertThat(page.scrollsSideways()).isFalse();
  }

  @Test
  void overview_datesTheDiseaseOnShow_andItsForecastFitsAPhone() {
    String geography =
        "geography: " + Scratch.file("regions.csv", "region,parent\nAlder,\n") + "\n";
    try (TestDaemon own = TestDaemon.start(TestDaemon.NO_SMOOTHER + geography)) {
      StringBuilder feed = new StringBuilder("region,disease,date,admissions\n");
      for (int day = 0; day < 60; day++) {
        feed.append("Alder,influenza," + ZERO.plusDays(day) + "," + (20 + day % 3) + "\n");
        feed.append("Alder,rsv," + ZERO.plusDays(day - 30) + "," + (20 + day % 3) + "\n");
      }
      own.api().push(feed.toString());
      eventually(
          () ->
              assertThat(own.api().rows("regions"))
                  .hasSize(2)
                  .noneMatch(row -> row.get("q50").isEmpty()));

      Browser page = Browser.open(own.api().url());
      page.resize(360, 700);
      page.awaitTexts("#status", "Latest data: yesterday");
      page.click("#disease-1");
      page.awaitTexts("#status", "Latest data: " + daysSince(ZERO.plusDays(29)) + " days ago");

      page.follow("Details and forecast ›");
      page.awaitText("#forecast", "Hospital admissions");
      assertThat(
              page.evaluate(
                  "[...document.querySelectorAll('#forecast .scroll')].map((box) => box.scrollWidth"
                      + " - box.clientWidth)"))
          .singleElement()
          .matches(hidden -> hidden.asInt() == 0);
    }
  }

  @Test
  void tokens_areAskedFor_andLimitWhatIsShown() {
    try (TestDaemon closed =
        TestDaemon.start(
            TestDaemon.NO_SMOOTHER
                + """
                service:
                  closed-reads: true
                  tokens:
                    - {token: may-do-all}
                    - {token: reads-north, read-only: true, region-prefix: North}
                """)) {
      Api guarded = closed.api();
      guarded.post(
          Feeds.HEADER + twentyDays("North") + twentyDays("South"),
          "Authorization",
          "Bearer may-do-all");
      Browser page = Browser.open(guarded.url());
      page.type("#sign-in input", "not-a-token", Keys.ENTER);
      page.awaitText("#sign-in", "not known");
      page.type("#sign-in input", "reads-north", Keys.ENTER);
      page.awaitTexts(NAMES, "North");
      assertThat(page.download("#csv-regions")).contains("North").doesNotContain("South");
      for (String path :
          List.of(
              "/page/results", "/page/details", "/page/record", "/page/glances", "/api/v1/fits")) {
        assertThat(guarded.get(path + "?region=North").statusCode()).isEqualTo(401);
        assertThat(
                guarded.get(path + "?region=South", "Authorization", "Bearer reads-north").body())
            .doesNotContain("q50", "values");
      }

      page.drop("more.csv", Feeds.HEADER + twentyDays("West"));
      page.awaitText("#upload", "may only read");
      page.type("#upload [name=token]", "may-do-all", Keys.ENTER);
      page.awaitText("#upload", "20 rows stored");
      page.click("#close-upload");
      page.awaitText(NAMES, "North", "South", "West");

      page.click("#forget-token");
      page.awaitText("#sign-in", "need a token");
    }
  }

  @Test
  void fits_equalTheStatesOfEstimate() throws IOException {
    Path out = Scratch.folder();
    assertThat(daemon.estimate(SPIKED, "--out", out).status()).isZero();
    String states = Files.readString(out.resolve("states.csv"));
    List<Map<String, String>> reported =
        Cli.parse(states).stream().filter(row -> !row.get("observed").isEmpty()).toList();

    eventually(() -> assertThat(api.rows("fits?region=Spiked")).hasSize(60).isEqualTo(reported));
    assertThat(api.rows("fits?region=Spiked&from=" + ZERO.plusDays(58))).hasSize(2);
    assertThat(api.get("/api/v1/fits").statusCode()).isEqualTo(400);
  }

  private static void assertBand(
      JsonNode chart, int firstLine, List<Map<String, String>> rows, int days) {
    for (int q = 0; q < Lines.QUANTILES.size(); q++) {
      assertThat(Lines.drawn(chart, firstLine + q))
          .hasSize(days)
          .isEqualTo(Lines.column(rows, Lines.QUANTILES.get(q)));
    }
  }

  private static String twentyDays(String region) {
    return Feeds.rows(region, ZERO, 0, 20, Feeds::growing);
  }

  private static long daysSince(LocalDate date) {
    return Feeds.daysAgo(0).toEpochDay() - date.toEpochDay();
  }

  private static String twoDecimals(Map<String, String> row, String column) {
    return new BigDecimal(Double.parseDouble(row.get(column)))
        .setScale(2, RoundingMode.HALF_UP)
        .toString();
  }

  private static String words(LocalDate date) {
    return date.format(DateTimeFormatter.ofPattern("d MMM uuuu", Locale.US));
  }
}
