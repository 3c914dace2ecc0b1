package org.rtstream.web.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.rtstream.cli.TestDaemon;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Scratch;

/** Writes are judged against what is stored. Each test has regions of its own. */
class WritesIT {
  private static final String ROUTE = "/api/v1/observations";
  private static final LocalDate ZERO = Feeds.daysAgo(61);
  private static TestDaemon daemon;
  private static Api api;

  @BeforeAll
  static void start() {
    daemon =
        TestDaemon.start(
            TestDaemon.NO_SMOOTHER + "service: {max-body-mb: 1}\nregions: {Nowhere: {seed: 2}}");
    api = daemon.api();
  }

  @AfterAll
  static void stop() {
    daemon.close();
  }

  private static String feed(String region, int from, int to, IntUnaryOperator cases) {
    return Feeds.HEADER + Feeds.rows(region, ZERO, from, to, cases);
  }

  private static JsonNode post(String query, String feed) {
    return Api.json(api.send("POST", ROUTE + query, feed.getBytes(UTF_8)).body());
  }

  private static Cli push(String feed, Object... flags) {
    Stream<Object> words = Stream.of("push", Scratch.file("feed.csv", feed), "--url", api.url());
    return Cli.run(Stream.concat(words, Stream.of(flags)).toArray());
  }

  private static Cli undo(JsonNode write) {
    return Cli.run("undo", write.path("id").asText(), "--url", api.url());
  }

  /** New, changed, withdrawn and unchanged. */
  private static List<Integer> tally(JsonNode answer) {
    assertThat(answer.has("new")).as(answer.toString()).isTrue();
    return Stream.of("new", "changed", "withdrawn", "unchanged")
        .map(name -> answer.path(name).asInt())
        .toList();
  }

  private static void awaitStored(String region, String feed) {
    List<String> expected =
        Cli.parse(feed).stream().map(row -> row.get("date") + row.get("cases")).toList();
    eventually(
        () ->
            assertThat(api.rows("observations?region=" + region))
                .map(row -> row.get("date") + row.get("cases"))
                .isEqualTo(expected));
  }

  private static void awaitProblem(String region, String words) {
    eventually(
        () ->
            assertThat(api.rows("regions?region=" + region))
                .singleElement()
                .satisfies(
                    row -> {
                      assertThat(row.get("pending")).isEqualTo("false");
                      assertThat(
                              words.isEmpty()
                                  ? row.get("problem").isEmpty()
                                  : row.get("problem").contains(words))
                          .as(row.get("problem"))
                          .isTrue();
                    }));
  }

  @Test
  void theAnswerAndTheLog_sayWhatChanged_withoutWaitingForTheFilter() {
    JsonNode first = post("", feed("Tally", 0, 30, Feeds::waves));
    JsonNode again = post("", feed("Tally", 0, 30, Feeds::waves));
    JsonNode revised = post("", feed("Tally", 0, 32, day -> Feeds.waves(day) + (day == 9 ? 1 : 0)));
    JsonNode replaced = post("?replace=true", feed("Tally", 5, 32, Feeds::waves));

    assertThat(tally(first)).containsExactly(30, 0, 0, 0);
    assertThat(tally(again)).containsExactly(0, 0, 0, 30);
    assertThat(tally(revised)).containsExactly(2, 1, 0, 29);
    assertThat(tally(replaced)).containsExactly(0, 1, 5, 26);
    JsonNode log = Api.json(api.get("/api/v1/writes?region=Tally").body());
    List<JsonNode> answers = List.of(replaced, revised, again, first);
    assertThat(log).map(WritesIT::tally).isEqualTo(answers.stream().map(WritesIT::tally).toList());
    for (String field : List.of("id", "received_at", "sender")) {
      assertThat(log.findValues(field))
          .isEqualTo(answers.stream().map(one -> one.path(field)).toList());
    }
    awaitStored("Tally", feed("Tally", 5, 32, Feeds::waves));
  }

  @Test
  void aRecordThatCameThroughKafka_countsAsStored_andBlocksAnUndo() throws InterruptedException {
    JsonNode first = post("", feed("Direct", 0, 10, Feeds::waves));
    daemon.produce(List.of(Feeds.message("Direct", ZERO, 1)));

    assertThat(undo(first).err()).contains("straight to Kafka", "cases of Direct on " + ZERO);
    assertThat(tally(post("", feed("Direct", 0, 10, Feeds::waves)))).containsExactly(0, 1, 0, 9);
  }

  @Test
  void aDryRun_givesRBeforeAndAfter_andStoresNothing() {
    String before = feed("Dry", 0, 40, Feeds::waves);
    String after = feed("Dry", 0, 50, Feeds::waves);
    api.push(before);

    Cli run = push(after, "--dry-run");

    assertThat(run.rows())
        .singleElement()
        .satisfies(
            row -> {
              assertThat(row).containsEntry("new", "10").containsEntry("unchanged", "40");
              assertThat(Double.valueOf(row.get("r_before")))
                  .isEqualTo(Double.valueOf(daemon.estimate(before).rows().get(39).get("q50")));
              assertThat(Double.valueOf(row.get("r_after")))
                  .isEqualTo(Double.valueOf(daemon.estimate(after).rows().get(49).get("q50")));
            });
    assertThat(api.rows("writes?region=Dry")).hasSize(1);
    assertThat(tally(post("", after))).containsExactly(10, 0, 0, 40);
  }

  @Test
  void undo_putsBackWhatChanged_andRefusesByNameWhereALaterWriteChangedItAgain() {
    String good = feed("Undo", 0, 30, Feeds::waves);
    api.push(good);
    JsonNode bad = post("?replace=true", feed("Undo", 10, 35, day -> 7 + day % 2));
    JsonNode later = post("", Feeds.message("Undo", ZERO.plusDays(12), 99));

    Cli refused = undo(bad);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(later.path("id").asText(), "Undo on " + ZERO.plusDays(12));

    assertThat(undo(later).status()).isZero();
    assertThat(undo(bad).err()).contains("10 new, 20 changed, 5 withdrawn");
    awaitStored("Undo", good);
    assertThat(undo(bad).status()).isEqualTo(2);

    JsonNode deletion = Api.json(api.send("DELETE", "/api/v1/regions/Undo", new byte[0]).body());
    assertThat(undo(deletion).err()).contains("30 new");
    awaitStored("Undo", good);
    assertThat(Cli.run("undo", "w0", "--url", api.url()).err()).contains("there is no write w0");
  }

  @Test
  void replacing_isRefusedWithBadRows_andKeepsToItsDates() {
    api.push(feed("Bounded", 0, 30, Feeds::waves));

    assertThat(
            post("?replace=true", feed("Bounded", 0, 29, Feeds::waves) + "Bounded,,7\n")
                .path("error")
                .asText())
        .contains("bad rows");
    assertThat(
            push(feed("Bounded", 0, 25, Feeds::waves), "--replace", "--from", ZERO.plusDays(20))
                .err())
        .contains("5 withdrawn, 5 unchanged");
    awaitStored("Bounded", feed("Bounded", 0, 25, Feeds::waves));
  }

  @Test
  void aSeriesLargerThanABody_isOneWrite_andIsReplacedWhole() {
    IntFunction<String> byAge =
        days ->
            IntStream.range(0, 60 * days)
                .mapToObj(
                    i ->
                        "L"
                            + "o".repeat(190)
                            + "ng,"
                            + ZERO.minusDays(i / 60)
                            + ","
                            + i % 60
                            + ","
                            + i % 7
                            + "\n")
                .collect(Collectors.joining("", "region,date,age,recovered\n", ""));
    assertThat(push(byAge.apply(90)).err()).contains("5400 new");

    assertThat(push(byAge.apply(80), "--replace").err()).contains("600 withdrawn, 4800 unchanged");

    assertThat(api.rows("writes").get(0))
        .containsEntry("withdrawn", "600")
        .containsEntry("unchanged", "4800")
        .containsEntry("complete", "true");
  }

  private static int total(int day) {
    return 100_000 + IntStream.rangeClosed(0, day).map(Feeds::waves).sum();
  }

  @Test
  void aDayOfARunningTotal_isReadAsTheSeriesIs_byEitherWayIn() {
    api.push(feed("Total", 0, 58, WritesIT::total));

    assertThat(post("", feed("Total", 58, 59, WritesIT::total)).path("warnings").toString())
        .contains("continue the stored cases_total");
    assertThat(push(feed("Total", 59, 60, WritesIT::total)).err())
        .contains("continue the stored cases_total");

    api.awaitTable(
        "estimates?region=Total", daemon.estimate(feed("Total", 0, 60, WritesIT::total)));
    assertThat(api.csv("observations?region=Total"))
        .startsWith("region,disease,date,age,days,reported_on,cases_total\n")
        .contains("," + total(59));
    // New counts that really are such stay so.
    post("", feed("Total", 60, 61, Feeds::waves));
    eventually(
        () ->
            assertThat(api.rows("observations?region=Total"))
                .last(InstanceOfAssertFactories.MAP)
                .containsEntry("cases", "" + Feeds.waves(60)));
  }

  @Test
  void aHeaderThatContradictsTheSeries_isRefusedWithTheFlag() {
    api.push(feed("Header", 0, 58, WritesIT::total));
    String day = feed("Header", 58, 59, WritesIT::total).replace("cases", "x");

    assertThat(post("", day.replace("x", "new_cases")).path("error").asText())
        .contains("--column cases_total=");
    assertThat(push(day, "--column", "cases=x").err())
        .contains("nothing was stored", "--column cases_total=");
  }

  @Test
  void aTotalThatWasForcedInAsNewCounts_isAProblem_untilTheRightFileMendsIt() {
    api.push(feed("Mended", 0, 58, WritesIT::total));

    assertThat(
            post("?column=cases_new=cases", feed("Mended", 58, 59, WritesIT::total))
                .path("warnings")
                .toString())
        .contains("disagree");
    awaitProblem("Mended", "cases and cases_total disagree");

    assertThat(tally(post("", feed("Mended", 0, 59, WritesIT::total))))
        .containsExactly(1, 0, 1, 58);
    awaitProblem("Mended", "");
  }

  @Test
  void daysOfATotal_thatCameBeforeTheWholeFile_areMendedByIt() {
    IntStream.range(50, 58).forEach(day -> api.push(feed("Daily", day, day + 1, WritesIT::total)));

    assertThat(tally(post("", feed("Daily", 0, 58, WritesIT::total)))).containsExactly(58, 0, 8, 0);
  }

  @Test
  void aRelease_thatABackfillOverrides_andAStrayDate_areNamed() {
    api.push(feed("Masked", 0, 30, Feeds::waves));
    String release = feed("Masked", 25, 32, day -> Feeds.waves(day) + 40 - 30 * (day % 2));
    assertThat(push(release, "--reported-on", ZERO.plusDays(33)).err())
        .contains("override later releases", "--reported-on");
    awaitProblem("Masked", "override later releases");

    api.push(feed("Stray", 0, 40, Feeds::growing));
    assertThat(post("", Feeds.message("Stray", ZERO.minusYears(1), 5)).path("warnings").toString())
        .contains("set aside");
    awaitProblem("Stray", ZERO.minusYears(1).toString());
    api.awaitTable("estimates?region=Stray", daemon.estimate(feed("Stray", 0, 40, Feeds::growing)));
  }

  @Test
  void doubtfulNames_areWarnedOf() {
    post("?disease=influenza", feed("Alder", 0, 9, Feeds::waves));

    assertThat(
            post("?disease=Influenza", feed("ALDER", 0, 9, Feeds::waves))
                .path("warnings")
                .toString())
        .contains(
            "ALDER\\\" is kept apart from \\\"Alder",
            "Influenza\\\" is kept apart from \\\"influenza",
            "no feed has: Nowhere");
    assertThat(
            post("?disease=scrapie", feed("Sheep", 0, 9, Feeds::waves)).path("warnings").toString())
        .contains("has no preset");
    awaitProblem("Sheep", "has no preset");
  }

  @Test
  void aPushThatIsCutOff_saysThatAPartMayBeStored() throws IOException {
    HttpServer dying =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    dying.createContext(ROUTE, HttpExchange::close);
    dying.start();
    try {
      Path file = Scratch.file("feed.csv", feed("Cut", 0, 9, Feeds::waves));
      Cli cut = Cli.run("push", file, "--url", "http://127.0.0.1:" + dying.getAddress().getPort());

      assertThat(cut.err()).contains("may be stored").doesNotContain("cannot reach");
      assertThat(cut.status()).isEqualTo(1);
    } finally {
      dying.stop(0);
    }
  }
}
