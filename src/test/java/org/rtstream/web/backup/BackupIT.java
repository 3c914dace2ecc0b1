package org.rtstream.web.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.rtstream.cli.TestDaemon;
import org.rtstream.feed.Observation;
import org.rtstream.stream.archive.ResultsArchive;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Receiver;
import org.rtstream.testing.Scratch;
import org.rtstream.testing.StoredCounts;
import org.rtstream.tracking.tools.Csv;

/** What goes out of one daemon comes back in another. */
class BackupIT {
  private static final String SMALL_PARTS =
      TestDaemon.NO_SMOOTHER + "members: 20\nservice: {max-body-mb: 1";
  private static final LocalDate ZERO = Feeds.daysAgo(61);
  private static final int SEEDS = System.getProperty("slow") != null ? 40 : 4;
  private static TestDaemon source;
  private static Path backup;
  private static String whenGrowing;
  private static String estimatesThen;

  @BeforeAll
  static void fillAndBackUp() {
    source = TestDaemon.start(SMALL_PARTS + ", alert-settle-seconds: 0.1}");
    Api api = source.api();
    api.push(Feeds.HEADER + Feeds.rows("Wave", ZERO, 0, 40, Feeds::growing));
    eventually(() -> assertThat(api.rows("alerts")).hasSize(1));
    estimatesThen = api.csv("estimates?region=Wave");
    whenGrowing = Instant.now().toString();
    // Still above 1, so a daemon that had only the counts would announce another date.
    api.push(Feeds.HEADER + Feeds.rows("Wave", ZERO, 0, 60, Feeds::growing));
    int counts = 60;
    for (long seed = 0; seed < SEEDS; seed++) {
      List<Observation> stored = StoredCounts.of(seed);
      source.daemon().inbox().send(stored, true);
      counts += stored.size();
    }
    awaitRest(source);
    backup = Scratch.folder().resolve("backup.jsonl.gz");
    assertThat(Cli.run("backup", backup, "--url", api.url()).err())
        .contains("has " + counts + " counts");
  }

  @AfterAll
  static void stop() {
    source.close();
  }

  private static void awaitRest(TestDaemon daemon) {
    eventually(() -> assertThat(daemon.daemon().archive().awaitStored()).isTrue());
    eventually(
        () ->
            assertThat(daemon.api().rows("regions"))
                .allMatch(
                    row ->
                        row.get("pending").equals("false")
                            && row.get("alert_state").equals(row.get("announced_state"))));
  }

  @Test
  void anyStoredState_comesBackExactly_alsoTwice_andNothingIsAnnouncedAgain() throws Exception {
    try (Receiver hook = new Receiver((exchange, body) -> 200);
        TestDaemon target =
            TestDaemon.start(
                SMALL_PARTS
                    + ", webhooks: ['"
                    + hook.url("/")
                    + "']}\nfeed: {columns: {cases_total: cases}}")) {
      Api api = target.api();
      for (String outcome : List.of(" 0 unchanged", " 0 new, 0 changed, 0 withdrawn")) {
        Cli restore = Cli.run("restore", backup, "--url", api.url());
        assertThat(restore.err()).contains(outcome);
        awaitRest(target);
        for (String table :
            List.of("observations", "alerts", "estimates", "forecasts", "regions")) {
          eventually(
              () -> assertThat(api.csv(table).equals(source.api().csv(table))).as(table).isTrue());
        }
      }
      assertThat(target.records(Topic.OBSERVATIONS))
          .filteredOn(record -> record.key().contains("\"Wave\""))
          .first()
          .matches(record -> record.value().contains("above"), "the state precedes the counts");
      assertThat(api.csv("estimates?known_on=" + whenGrowing)).isEqualTo(estimatesThen);
      assertThat(api.rows("writes")).containsAll(source.api().rows("writes"));

      // The old recipe, which the daemon's mapping must not touch either.
      String export =
          source.api().get("/api/v1/observations?region=Wave").body().replace("Wave", "Copy");
      Cli.run("push", Scratch.file("backup.json", export), "--url", api.url());
      eventually(
          () -> assertThat(api.get("/api/v1/observations?region=Copy").body()).isEqualTo(export));
      eventually(
          () ->
              assertThat(hook.taken("/"))
                  .map(alert -> alert.path("region").asText())
                  .containsExactly("Copy"));

      // Any other file follows the mapping, by either way in.
      Cli.run(
          "push",
          Scratch.file("feed.csv", Feeds.HEADER + "Pushed," + ZERO + ",5\n"),
          "--url",
          api.url());
      api.push(Feeds.HEADER + "Posted," + ZERO + ",5\n");
      eventually(
          () ->
              assertThat(api.rows("observations?region=Pushed&region=Posted"))
                  .map(row -> row.get("cases_total"))
                  .containsExactly("5", "5"));
    }
  }

  /** The file holds version 1 of the backup, of the archive's records and of the audit log's. */
  @Test
  void theFirstFormat_isStillRead() throws Exception {
    Path file = Path.of(BackupIT.class.getResource("version-1.jsonl").toURI());
    Path then = file.resolveSibling("version-1-known-on.csv");
    try (TestDaemon target = TestDaemon.start(SMALL_PARTS + "}")) {
      Api api = target.api();
      assertThat(Cli.run("restore", file, "--url", api.url()).err()).contains("20 new");

      Map<String, String> revision =
          api.rows("writes").stream()
              .filter(row -> row.get("changed").equals("1"))
              .findFirst()
              .orElseThrow();
      ResultsArchive archive = target.daemon().archive().archive();
      archive.records().catchUp();
      SeriesView before =
          archive.select(series -> true, Instant.parse(revision.get("received_at"))).get(0);
      assertThat(before.estimates("etkf", LocalDate.of(2024, 1, 1), LocalDate.MAX))
          .map(Csv::line)
          .zipSatisfy(
              Files.readAllLines(then).subList(1, 21),
              (now, was) -> assertThat(now).startsWith(was));
      assertThat(Cli.run("undo", revision.get("id"), "--url", api.url()).err())
          .contains("0 new, 1 changed");
    }
  }

  @Test
  void aBackupThatIsCutShortOrChanged_isRefusedWhole() throws IOException {
    String text;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(backup))) {
      text = new String(in.readAllBytes(), UTF_8);
    }
    Function<String, String> restore =
        content ->
            Cli.run("restore", Scratch.file("b", content), "--url", source.api().url()).err();

    assertThat(restore.apply(text.substring(0, text.length() / 2)))
        .contains("cut short", "nothing was restored");
    assertThat(restore.apply(text.replaceFirst("\"cases\":50", "\"cases\":51")))
        .contains("checksum");
    assertThat(restore.apply(text.replaceFirst("\"version\":1", "\"version\":2")))
        .contains("newer rtstream");
    assertThat(restore.apply(Feeds.HEADER)).contains("no backup");
  }

  @Test
  void aFailedBackup_leavesTheOldFile() throws IOException {
    Path file = Scratch.file("backup.jsonl", "yesterday's");
    try (Receiver empty = new Receiver((exchange, body) -> 200);
        Receiver failing = new Receiver((exchange, body) -> 500)) {
      for (Receiver server : List.of(empty, failing)) {
        assertThat(Cli.run("backup", file, "--url", server.url("")).status()).isEqualTo(1);
      }
    }
    assertThat(file).hasContent("yesterday's");
    assertThat(file.getParent().toFile().list()).hasSize(1);
  }
}
