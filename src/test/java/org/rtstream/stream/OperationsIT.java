package org.rtstream.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rtstream.testing.Waits.eventually;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.rtstream.cli.TestDaemon;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.kafka.Inbox;
import org.rtstream.stream.kafka.TopicOptions;
import org.rtstream.stream.kafka.Topics;
import org.rtstream.stream.runtime.DiskSpace;
import org.rtstream.stream.runtime.Health;
import org.rtstream.stream.runtime.LoadTracker;
import org.rtstream.stream.runtime.ServiceSettings;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Scratch;
import org.rtstream.testing.TestKafka;
import org.rtstream.tracking.Configuration;

/** What goes wrong around a daemon: its disk, its topics, its absence. */
class OperationsIT {
  private static final String FEED =
      Feeds.HEADER
          + Feeds.rows("A", Feeds.daysAgo(30), 0, 30, Feeds::waves)
          + Feeds.rows("B", Feeds.daysAgo(30), 0, 30, Feeds::growing);
  private static final TopicOptions TWO_PARTITIONS = new TopicOptions(null, 2);

  private final String prefix = TestKafka.newPrefix();
  private final Cluster cluster = new Cluster(TestKafka.servers(), new Properties(), prefix);
  private final Admin admin = cluster.connect();

  @AfterEach
  void close() {
    admin.close();
  }

  private TestDaemon start(Path data) {
    return TestDaemon.start(
        TestDaemon.NO_SMOOTHER, data, cluster, prefix, TWO_PARTITIONS, Role.FILTER, Role.WEB);
  }

  @Test
  void topicOptions_holdForTheTopicsThatAreCreated() {
    assertThatThrownBy(() -> Topics.prepare(cluster, admin, new TopicOptions(2, null)))
        .hasMessageContaining("--replication-factor is 2");
    assertThat(Topics.prepare(cluster, admin, TWO_PARTITIONS).partitions())
        .containsEntry(Topic.OBSERVATIONS, 1)
        .containsEntry(Topic.ALERTS, 1)
        .containsEntry(Topic.ESTIMATES, 2)
        .containsEntry(Topic.FILTER_PUBLISHED_CHANGELOG, 2);
    assertThat(Topics.prepare(cluster, admin, TopicOptions.DEFAULT).partitions())
        .containsEntry(Topic.HISTORY, 2);
  }

  @Test
  void restart_readsOn_unlessItMayHaveMissedATombstone() throws Exception {
    Path data = Scratch.folder();
    try (TestDaemon daemon = start(data)) {
      daemon.api().push(FEED);
      daemon.api().awaitTable("estimates", daemon.estimate(FEED));
      // Micrometer must not be shown the stores' gauges, but the documented ones stay.
      assertThat(daemon.api().get("/metrics").body())
          .contains("\nkafka_stream_alive_stream_threads", "\nkafka_consumer_", "\nkafka_producer_")
          .doesNotContain("kafka_stream_state_", "task_id");
      assertThat(
              cluster.answer(admin.listTopics().names()).stream()
                  .filter(name -> name.startsWith(prefix)))
          .as("the topics in use, each of which has a file")
          .isSubsetOf(Stream.of(Topic.values()).map(cluster::name).toList());
    }
    // As compaction does once a tombstone has expired, this leaves no trace of the counts.
    Topics.set(cluster, admin, Topic.HISTORY, "cleanup.policy", "compact,delete");
    Map<TopicPartition, RecordsToDelete> all = new HashMap<>();
    IntStream.range(0, 2)
        .forEach(
            partition ->
                all.put(
                    new TopicPartition(cluster.name(Topic.HISTORY), partition),
                    RecordsToDelete.beforeOffset(-1)));
    eventually(
        () -> assertThat(admin.deleteRecords(all).all()).succeedsWithin(Duration.ofSeconds(20)));
    setAndWait("cleanup.policy", "compact");
    try (TestDaemon daemon = start(data)) {
      assertThat(daemon.api().rows("observations")).as("from the local copy").hasSize(60);
    }

    setAndWait("delete.retention.ms", "1");
    String later = Feeds.HEADER + Feeds.rows("A", Feeds.daysAgo(30), 20, 30, Feeds::falling);
    try (TestDaemon daemon = start(data)) {
      assertThat(daemon.api().rows("observations")).isEmpty();
      daemon.api().push(later);
      daemon.api().awaitTable("estimates?region=A", daemon.estimate(later));
    }
  }

  private void setAndWait(String key, String value) {
    Topics.set(cluster, admin, Topic.HISTORY, key, value);
    var topic = new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(Topic.HISTORY));
    eventually(
        () ->
            assertThat(
                    admin.describeConfigs(List.of(topic)).all().get().get(topic).get(key).value())
                .isEqualTo(value));
  }

  @Test
  void recordOfALaterRelease_failsTheHealth_whileReadsGoOn() {
    try (TestDaemon daemon = start(Scratch.folder());
        var producer = cluster.producer()) {
      daemon.api().push(FEED);
      daemon.api().awaitTable("estimates", daemon.estimate(FEED));
      byte[] later = new byte[40];
      later[0] = 9;
      producer.send(new ProducerRecord<>(cluster.name(Topic.KEYED), later));
      eventually(
          () ->
              assertThat(daemon.api().get("/healthz").body())
                  .contains("the filter: ", "needs a newer rtstream"));
      assertThat(daemon.api().get("/healthz").statusCode()).isEqualTo(503);
      assertThat(daemon.api().metric("rtstream_healthy")).isZero();
      assertThat(daemon.api().rows("estimates")).hasSize(60);
    }
  }

  @Test
  void nearlyFullDisk_refusesWritesOnBothWaysIn_untilThereIsRoom() throws InterruptedException {
    AtomicLong usable = new AtomicLong(900L << 20);
    DiskSpace disk = new DiskSpace(Path.of("/data"), 100L << 30, usable::get);
    Cluster own = new Cluster(TestKafka.servers(), new Properties(), prefix, true);
    DiskGuard guard = new DiskGuard(context(own, admin, disk), admin);
    List<Observation> count =
        List.of(Observation.of(new SeriesKey("A", ""), Feeds.daysAgo(1), "cases", 1));
    try (Inbox guarded = new Inbox(own, disk::shortage);
        Inbox direct = new Inbox(own)) {
      guard.round();
      assertThatThrownBy(() -> guarded.send(count))
          .hasMessageContainingAll("/data is nearly full", "900 MB");
      eventually(
          () -> assertThatThrownBy(() -> direct.send(count)).hasMessageContaining("refused"));
      assertThat(disk.exhausted()).isFalse();
      usable.set(2L << 30);
      guard.round();
      eventually(() -> assertThatCode(() -> guarded.send(count)).doesNotThrowAnyException());
    }
  }

  static DaemonContext context(Cluster cluster, Admin admin, DiskSpace disk) {
    Configuration defaults = Configuration.defaults();
    return new DaemonContext(
        cluster,
        Topics.prepare(cluster, admin, TWO_PARTITIONS),
        defaults,
        ServiceSettings.read(defaults.section("service")),
        Runnable::run,
        new LoadTracker(),
        new Health(),
        disk,
        new SimpleMeterRegistry());
  }
}
