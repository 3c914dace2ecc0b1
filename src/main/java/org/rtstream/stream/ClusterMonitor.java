package org.rtstream.stream;

import io.micrometer.core.instrument.Gauge;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.rtstream.stream.filter.FilterService;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.runtime.Faults;
import org.rtstream.stream.runtime.LoadTracker;
import org.rtstream.stream.smoother.SmootherService;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.Configuration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the cluster whether it is there, how far the filter lags, and who else is at work. */
final class ClusterMonitor {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterMonitor.class);
  private static final long INTERVAL_MS = 250;
  private static final int TIMEOUT_MS = 4000;
  private static final int ROUNDS_PER_CENSUS = 12;
  private static final Pattern CLIENT_ID = Pattern.compile("rtstream-([0-9a-f]+)-.*");

  private final Cluster cluster;
  private final Admin admin;
  private final LoadTracker load;
  private final Supplier<String> configurationId;
  private final Map<TopicPartition, OffsetSpec> inputs = new HashMap<>();
  private Map<TopicPartition, Long> markedEnds = Map.of();
  private long markedAtMs;
  private long rounds;
  private volatile boolean reachable = true;
  private volatile long lag;
  private volatile Set<String> otherSettings = Set.of();

  ClusterMonitor(DaemonContext shared, Admin admin, Supplier<String> configurationId) {
    this.admin = admin;
    cluster = shared.cluster();
    load = shared.load();
    this.configurationId = configurationId;
    for (Topic topic : List.of(Topic.OBSERVATIONS, Topic.KEYED, Topic.HIERARCHY)) {
      shared
          .topicPartitions(topic)
          .forEach(partition -> inputs.put(partition, OffsetSpec.latest()));
    }
    Gauge.builder("rtstream.kafka.up", () -> reachable ? 1 : 0)
        .description("1 while Kafka answers")
        .register(shared.meters());
    Gauge.builder("rtstream.consumer.lag", () -> lag)
        .description("Records that the filter has yet to store, over all instances")
        .register(shared.meters());
    Gauge.builder("rtstream.settings.mismatch", () -> otherSettings.isEmpty() ? 0 : 1)
        .description("1 while another instance has other settings")
        .register(shared.meters());
  }

  /** Carries the settings' hash, so that the members of a group can be compared. */
  static String clientId(Configuration configuration, String instanceId) {
    return "rtstream-" + configuration.id() + "-" + instanceId;
  }

  boolean reachable() {
    return reachable;
  }

  Set<String> otherSettings() {
    return otherSettings;
  }

  void round() throws InterruptedException {
    measureLag();
    if (rounds++ % ROUNDS_PER_CENSUS == 0) {
      compareSettings();
    }
    Thread.sleep(INTERVAL_MS);
  }

  private void measureLag() {
    long nowMs = System.currentTimeMillis();
    Map<TopicPartition, Long> ends;
    try {
      ends = offsets(inputs);
    } catch (KafkaException e) {
      boolean unknown = e.getCause() instanceof UnknownTopicOrPartitionException;
      if (unknown && rounds < ROUNDS_PER_CENSUS) {
        // The news of topics that were just created takes a moment to reach every broker.
        return;
      }
      reachable = false;
      if (unknown) {
        throw new KafkaException(
            "Kafka at " + cluster.servers() + " has lost a topic of the daemon's");
      }
      throw Faults.retriable(e)
          ? new TimeoutException("Kafka at " + cluster.servers() + " does not answer")
          : e;
    }
    if (!reachable) {
      LOG.info("Kafka answers again");
    }
    reachable = true;
    Map<TopicPartition, Long> read = new HashMap<>();
    cluster
        .answer(
            admin
                .listConsumerGroupOffsets(
                    cluster.group(FilterService.GROUP),
                    new ListConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MS))
                .partitionsToOffsetAndMetadata())
        .forEach(
            (partition, committed) ->
                read.put(partition, committed == null ? 0 : committed.offset()));
    long counts = 0;
    long copies = 0;
    for (var end : ends.entrySet()) {
      // The marker that ends a transaction takes an offset, but is no record.
      long marker = isInbox(end.getKey()) ? 0 : 1;
      long unread = Math.max(0, end.getValue() - read.getOrDefault(end.getKey(), 0L) - marker);
      boolean isCopy = end.getKey().topic().equals(cluster.name(Topic.HIERARCHY));
      counts += isCopy ? 0 : unread;
      copies += isCopy ? unread : 0;
    }
    lag = counts + copies;
    load.backlog(counts);
    if (markedEnds.entrySet().stream()
        .allMatch(
            end ->
                !isInbox(end.getKey()) || read.getOrDefault(end.getKey(), 0L) >= end.getValue())) {
      load.inboxReadUpTo(markedAtMs);
      markedEnds = ends;
      markedAtMs = nowMs;
    }
  }

  private Map<TopicPartition, Long> offsets(Map<TopicPartition, OffsetSpec> wanted) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    cluster
        .answer(
            admin
                .listOffsets(
                    wanted,
                    new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs(TIMEOUT_MS))
                .all())
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }

  private boolean isInbox(TopicPartition partition) {
    return partition.topic().equals(cluster.name(Topic.OBSERVATIONS));
  }

  private void compareSettings() {
    Set<String> others = new TreeSet<>();
    List<String> groups =
        List.of(cluster.group(FilterService.GROUP), cluster.group(SmootherService.GROUP));
    for (var group :
        admin
            .describeConsumerGroups(
                groups, new DescribeConsumerGroupsOptions().timeoutMs(TIMEOUT_MS))
            .describedGroups()
            .values()) {
      try {
        for (var member : cluster.answer(group).members()) {
          Matcher client = CLIENT_ID.matcher(member.clientId());
          if (client.matches() && !client.group(1).equals(configurationId.get())) {
            others.add(client.group(1));
          }
        }
      } catch (KafkaException e) {
        LOG.debug("A group has not formed yet", e);
      }
    }
    if (!others.isEmpty() && !others.equals(otherSettings)) {
      LOG.warn(
          "Settings differ between instances: this one has {}, others have {}. A region follows the"
              + " instance that holds it; give all the same settings.",
          configurationId.get(),
          others);
    }
    otherSettings = others;
  }
}
