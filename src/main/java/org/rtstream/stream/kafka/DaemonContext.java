package org.rtstream.stream.kafka;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.Executor;
import org.rtstream.stream.runtime.LoadTracker;
import org.rtstream.stream.runtime.ServiceSettings;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.Configuration;

/**
 * What the filter's tasks in one process share.
 *
 * @param partitions how many each topic has
 * @param workers runs the maths, so that no model, however slow, holds up a poll or a transaction
 */
public record DaemonContext(
    Cluster cluster,
    Map<Topic, Integer> partitions,
    Configuration configuration,
    ServiceSettings service,
    Executor workers,
    LoadTracker pace,
    MeterRegistry meters) {
  public int partitions(Topic topic) {
    return requireNonNull(partitions.get(topic));
  }

  public Counter records(String outcome) {
    return Counter.builder("rtstream.records")
        .description("Inbox records, by outcome")
        .tag("outcome", outcome)
        .register(meters);
  }
}
