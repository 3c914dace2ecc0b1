package org.rtstream.stream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Topic;

/** Sends to the observations topic. Each call returns once Kafka has everything, or throws. */
public final class Inbox implements AutoCloseable {
  private final Cluster cluster;
  private final String topic;
  private final KafkaProducer<byte[], byte[]> producer;

  public Inbox(Cluster cluster) {
    this.cluster = cluster;
    topic = cluster.name(Topic.OBSERVATIONS);
    producer = cluster.producer();
  }

  public void send(List<Observation> observations) {
    AcknowledgedSends sending = new AcknowledgedSends(cluster, producer);
    Messages.write(
        Messages.inRows(observations),
        (series, message) ->
            sending.add(
                new ProducerRecord<>(topic, RecordKeys.series(series), message.getBytes(UTF_8))));
    sending.finish();
  }

  /** Deletes a series, in its turn among the observations. */
  public void delete(SeriesKey series) {
    AcknowledgedSends sending = new AcknowledgedSends(cluster, producer);
    sending.add(new ProducerRecord<>(topic, RecordKeys.series(series), null));
    sending.finish();
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
  }
}
