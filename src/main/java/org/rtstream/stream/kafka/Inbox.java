package org.rtstream.stream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.Announced;
import org.rtstream.stream.wire.InboxRecord;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.ResultRecords;
import org.rtstream.stream.wire.Topic;

/** Sends to the observations topic. Each call returns once Kafka has everything, or throws. */
public final class Inbox implements AutoCloseable {
  private final Cluster cluster;
  private final String topic;
  private final Supplier<@Nullable String> refusal;
  private final KafkaProducer<byte[], byte[]> producer;

  public Inbox(Cluster cluster) {
    this(cluster, () -> null);
  }

  /** While {@code refusal} gives a reason, sending throws with it. */
  public Inbox(Cluster cluster, Supplier<@Nullable String> refusal) {
    this.refusal = refusal;
    this.cluster = cluster;
    topic = cluster.name(Topic.OBSERVATIONS);
    producer = cluster.producer();
  }

  public void send(List<Observation> observations) {
    send(observations, false);
  }

  /** Counts that are {@code restored} come from a backup, and are stored without being judged. */
  public void send(List<Observation> observations, boolean restored) {
    InboxRecord.Kind kind = restored ? InboxRecord.Kind.COUNTS : InboxRecord.Kind.ORDINARY;
    AcknowledgedSends sends = new AcknowledgedSends(cluster, producer, refusal);
    Messages.write(
        Messages.inRows(observations),
        (series, message) -> sends.add(record(series, kind, message.getBytes(UTF_8))));
    sends.finish();
  }

  /**
   * Restores what had been announced for some series. A series that has no counts yet waits for
   * them.
   */
  public void announced(Map<SeriesKey, Announced> restored) {
    AcknowledgedSends sends = new AcknowledgedSends(cluster, producer, refusal);
    restored.forEach(
        (series, announced) ->
            sends.add(record(series, InboxRecord.Kind.ANNOUNCED, Json.write(announced))));
    sends.finish();
  }

  /** Puts past alerts, as cells, straight into their topic, marked so that no webhook gets them. */
  public void restoreAlerts(List<List<String>> alerts) {
    AcknowledgedSends sends = new AcknowledgedSends(cluster, producer, refusal);
    for (List<String> cells : alerts) {
      byte[] key = RecordKeys.series(new SeriesKey(cells.get(1), cells.get(2)));
      var record =
          new ProducerRecord<>(
              cluster.name(Topic.ALERTS), key, ResultRecords.ALERT.object(cells).getBytes(UTF_8));
      record.headers().add(InboxRecord.Kind.HEADER, InboxRecord.Kind.ANNOUNCED.header());
      sends.add(record);
    }
    sends.finish();
  }

  /** Deletes a series, in its turn among the observations. */
  public void delete(SeriesKey series) {
    sendOne(record(series, InboxRecord.Kind.ORDINARY, null));
  }

  private void sendOne(ProducerRecord<byte[], byte[]> record) {
    AcknowledgedSends sends = new AcknowledgedSends(cluster, producer, refusal);
    sends.add(record);
    sends.finish();
  }

  private ProducerRecord<byte[], byte[]> record(
      SeriesKey series, InboxRecord.Kind kind, byte @Nullable [] value) {
    var record = new ProducerRecord<>(topic, RecordKeys.series(series), value);
    if (kind != InboxRecord.Kind.ORDINARY) {
      record.headers().add(InboxRecord.Kind.HEADER, kind.header());
    }
    return record;
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
  }
}
