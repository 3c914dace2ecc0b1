package org.rtstream.stream.kafka;

import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Records that must all be acknowledged. After one has failed, no more are sent. */
public final class AcknowledgedSends {
  private final Cluster cluster;
  private final KafkaProducer<byte[], byte[]> producer;
  private volatile @Nullable Exception fault;

  public AcknowledgedSends(Cluster cluster, KafkaProducer<byte[], byte[]> producer) {
    this.cluster = cluster;
    this.producer = producer;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the callback notes a failure
  public void add(ProducerRecord<byte[], byte[]> record) {
    check();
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
