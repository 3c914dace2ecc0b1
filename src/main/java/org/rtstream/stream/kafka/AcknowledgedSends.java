package org.rtstream.stream.kafka;

import java.util.function.Supplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Records that must all be acknowledged. After one has failed, no more are sent. */
public final class AcknowledgedSends {
  private final Cluster cluster;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Supplier<@Nullable String> refusal;
  private volatile @Nullable Exception fault;

  public AcknowledgedSends(Cluster cluster, KafkaProducer<byte[], byte[]> producer) {
    this(cluster, producer, () -> null);
  }

  AcknowledgedSends(
      Cluster cluster, KafkaProducer<byte[], byte[]> producer, Supplier<@Nullable String> refusal) {
    this.refusal = refusal;
    this.cluster = cluster;
    this.producer = producer;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the callback notes a failure
  public void add(ProducerRecord<byte[], byte[]> record) {
    check();
    String reason = refusal.get();
    if (reason != null) {
      throw new KafkaException(reason);
    }
    producer.send(
        record,
        (sent, failure) -> {
          if (failure != null) {
            fault = failure;
          }
        });
  }

  /** Waits for all that was added. More may be added afterwards. */
  public void finish() {
    producer.flush();
    check();
  }

  private void check() {
    Exception failure = fault;
    if (failure != null) {
      throw cluster.failure(failure);
    }
  }
}
