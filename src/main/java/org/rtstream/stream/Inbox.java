package org.rtstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;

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
    Sending sending = new Sending(cluster, producer);
    Messages.write(
        Messages.inRows(observations),
        (series, message) ->
            sending.add(new ProducerRecord<>(topic, Keys.series(series), message.getBytes(UTF_8))));
    sending.finish();
  }

  /** Deletes a series, in its turn among the observations. */
  public void delete(SeriesKey series) {
    Sending sending = new Sending(cluster, producer);
    sending.add(new ProducerRecord<>(topic, Keys.series(series), null));
    sending.finish();
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
  }
}
