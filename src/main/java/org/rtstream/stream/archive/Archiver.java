package org.rtstream.stream.archive;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies the records of the compacted topics to the archive, before compaction removes those that
 * were replaced. It runs beside the filter, and commits its offsets only once Kafka has the copies.
 */
final class Archiver implements AutoCloseable {
  static final String GROUP = "archiver";
  static final List<Topic> SOURCES =
      List.of(Topic.HISTORY, Topic.STATUS, Topic.ESTIMATES, Topic.FORECASTS, Topic.SMOOTHED);

  private static final Logger LOG = LoggerFactory.getLogger(Archiver.class);
  private static final Duration POLL = Duration.ofMillis(250);

  /** Records are gathered for this long, or up to this size, so that they compress together. */
  private static final long GATHER_MS = 1000;

  private static final int GATHER_BYTES = 8 << 20;
  private static final int RUN_BYTES = 512 << 10;

  private final DaemonContext shared;
  private final String lineage;
  private final Map<String, Topic> topics = new HashMap<>();
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Map<Source, Run> gathered = new LinkedHashMap<>();
  private final List<TopicReplica.Entry> packed = new ArrayList<>();
  private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
  private long gatheredBytes;
  private long sentAtMs;

  private record Source(SeriesKey series, Topic topic, int partition) {}

  private static final class Run {
    final List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    String latestDate = "";
    int bytes;
  }

  Archiver(DaemonContext shared) {
    this.shared = shared;
    Cluster cluster = shared.cluster();
    lineage = String.valueOf(shared.layout().ids().get(Topic.ARCHIVE));
    packed.add(ResultsArchive.start(lineage, System.currentTimeMillis()));
    SOURCES.forEach(topic -> topics.put(cluster.name(topic), topic));
    producer = cluster.producer();
    consumer =
        cluster.consumer(
            Map.of(
                "group.id",
                cluster.group(GROUP),
                "max.poll.records",
                10_000,
                "fetch.max.bytes",
                8 << 20,
                // Nobody waits for single records here.
                "fetch.min.bytes",
                1 << 20));
    consumer.subscribe(
        topics.keySet(),
        new ConsumerRebalanceListener() {
          @Override
          public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
            // Packed now, so that no run spans what another member reads meanwhile.
            packAll();
          }

          @Override
          public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
            committed = Map.of();
          }
        });
  }

  void round() throws InterruptedException {
    if (shared.disk().exhausted()) {
      Thread.sleep(POLL.toMillis());
      return;
    }
    if (gatheredBytes >= GATHER_BYTES || System.currentTimeMillis() - sentAtMs >= GATHER_MS) {
      send();
    }
    consumer.poll(POLL).forEach(this::gather);
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
    producer.close(Duration.ZERO);
  }

  private void gather(ConsumerRecord<byte[], byte[]> record) {
    RecordKeys.Key key;
    try {
      key = RecordKeys.parse(record.key());
    } catch (RuntimeException e) {
      LOG.debug("The view reports offset {} of {} as unreadable", record.offset(), record.topic());
      return;
    }
    Topic topic = requireNonNull(topics.get(record.topic()));
    Source source = new Source(key.series(), topic, record.partition());
    Run run = gathered.computeIfAbsent(source, first -> new Run());
    run.records.add(record);
    run.latestDate = key.dateText().compareTo(run.latestDate) > 0 ? key.dateText() : run.latestDate;
    int bytes = record.serializedKeySize() + record.serializedValueSize();
    run.bytes += bytes;
    gatheredBytes += bytes;
    if (run.bytes >= RUN_BYTES) {
      pack(source, run);
      gathered.remove(source);
    }
  }

  private void pack(Source source, Run run) {
    String prefix = ArchivedBatch.prefix(source.series(), lineage, source.topic());
    packed.add(ArchivedBatch.pack(prefix, run.records, run.latestDate));
  }

  private void packAll() {
    gathered.forEach(this::pack);
    gathered.clear();
  }

  /** After a failure, what was packed is sent again before anything more is read. */
  private void send() {
    packAll();
    TopicReplica.send(shared.cluster(), producer, shared.cluster().name(Topic.ARCHIVE), packed);
    packed.clear();
    gatheredBytes = 0;
    sentAtMs = System.currentTimeMillis();
    Map<TopicPartition, OffsetAndMetadata> reached = new HashMap<>();
    for (TopicPartition partition : consumer.assignment()) {
      reached.put(partition, new OffsetAndMetadata(consumer.position(partition)));
    }
    try {
      if (!reached.equals(committed) && !reached.isEmpty()) {
        consumer.commitSync(reached);
        committed = reached;
      }
    } catch (CommitFailedException | RebalanceInProgressException e) {
      LOG.debug("The partitions have moved, and their new owner copies some records again", e);
    }
  }
}
