package org.rtstream.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.rtstream.cli.TestDaemon;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Scratch;
import org.rtstream.testing.TestKafka;

/** Several instances, roles, and restarts with other settings. */
class InstancesIT {
  private static final String SETTINGS =
      "service: {smoother-interval-seconds: 0.2}\nsmoother: {members: 40}\n";
  private static final String ACCEPTED = "rtstream_records_total{outcome=\"accepted\"}";
  private static final LocalDate ZERO = Feeds.daysAgo(100);

  /** Puts the first twelve regions into states, and those into one country. */
  private static String geography(IntUnaryOperator state) {
    String rows =
        IntStream.range(0, 12)
            .mapToObj(
                region ->
                    "R"
                        + region
                        + ",S"
                        + state.applyAsInt(region)
                        + "\nS"
                        + state.applyAsInt(region)
                        + ",Country\n")
            .flatMap(String::lines)
            .distinct()
            .collect(Collectors.joining("\n", "region,parent\nCountry,\n", "\n"));
    return "geography: " + Scratch.file("regions.csv", rows) + "\n";
  }

  private static String feed(int days) {
    return IntStream.range(0, 24)
        .mapToObj(
            region -> Feeds.rows("R" + region, ZERO, 0, days, day -> Feeds.waves(day + 4 * region)))
        .collect(Collectors.joining("", Feeds.HEADER, ""));
  }

  @Test
  void twoInstances_shareTheRegionsOfAGeography_andEachAnswersForAll() throws IOException {
    String settings = SETTINGS + geography(region -> region % 3);
    try (TestDaemon first = TestDaemon.start(settings);
        TestDaemon second = TestDaemon.start(settings, first.prefix(), Role.values())) {
      first.api().push(feed(90));
      for (TestDaemon daemon : List.of(first, second)) {
        daemon.api().awaitTable("estimates", first.estimate(feed(90)));
        daemon
            .api()
            .awaitTable(
                "estimates?method=esmda",
                first.estimate(feed(90), "--method", "esmda", "--members", 40));
        assertThat(daemon.api().metric(ACCEPTED)).isPositive();
        assertThat(daemon.api().metric("rtstream_settings_mismatch")).isZero();
      }
      first.close();
      second.api().push(feed(100));
      second.api().awaitTable("estimates", second.estimate(feed(100)));
      second
          .api()
          .awaitTable(
              "estimates?method=esmda",
              second.estimate(feed(100), "--method", "esmda", "--members", 40));

      // Children move, and one parent ceases to exist.
      second.reconfigure(TestDaemon.NO_SMOOTHER + geography(region -> region % 2));
      second.api().awaitTable("estimates", second.estimate(feed(100)));
      second.reconfigure(TestDaemon.NO_SMOOTHER);
      second.api().awaitTable("estimates", second.estimate(feed(100)));
      assertThat(second.api().get("/readyz").statusCode()).isEqualTo(200);
      assertThat(second.api().get("/healthz").statusCode()).isEqualTo(200);
    }
  }

  @Test
  void roles_workApart_andDifferingSettingsAreNamed() {
    String prefix = TestKafka.newPrefix();
    try (TestDaemon web = TestDaemon.start(SETTINGS, prefix, Role.WEB);
        TestDaemon filter = TestDaemon.start(SETTINGS, prefix, Role.FILTER);
        TestDaemon smoother = TestDaemon.start(SETTINGS + "seed: 2\n", prefix, Role.SMOOTHER)) {
      web.api().push(feed(30));
      web.api().awaitTable("estimates", filter.estimate(feed(30)));
      web.api()
          .awaitTable(
              "estimates?method=smoother",
              smoother.estimate(feed(30), "--method", "esmda", "--members", 40));
      assertThat(filter.api().get("/api/v1/regions").statusCode()).isEqualTo(404);
      for (TestDaemon daemon : List.of(web, filter, smoother)) {
        eventually(
            () -> assertThat(daemon.api().get("/readyz").body()).contains("settings differ"));
        assertThat(daemon.api().metric("rtstream_settings_mismatch")).isEqualTo(1);
      }
    }
  }

  @Test
  void changedSettings_rebuildOnlyTheirRegions() {
    TestDaemon before = TestDaemon.start(TestDaemon.NO_SMOOTHER);
    try (before) {
      before.api().push(feed(100));
      before.api().awaitTable("estimates", before.estimate(feed(100)));
    }
    try (TestDaemon after =
        before.restart(
            TestDaemon.NO_SMOOTHER
                + "regions: {R3: {method: enkf}, R4: {generation-time: '6,2'}}")) {
      after.api().awaitTable("estimates?method=etkf&method=enkf", after.estimate(feed(100)));
      assertThat(after.api().metric("rtstream_estimates_published_total")).isEqualTo(200);
    }
  }

  @Test
  void historyTopicAlone_restoresEverything() {
    String prefix = TestKafka.newPrefix();
    try (TestDaemon old = TestDaemon.start(TestDaemon.NO_SMOOTHER);
        TestDaemon web = TestDaemon.start(TestDaemon.NO_SMOOTHER, prefix, Role.WEB);
        var copier =
            new KafkaProducer<>(
                Map.of("bootstrap.servers", TestKafka.servers()),
                new StringSerializer(),
                new StringSerializer())) {
      old.api().push(feed(40));
      old.api().awaitTable("estimates", old.estimate(feed(40)));
      old.records(Topic.HISTORY)
          .forEach(
              record ->
                  copier.send(
                      new ProducerRecord<>(
                          prefix + ".history", record.partition(), record.key(), record.value())));
      copier.flush();
      try (TestDaemon filter = TestDaemon.start(TestDaemon.NO_SMOOTHER, prefix, Role.FILTER)) {
        web.api().awaitTable("estimates", filter.estimate(feed(40)));
      }
    }
  }
}
