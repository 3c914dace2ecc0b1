package org.rtstream.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.AbortTransactionSpec;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rtstream.cli.TestDaemon;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.kafka.EmbeddedBroker;
import org.rtstream.stream.kafka.HangingTransactions;
import org.rtstream.stream.kafka.Inbox;
import org.rtstream.stream.kafka.TopicOptions;
import org.rtstream.stream.runtime.DiskSpace;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Scratch;

/** Loses the marker of a commit, as KAFKA-20734 does, and then follows the documented remedy. */
class HangingTransactionIT {
  private static final LocalDate ZERO = Feeds.daysAgo(60);

  private final Path log = Scratch.folder();
  private final Path data = Scratch.folder();

  private static String feed(int from, int to) {
    return Feeds.HEADER + Feeds.rows("A", ZERO, from, to, Feeds::growing);
  }

  private TestDaemon daemon(Cluster cluster, Role... roles) {
    return TestDaemon.start(
        TestDaemon.NO_SMOOTHER, data, cluster, "rt", new TopicOptions(null, 1), roles);
  }

  private static Cluster outside(EmbeddedBroker broker) {
    return new Cluster(broker.servers(), new Properties(), "rt");
  }

  @ParameterizedTest
  @EnumSource(names = {"HISTORY", "ESTIMATES", "STATUS"})
  void isNamed_andItsRemedyLosesNothing(Topic topic) throws Exception {
    Needs.slow();
    try (EmbeddedBroker broker = EmbeddedBroker.start(log, 0);
        TestDaemon daemon = daemon(outside(broker), Role.FILTER, Role.WEB)) {
      daemon.api().push(feed(0, 40));
      daemon.api().awaitTable("estimates", daemon.estimate(feed(0, 40)));
      eventually(() -> assertThat(daemon.api().rows("alerts")).hasSize(1));
    }
    var partition = new TopicPartition("rt." + topic.label(), 0);
    dropLastMarker(log.resolve(partition.toString()));
    Utils.delete(data.resolve("state").toFile());

    try (EmbeddedBroker broker = EmbeddedBroker.start(log, 0);
        Admin admin = outside(broker).connect();
        Inbox inbox = new Inbox(outside(broker))) {
      Cluster cluster = outside(broker);
      DaemonContext context = OperationsIT.context(cluster, admin, DiskSpace.of(data));
      HangingTransactions watch = new HangingTransactions(context, admin);
      IntStream.range(0, 3).forEach(look -> watch.look());
      ProducerState open =
          admin
              .describeProducers(List.of(partition))
              .partitionResult(partition)
              .get()
              .activeProducers()
              .stream()
              .filter(producer -> producer.currentTransactionStartOffset().isPresent())
              .findFirst()
              .orElseThrow();
      assertThat(context.health().failures())
          .singleElement()
          .asString()
          .endsWith(
              "--topic "
                  + partition.topic()
                  + " --partition 0 --start-offset "
                  + open.currentTransactionStartOffset().getAsLong());
      // These are acknowledged while it hangs.
      inbox.send(
          IntStream.range(40, 50)
              .mapToObj(
                  day ->
                      Observation.of(
                          new SeriesKey("A", ""), ZERO.plusDays(day), "cases", Feeds.growing(day)))
              .toList());

      admin
          .abortTransaction(
              new AbortTransactionSpec(
                  partition,
                  open.producerId(),
                  (short) open.producerEpoch(),
                  open.coordinatorEpoch().orElse(0)))
          .all()
          .get();
      var start = Map.of(new TopicPartition("rt.observations", 0), new OffsetAndMetadata(0));
      eventually(
          () ->
              assertThat(admin.alterConsumerGroupOffsets("rt.filter", start).all())
                  .succeedsWithin(Duration.ofSeconds(20)));
      admin.deleteTopics(List.of("rt.filter-published-changelog")).all().get();
      eventually(
          () ->
              assertThat(admin.listTopics().names().get())
                  .doesNotContain("rt.filter-published-changelog"));

      try (TestDaemon daemon = daemon(cluster, Role.FILTER, Role.WEB)) {
        daemon.api().awaitTable("estimates", daemon.estimate(feed(0, 50)));
        assertThat(daemon.api().rows("observations")).hasSize(50);
        assertThat(daemon.api().rows("alerts"))
            .first()
            .hasFieldOrPropertyWithValue("as_of", ZERO.plusDays(39).toString());
        watch.look();
        assertThat(context.health().failures()).isEmpty();
      }
    }
  }

  /** Cuts the log off before its last batch. Without its snapshots Kafka reads the rest anew. */
  private static void dropLastMarker(Path partition) throws IOException {
    Path segment = partition.resolve("0".repeat(20) + ".log");
    ByteBuffer batches = ByteBuffer.wrap(Files.readAllBytes(segment));
    int last = 0;
    for (int at = 0; at < batches.limit(); at += 12 + batches.getInt(at + 8)) {
      last = at;
    }
    Files.write(segment, Arrays.copyOf(batches.array(), last));
    try (var derived = Files.newDirectoryStream(partition, "*.{snapshot,index,timeindex}")) {
      for (Path file : derived) {
        Files.delete(file);
      }
    }
  }
}
