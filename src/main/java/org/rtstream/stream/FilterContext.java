package org.rtstream.stream;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.Executor;
import org.rtstream.tracking.Configuration;

/**
 * What the filter's tasks in one process share.
 *
 * @param partitions how many each topic has
 * @param workers runs the maths, so that no model, however slow, holds up a poll or a transaction
 */
record FilterContext(
    Cluster cluster,
    Map<Topic, Integer> partitions,
    Configuration configuration,
    ServiceSettings service,
    Executor workers,
    Pace pace,
    MeterRegistry meters) {
  int partitions(Topic topic) {
    return requireNonNull(partitions.get(topic));
  }

  Counter records(String outcome) {
    return Counter.builder("rtstream.records")
        .description("Inbox records, by outcome")
        .tag("outcome", outcome)
        .register(meters);
  }
}
