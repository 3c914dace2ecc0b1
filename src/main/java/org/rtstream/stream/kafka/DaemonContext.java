package org.rtstream.stream.kafka;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.rtstream.stream.runtime.DiskSpace;
import org.rtstream.stream.runtime.Health;
import org.rtstream.stream.runtime.LoadTracker;
import org.rtstream.stream.runtime.ServiceSettings;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.Configuration;

/**
 * What the roles in one process share.
 *
 * @param workers runs the maths, so that no model, however slow, holds up a poll or a transaction
 */
public record DaemonContext(
    Cluster cluster,
    TopicLayout layout,
    Configuration configuration,
    ServiceSettings service,
    Executor workers,
    LoadTracker load,
    Health health,
    DiskSpace disk,
    MeterRegistry meters) {
  public int partitions(Topic topic) {
    return requireNonNull(layout.partitions().get(topic));
  }

  public List<TopicPartition> topicPartitions(Topic topic) {
    return IntStream.range(0, partitions(topic))
        .mapToObj(partition -> new TopicPartition(cluster.name(topic), partition))
        .toList();
  }

  public DaemonContext with(Configuration newConfiguration, ServiceSettings newService) {
    return new DaemonContext(
        cluster, layout, newConfiguration, newService, workers, load, health, disk, meters);
  }

  public Counter records(String outcome) {
    return Counter.builder("rtstream.records")
        .description("Inbox records, by outcome")
        .tag("outcome", outcome)
        .register(meters);
  }
}
