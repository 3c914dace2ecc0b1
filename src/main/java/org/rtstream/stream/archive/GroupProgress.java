package org.rtstream.stream.archive;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.wire.Topic;

/** Waits for a consumer group, on whichever instances it runs. */
record GroupProgress(DaemonContext shared, Admin admin) {
  private static final long POLL_MS = 100;

  /**
   * Whether the group commits, before a deadline on {@link System#nanoTime}, all that the topics
   * hold now.
   *
   * @param markers 1 if it does not commit the marker that ends a transaction, and otherwise 0
   */
  boolean await(String group, List<Topic> topics, int markers, long deadline)
      throws InterruptedException {
    Cluster cluster = shared.cluster();
    Map<TopicPartition, OffsetSpec> partitions = new HashMap<>();
    for (Topic topic : topics) {
      shared.topicPartitions(topic).forEach(one -> partitions.put(one, OffsetSpec.latest()));
    }
    var ends =
        cluster.answer(
            admin
                .listOffsets(partitions, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
                .all());
    while (true) {
      Map<TopicPartition, OffsetAndMetadata> read =
          cluster.answer(
              admin.listConsumerGroupOffsets(cluster.group(group)).partitionsToOffsetAndMetadata());
      if (ends.entrySet().stream()
          .allMatch(end -> offset(read.get(end.getKey())) + markers >= end.getValue().offset())) {
        return true;
      }
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      Thread.sleep(POLL_MS);
    }
  }

  private static long offset(@Nullable OffsetAndMetadata committed) {
    return committed == null ? 0 : committed.offset();
  }
}
