package org.rtstream.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaValidatorsConfig;
import com.networknt.schema.SpecVersion;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.rtstream.cli.TestDaemon;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Program;
import org.rtstream.testing.Scratch;
import org.rtstream.testing.TestKafka;

/** One daemon as its producers and consumers see it. Each test has regions of its own. */
class DaemonIT {
  private static final LocalDate ZERO = Feeds.daysAgo(60);
  private static final EnumSet<Topic> BINARY =
      EnumSet.of(
          Topic.KEYED,
          Topic.HIERARCHY,
          Topic.ARCHIVE,
          Topic.WRITES,
          Topic.FILTER_PUBLISHED_CHANGELOG,
          Topic.FILTER_DEFERRED_CHANGELOG,
          Topic.FILTER_ARRIVALS_CHANGELOG);
  private static TestDaemon daemon;
  private static Api api;

  @BeforeAll
  static void start() {
    daemon =
        TestDaemon.start(
            """
            service: {smoother-interval-seconds: 0.2}
            smoother: {members: 50}
            regions:
              Excluding: {exclude: [%s]}
            """
                .formatted(ZERO.plusDays(50)));
    api = daemon.api();
  }

  @AfterAll
  static void stop() {
    daemon.close();
  }

  @Test
  void twoDiseasesInARegion_areTwoSeries_withTheCommandsForecasts() {
    String feed =
        "disease,"
            + Feeds.HEADER
            + Feeds.rows("Both", ZERO, 0, 60, Feeds::growing).replace("Both", "influenza,Both")
            + Feeds.rows("Both", ZERO, 0, 60, Feeds::falling).replace("Both", "rsv,Both");
    api.push(feed);
    api.awaitTable("estimates?region=Both", daemon.estimate(feed));
    api.awaitTable(
        "forecasts?region=Both", Cli.run("forecast", Scratch.file("feed.csv", feed), "--days", 28));
    assertThat(api.rows("regions?region=Both"))
        .extracting(row -> row.get("disease") + " " + row.get("trend"))
        .containsExactly("influenza growing", "rsv declining");
    eventually(
        () ->
            assertThat(api.rows("alerts?region=Both"))
                .extracting(row -> row.get("disease") + " " + row.get("state"))
                .containsExactly("influenza above"));
  }

  @Test
  void jump_isAStatusFieldAndAMetric_untilTheCountsAreCorrected() {
    String metric = "rtstream_jump{disease=\"\",region=\"Jumpy\"}";
    api.push(
        Feeds.HEADER + Feeds.rows("Jumpy", ZERO, 0, 60, day -> day < 57 ? 100 + day % 5 : 700));
    eventually(() -> assertThat(api.metric(metric)).isEqualTo(1));
    assertThat(
            Api.json(api.get("/api/v1/regions?region=Jumpy").body())
                .path(0)
                .path("jump")
                .booleanValue())
        .isTrue();
    api.push(Feeds.HEADER + Feeds.rows("Jumpy", ZERO, 57, 60, day -> 102));
    eventually(() -> assertThat(api.metric(metric)).isZero());
  }

  @Test
  void smoother_followsARevision() {
    api.push(Feeds.HEADER + Feeds.rows("Smooth", ZERO, 0, 50, Feeds::falling));
    eventually(() -> assertThat(api.rows("estimates?region=Smooth&method=esmda")).hasSize(50));
    String feed = Feeds.HEADER + Feeds.rows("Smooth", ZERO, 0, 60, Feeds::waves);
    api.push(feed);
    api.awaitTable(
        "estimates?region=Smooth&method=esmda",
        daemon.estimate(feed, "--method", "esmda", "--members", 50));
  }

  @Test
  void excludedDate_outlastsAResend() {
    IntUnaryOperator spike = day -> day == 50 ? 900 : 300;
    api.push(Feeds.HEADER + Feeds.rows("Excluding", ZERO, 0, 59, spike));
    api.push(Feeds.HEADER + Feeds.rows("Excluding", ZERO, 0, 60, spike));
    api.awaitTable(
        "estimates?region=Excluding",
        daemon.estimate(Feeds.HEADER + Feeds.rows("Excluding", ZERO, 0, 60, day -> 300)));
    assertThat(api.rows("fits?region=Excluding"))
        .filteredOn(row -> row.get("flag").equals("excluded"))
        .extracting(row -> row.get("observed"))
        .containsExactly("900");
  }

  @Test
  void kcat_writesObservations_andReadsResultsAndRejections() {
    Path kcat = Needs.tool("kcat", "kafkacat");
    List<String> bad =
        List.of(
            "{\"region\":\"Kcat\",",
            "{\"region\":\"Kcat\",\"date\":\"2021-02-30\",\"cases\":1}",
            Feeds.message("Kcat", Feeds.daysAgo(-30), 1),
            Feeds.message("Kcat", ZERO, 1).replace("cases", "casez"),
            Feeds.message("Kcat", ZERO, "\"many\""));
    String lines =
        Stream.concat(
                bad.stream(),
                IntStream.range(0, 60)
                    .mapToObj(day -> Feeds.message("Kcat", ZERO.plusDays(day), Feeds.growing(day))))
            .collect(Collectors.joining("\n"));
    Program producer =
        new Program(
            Map.of(),
            Stream.of(
                kcat,
                "-P",
                "-b",
                TestKafka.servers(),
                "-t",
                daemon.prefix() + ".observations",
                "-l",
                Scratch.file("lines", lines)));
    assertThat(producer.status()).as(producer::output).isZero();
    Function<String, List<JsonNode>> read =
        topic -> {
          Program consumer =
              new Program(
                  Map.of(),
                  Stream.of(
                      kcat,
                      "-C",
                      "-e",
                      "-q",
                      "-b",
                      TestKafka.servers(),
                      "-t",
                      daemon.prefix() + "." + topic));
          assertThat(consumer.status()).as(consumer::output).isZero();
          return consumer
              .output()
              .lines()
              .filter(line -> line.contains("Kcat"))
              .map(Api::json)
              .toList();
        };
    eventually(
        () ->
            assertThat(read.apply("alerts"))
                .extracting(alert -> alert.path("state").asText())
                .containsExactly("above"));
    eventually(() -> assertGrowing(read.apply("estimates")));
    List<JsonNode> rejected = read.apply("rejected");
    assertThat(rejected).extracting(record -> record.path("value").asText()).isEqualTo(bad);
    List<String> reasons =
        List.of(
            "not valid JSON",
            "a real date",
            "in the future",
            "unknown field \"casez\"",
            "must be a number");
    assertThat(rejected)
        .zipSatisfy(
            reasons,
            (record, reason) -> assertThat(record.path("reason").asText()).contains(reason));
  }

  @Test
  void records_meetTheirSchemas_onTopicsMadeFromTheFiles() throws Exception {
    daemon.produce(
        List.of("no JSON", "{\"region\":\"Broken\",\"date\":\"2024-01-01\",\"recovered\":1}"));
    api.push(
        Feeds.HEADER
            + Feeds.rows("Schema", ZERO, 0, 60, Feeds::growing)
            + Feeds.rows("Empty", ZERO, 0, 40, day -> 0));
    eventually(
        () -> {
          assertThat(api.rows("alerts?region=Schema")).isNotEmpty();
          assertThat(api.rows("estimates?region=Schema&method=esmda")).isNotEmpty();
        });
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", TestKafka.servers()))) {
      for (Topic topic : EnumSet.complementOf(BINARY)) {
        JsonNode definition =
            Api.json(Files.readString(Path.of("topics", topic.label() + ".json")));
        JsonSchema schema =
            JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                .getSchema(
                    definition.path("schema"),
                    SchemaValidatorsConfig.builder().formatAssertionsEnabled(true).build());
        assertThat(schema.validate(Api.json("{}"))).isNotEmpty();
        assertThat(
                daemon.records(topic).stream()
                    .map(ConsumerRecord::value)
                    .filter(
                        value ->
                            value != null
                                && (topic != Topic.OBSERVATIONS || value.contains("Schema"))))
            .as(topic.label())
            .isNotEmpty()
            .allSatisfy(value -> assertThat(schema.validate(Api.json(value))).isEmpty());
        var resource =
            new org.apache.kafka.common.config.ConfigResource(
                org.apache.kafka.common.config.ConfigResource.Type.TOPIC,
                daemon.prefix() + "." + topic.label());
        var actual = admin.describeConfigs(List.of(resource)).all().get().get(resource);
        definition
            .path("config")
            .properties()
            .forEach(
                entry ->
                    assertThat(actual.get(entry.getKey()).value())
                        .isEqualTo(entry.getValue().asText()));
      }
    }
  }

  @Test
  void deletedRegion_leavesOnlyTombstones() {
    api.push(Feeds.HEADER + Feeds.rows("Doomed", ZERO, 0, 60, Feeds::falling));
    eventually(() -> assertThat(api.rows("estimates?region=Doomed&method=esmda")).hasSize(60));
    assertThat(api.send("DELETE", "/api/v1/regions/Doomed", new byte[0]).statusCode())
        .isEqualTo(202);
    for (Topic topic :
        List.of(Topic.HISTORY, Topic.ESTIMATES, Topic.FORECASTS, Topic.STATUS, Topic.SMOOTHED)) {
      eventually(
          () -> {
            Map<String, String> compacted = new HashMap<>();
            daemon.records(topic).stream()
                .filter(record -> record.key().contains("Doomed"))
                .forEach(record -> compacted.put(record.key(), record.value()));
            assertThat(compacted.values()).as(topic.label()).isNotEmpty().containsOnlyNulls();
          });
    }
    eventually(() -> assertThat(api.get("/metrics").body()).doesNotContain("Doomed"));
    assertThat(api.send("DELETE", "/api/v1/regions/Doomed", new byte[0]).statusCode())
        .isEqualTo(404);
  }

  @Test
  void topicThatWouldLoseTheHistory_isRefused() throws Exception {
    String prefix = TestKafka.newPrefix();
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", TestKafka.servers()))) {
      admin.createTopics(List.of(new NewTopic(prefix + ".history", 6, (short) 1))).all().get();
      eventually(() -> assertThat(admin.listTopics().names().get()).contains(prefix + ".history"));
    }
    assertThatThrownBy(() -> TestDaemon.start("", prefix, Role.FILTER))
        .hasMessageContaining("cleanup.policy=delete");
  }

  private void assertGrowing(List<JsonNode> onTopic) {
    JsonNode served =
        Api.json(daemon.api().get("/api/v1/estimates?region=Kcat&from=" + Feeds.daysAgo(1)).body());
    assertThat(served).singleElement().matches(row -> row.path("q25").asDouble() > 1);
    // Only the newest bands allow for a step that has not shown yet.
    assertThat(onTopic)
        .contains(served.get(0))
        .filteredOn(row -> row.path("date").asText().equals(Feeds.daysAgo(11).toString()))
        .last()
        .matches(row -> row.path("q025").asDouble() > 1);
  }
}
