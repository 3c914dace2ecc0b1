package org.rtstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.junit.jupiter.api.Test;
import org.rtstream.cli.TestDaemon;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.TopicOptions;
import org.rtstream.stream.runtime.Parts;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Api;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Program;
import org.rtstream.testing.Scratch;

/** Three brokers with Kafka's own defaults for topics, one of which is killed during a feed. */
class ThreeBrokersIT {
  private static final int REGIONS = 12;
  private static final int DAYS = 50;
  private static final LocalDate ZERO = Feeds.daysAgo(DAYS);
  private static final String CLUSTER_ID = Uuid.randomUuid().toString();

  private final int controllerPort = Program.freePort();
  private final List<String> servers =
      Stream.generate(() -> "127.0.0.1:" + Program.freePort()).limit(3).toList();

  private static String days(int from, int to) {
    return IntStream.range(0, REGIONS)
        .mapToObj(
            region ->
                Feeds.rows("R" + region, ZERO, from, to, day -> Feeds.waves(day + 7 * region)))
        .collect(Collectors.joining("", Feeds.HEADER, ""));
  }

  @Test
  void topicsGetThreeReplicas_andAKilledBrokerLosesAndDoublesNothing() throws Exception {
    Needs.slow();
    try (Parts running = new Parts()) {
      Program doomed = running.add(process(node(3)));
      running.add(inThisJvm(node(1)));
      running.add(inThisJvm(node(2)));
      Cluster cluster = new Cluster(String.join(",", servers), new Properties(), "rt");
      Admin admin = running.add(cluster.connect());
      eventually(
          () -> assertThat(admin.describeCluster().nodes().get()).as(doomed::output).hasSize(3));
      TestDaemon daemon =
          running.add(
              TestDaemon.start(
                  TestDaemon.NO_SMOOTHER + "service: {alert-settle-seconds: 0}",
                  Scratch.folder(),
                  cluster,
                  "rt",
                  new TopicOptions(null, 3),
                  Role.FILTER,
                  Role.WEB));
      assertThat(
              admin.describeTopics(admin.listTopics().names().get()).allTopicNames().get().values())
          .flatExtracting(TopicDescription::partitions)
          .allMatch(partition -> partition.replicas().size() == 3)
          .anyMatch(partition -> partition.leader().id() == 3);

      Api api = daemon.api();
      for (int day = 0; day < DAYS; day += 2) {
        // What has been acknowledged is never sent again, so its loss would show.
        String feed = days(day, day + 2);
        eventually(() -> api.push(feed));
        if (day == 20) {
          doomed.close();
        }
      }
      api.awaitTable("estimates", daemon.estimate(days(0, DAYS)));
      assertThat(api.rows("observations")).hasSize(REGIONS * DAYS);
      assertThat(daemon.records(Topic.HISTORY))
          .extracting(ConsumerRecord::key)
          .doesNotHaveDuplicates();
      eventually(
          () ->
              assertThat(api.rows("regions"))
                  .allMatch(row -> row.get("announced_state").equals(row.get("alert_state"))));
      assertThat(daemon.records(Topic.ALERTS))
          .isNotEmpty()
          .extracting(record -> Api.json(record.value()).path("id"))
          .doesNotHaveDuplicates();
      assertThat(api.get("/healthz").body()).isEqualTo("ok\n");
    }
  }

  /** The settings of a formatted node. The first is the controller too. */
  private Properties node(int id) throws Exception {
    String directory = Scratch.folder().toString();
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(id)
        .setClusterId(CLUSTER_ID)
        .addDirectory(directory)
        .setMetadataLogDirectory(directory)
        .setControllerListenerName("CONTROLLER")
        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
        .run();
    Properties config = new Properties();
    config.put("node.id", "" + id);
    config.put("process.roles", id == 1 ? "broker,controller" : "broker");
    config.put("controller.quorum.voters", "1@127.0.0.1:" + controllerPort);
    config.put("controller.listener.names", "CONTROLLER");
    config.put(
        "listeners",
        "PLAINTEXT://"
            + servers.get(id - 1)
            + (id == 1 ? ",CONTROLLER://127.0.0.1:" + controllerPort : ""));
    config.put("log.dirs", directory);
    config.put("offsets.topic.num.partitions", "3");
    config.put("transaction.state.log.num.partitions", "3");
    config.put("group.initial.rebalance.delay.ms", "0");
    config.put("broker.heartbeat.interval.ms", "500");
    config.put("broker.session.timeout.ms", "4000");
    config.put("controlled.shutdown.enable", "false");
    config.put("log.cleaner.dedupe.buffer.size", "" + (4 << 20));
    return config;
  }

  private static AutoCloseable inThisJvm(Properties config) {
    var server = new KafkaRaftServer(KafkaConfig.fromProps(config, false), Time.SYSTEM);
    server.startup();
    return server::shutdown;
  }

  private static Program process(Properties config) throws IOException {
    Path file = Scratch.folder().resolve("server.properties");
    try (var out = Files.newBufferedWriter(file)) {
      config.store(out, null);
    }
    return new Program(
        Map.of(),
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-Xmx512m",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            "kafka.Kafka",
            file));
  }
}
