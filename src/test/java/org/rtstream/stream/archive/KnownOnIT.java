package org.rtstream.stream.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.rtstream.cli.TestDaemon;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Program;
import org.rtstream.testing.Scratch;

class KnownOnIT {
  private static final String QUICK =
      "members: 30\n"
          + "smoother: {members: 30}\n"
          + "service: {alert-settle-seconds: 0, smoother-interval-seconds: 0.1}\n";
  private static final LocalDate ZERO = Feeds.daysAgo(61);
  private static final List<String> TABLES =
      List.of(
          "estimates?method=filter&method=smoother",
          "forecasts?",
          "observations?",
          "regions?",
          "estimates?from=" + ZERO.plusDays(35));

  private final Map<Instant, List<String>> answered = new LinkedHashMap<>();

  @Test
  void everyTable_isGivenAsItWasAnswered_afterRevisionsDeletionsAndOtherSettings()
      throws Exception {
    try (TestDaemon first = TestDaemon.start(QUICK)) {
      Api api = first.api();
      assertThat(api.get("/api/v1/regions?known_on=" + Feeds.daysAgo(1)).body())
          .contains("before the archive's start");
      assertThat(api.get("/api/v1/regions?known_on=tuesday").statusCode()).isEqualTo(400);
      String other = Feeds.rows("B", ZERO, 0, 20, Feeds::waves);
      settle(first, Feeds.HEADER + Feeds.rows("A", ZERO, 0, 40, Feeds::waves) + other);
      String shorter = Feeds.HEADER + Feeds.rows("A", ZERO, 3, 38, Feeds::falling);
      api.send("DELETE", "/api/v1/regions/B", new byte[0]);
      settle(first, shorter);

      long size = size(first);
      api.push(shorter);
      first.daemon().archive().awaitStored();
      assertThat(size(first)).as("after a write that changed nothing").isEqualTo(size);

      try (TestDaemon second = first.restart(QUICK + "generation-time: [7, 3]")) {
        settle(second, shorter);
        assertAsAnswered(second.api());
        assertThat(second.api().csv("regions?known_on=" + Feeds.daysAgo(0)))
            .isEqualTo(second.api().csv("regions"));

        size = size(second);
        List<Instant> times = List.copyOf(answered.keySet());
        second
            .daemon()
            .archive()
            .archive()
            .forgetBefore(times.get(1).truncatedTo(ChronoUnit.MILLIS));
        assertThat(size(second)).isLessThan(size);
        assertThat(second.api().get("/api/v1/regions?known_on=" + times.get(0)).statusCode())
            .isEqualTo(404);
        answered.remove(times.get(0));
        assertAsAnswered(second.api());
      }
    }
  }

  @Test
  void whatWasAnswered_survivesAKill_untilItsRetentionEnds() throws IOException {
    Needs.slow();
    Object[] serve = {
      "serve",
      "--data",
      Scratch.folder(),
      "--port",
      0,
      "--kafka-port",
      0,
      "--config",
      Scratch.file("settings.yaml", QUICK)
    };
    String feed = Feeds.HEADER + Feeds.rows("A", ZERO, 0, 40, Feeds::waves);
    String before;
    Instant then;
    try (Program killed = Program.rtstream(Map.of(), serve)) {
      Api api = killed.api();
      api.push(feed);
      api.awaitTable(
          "estimates", Cli.run("estimate", Scratch.file("feed.csv", feed), "--members", 30));
      before = api.csv("estimates");
      then = Instant.now();
      api.push(Feeds.HEADER + Feeds.rows("A", ZERO, 0, 41, Feeds::falling));
    }
    try (Program restarted = Program.rtstream(Map.of(), serve)) {
      Api api = restarted.api();
      eventually(() -> assertThat(api.rows("estimates")).hasSize(41));
      assertThat(api.csv("estimates?known_on=" + then)).isEqualTo(before);

      Files.writeString(
          (Path) serve[serve.length - 1],
          QUICK.replace("service: {", "service: {archive-retention-days: 0.00002, "));
      eventually(
          () ->
              assertThat(api.get("/api/v1/estimates?known_on=" + then).statusCode())
                  .isEqualTo(404));
      String undo = "/api/v1/writes/" + api.rows("writes").get(0).get("id") + "/undo";
      eventually(
          () -> assertThat(api.send("POST", undo, new byte[0]).body()).contains("no longer kept"));
    }
  }

  /** Makes a feed the whole truth, waits for all its results, and notes the answers. */
  private void settle(TestDaemon daemon, String feed) throws InterruptedException {
    Api api = daemon.api();
    api.send("POST", "/api/v1/observations?replace=true", feed.getBytes(UTF_8));
    api.awaitTable("estimates", daemon.estimate(feed));
    api.awaitTable("estimates?method=smoother", daemon.estimate(feed, "--method", "esmda"));
    eventually(
        () ->
            assertThat(api.rows("regions"))
                .allMatch(
                    row ->
                        row.get("pending").equals("false")
                            && row.get("alert_state").equals(row.get("announced_state"))));
    daemon.daemon().catchUp();
    answered.put(Instant.now(), TABLES.stream().map(api::csv).toList());
  }

  private void assertAsAnswered(Api api) {
    assertThat(Set.copyOf(answered.values())).hasSameSizeAs(answered.keySet());
    answered.forEach(
        (time, tables) ->
            assertThat(TABLES)
                .map(table -> api.csv(table + "&known_on=" + time))
                .isEqualTo(tables));
  }

  private static long size(TestDaemon daemon) throws InterruptedException {
    ResultsArchive archive = daemon.daemon().archive().archive();
    archive.awaitComplete(Instant.now());
    return archive.records().ascending("").mapToLong(entry -> entry.bytes().length).sum();
  }
}
