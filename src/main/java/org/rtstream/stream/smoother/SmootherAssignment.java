package org.rtstream.stream.smoother;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Topic;

/**
 * The series that fall to this smoother. A consumer group divides them, though it reads nothing.
 */
public final class SmootherAssignment implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(250);

  private final KafkaConsumer<byte[], byte[]> member;
  private final int partitions;
  private volatile Set<Integer> held = Set.of();

  public SmootherAssignment(DaemonContext shared, String clientId) {
    partitions = shared.partitions(Topic.SMOOTHED);
    member =
        shared
            .cluster()
            .consumer(
                Map.of(
                    "group.id",
                    shared.cluster().group(SmootherService.GROUP),
                    "client.id",
                    clientId + "-smoother"));
    member.subscribe(
        List.of(shared.cluster().name(Topic.SMOOTHED)),
        new ConsumerRebalanceListener() {
          @Override
          public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
            held = Set.of();
          }

          @Override
          public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
            member.pause(assigned);
            held =
                member.assignment().stream()
                    .map(TopicPartition::partition)
                    .collect(Collectors.toUnmodifiableSet());
          }
        });
  }

  public void round() {
    member.poll(POLL);
  }

  Set<Integer> held() {
    return held;
  }

  boolean holds(SeriesKey series) {
    return held.contains(RecordKeys.partition(series, partitions));
  }

  @Override
  public void close() {
    member.close(CloseOptions.timeout(Duration.ofSeconds(1)));
  }
}
