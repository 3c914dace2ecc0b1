package org.rtstream.stream.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.rtstream.settings.InputException;
import org.rtstream.stream.wire.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates the topics that are missing, and checks the others for what would lose or mix up data.
 */
public final class Topics {
  private static final Logger LOG = LoggerFactory.getLogger(Topics.class);
  private static final int USUAL_REPLICAS = 3;
  private static final int LOOKS = 100;
  private static final long LOOK_MS = 100;

  /** A series has the same partition number in each of these. */
  private static final Set<Topic> CO_PARTITIONED =
      EnumSet.of(
          Topic.KEYED,
          Topic.HISTORY,
          Topic.STATUS,
          Topic.HIERARCHY,
          Topic.FILTER_PUBLISHED_CHANGELOG,
          Topic.FILTER_DEFERRED_CHANGELOG,
          Topic.FILTER_ARRIVALS_CHANGELOG);

  private final Cluster cluster;
  private final Admin admin;
  private final TopicOptions options;
  private final int replicas;

  private Topics(Cluster cluster, Admin admin, TopicOptions options) {
    this.cluster = cluster;
    this.admin = admin;
    this.options = options;
    replicas =
        options.replicas() != null
            ? options.replicas()
            : Math.min(USUAL_REPLICAS, cluster.answer(admin.describeCluster().nodes()).size());
  }

  /** Logs a warning for each setting that could lose data, and throws for one that would. */
  public static TopicLayout prepare(Cluster cluster, Admin admin, TopicOptions options) {
    return new Topics(cluster, admin, options).prepare();
  }

  /** Changes one setting of a topic. */
  public static void set(
      Cluster cluster, Admin admin, Topic topic, String key, @Nullable String value) {
    var change =
        new AlterConfigOp(
            new ConfigEntry(key, value),
            value == null ? AlterConfigOp.OpType.DELETE : AlterConfigOp.OpType.SET);
    cluster.answer(
        admin.incrementalAlterConfigs(Map.of(resource(cluster, topic), List.of(change))).all());
  }

  private TopicLayout prepare() {
    Set<String> names = cluster.answer(admin.listTopics().names());
    Set<Topic> needed = EnumSet.allOf(Topic.class);
    Map<Topic, TopicDescription> existing =
        describe(needed.stream().filter(topic -> names.contains(cluster.name(topic))).toList());
    TopicDescription inbox = existing.get(Topic.OBSERVATIONS);
    if (inbox == null || inbox.partitions().size() == 1) {
      needed.remove(Topic.FILTER_ARRIVALS_CHANGELOG);
    }
    Duration tombstoneRetention = check(existing);
    Integer shared = sharedPartitions(existing);
    create(needed.stream().filter(topic -> !existing.containsKey(topic)).toList(), shared);

    Map<Topic, Integer> partitions = new EnumMap<>(Topic.class);
    Map<Topic, Uuid> ids = new EnumMap<>(Topic.class);
    Map<Topic, TopicDescription> all = describe(needed);
    // Another instance may have created some meanwhile, with other flags.
    sharedPartitions(all);
    all.forEach(
        (topic, found) -> {
          partitions.put(topic, found.partitions().size());
          ids.put(topic, found.topicId());
        });
    if (options.partitions() != null && shared != null && !shared.equals(options.partitions())) {
      LOG.warn(
          "--partitions is {}, but the topics exist with {}, which they keep",
          options.partitions(),
          shared);
    }
    return new TopicLayout(partitions, ids, tombstoneRetention);
  }

  /** Returns how long the compacted topics keep a tombstone. */
  private Duration check(Map<Topic, TopicDescription> existing) {
    Map<ConfigResource, Config> configs =
        cluster.answer(
            admin
                .describeConfigs(
                    existing.keySet().stream().map(topic -> resource(cluster, topic)).toList())
                .all());
    long retentionMs =
        Long.parseLong(requireNonNull(defined(Topic.HISTORY).get(TopicRisks.TOMBSTONES)));
    for (Topic topic : existing.keySet()) {
      Map<String, String> wanted = defined(topic);
      Map<String, String> actual = new HashMap<>();
      requireNonNull(configs.get(resource(cluster, topic)))
          .entries()
          .forEach(entry -> actual.put(entry.name(), entry.value()));
      TopicRisks.checkPolicy(cluster.name(topic), wanted, actual);
      if (cluster.embedded()) {
        // No administrator looks after these, so they follow the definitions of each release.
        for (String key : TopicRisks.tooLow(wanted, actual)) {
          set(cluster, admin, topic, key, wanted.get(key));
          actual.put(key, wanted.get(key));
        }
      }
      int fewest =
          existing.get(topic).partitions().stream()
              .mapToInt(partition -> partition.replicas().size())
              .min()
              .orElse(0);
      for (String risk : TopicRisks.of(wanted, actual, fewest, replicas)) {
        LOG.warn("The topic {} {}", cluster.name(topic), risk);
      }
      if (wanted.containsKey(TopicRisks.TOMBSTONES) && actual.containsKey(TopicRisks.TOMBSTONES)) {
        retentionMs = Math.min(retentionMs, Long.parseLong(actual.get(TopicRisks.TOMBSTONES)));
      }
    }
    return Duration.ofMillis(retentionMs);
  }

  /** The number of partitions of the co-partitioned topics; null while there is none of them. */
  private @Nullable Integer sharedPartitions(Map<Topic, TopicDescription> existing) {
    List<TopicDescription> found =
        CO_PARTITIONED.stream().filter(existing::containsKey).map(existing::get).toList();
    if (found.stream().map(topic -> topic.partitions().size()).distinct().count() > 1) {
      throw new InputException(
          found.stream()
              .map(topic -> topic.name() + " has " + topic.partitions().size())
              .collect(
                  Collectors.joining(", ", "", " partitions; they must have the same number")));
    }
    return found.isEmpty() ? null : found.get(0).partitions().size();
  }

  private void create(List<Topic> missing, @Nullable Integer shared) {
    List<NewTopic> requests = new ArrayList<>();
    for (Topic topic : missing) {
      // A topic that is defined with one partition relies on its order.
      int count = topic.definition().path("partitions").asInt();
      count = count == 1 ? 1 : requireNonNullElse(options.partitions(), count);
      count = CO_PARTITIONED.contains(topic) ? requireNonNullElse(shared, count) : count;
      Map<String, String> config = defined(topic);
      config.put(TopicRisks.IN_SYNC, replicas >= USUAL_REPLICAS ? "2" : "1");
      config.put(TopicRisks.UNCLEAN_ELECTION, "false");
      requests.add(new NewTopic(cluster.name(topic), count, (short) replicas).configs(config));
    }
    for (var creation : admin.createTopics(requests).values().entrySet()) {
      try {
        cluster.answer(creation.getValue());
      } catch (KafkaException e) {
        if (e.getCause() instanceof InvalidReplicationFactorException) {
          throw new InputException(
              "--replication-factor is " + replicas + ", but the cluster has fewer brokers", e);
        }
        // Another instance may be starting too.
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw new KafkaException(
              "cannot create the topic "
                  + creation.getKey()
                  + " from its file in topics/: "
                  + e.getMessage(),
              e);
        }
      }
    }
  }

  /** The news of topics that were just created takes a moment to reach every broker. */
  private Map<Topic, TopicDescription> describe(Collection<Topic> topics) {
    for (int look = 1; ; look++) {
      try {
        Map<String, TopicDescription> byName =
            cluster.answer(
                admin.describeTopics(topics.stream().map(cluster::name).toList()).allTopicNames());
        Map<Topic, TopicDescription> found = new EnumMap<>(Topic.class);
        topics.forEach(topic -> found.put(topic, byName.get(cluster.name(topic))));
        return found;
      } catch (KafkaException e) {
        if (look == LOOKS || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
        Utils.sleep(LOOK_MS);
      }
    }
  }

  private static Map<String, String> defined(Topic topic) {
    Map<String, String> config = new HashMap<>();
    topic
        .definition()
        .path("config")
        .properties()
        .forEach(entry -> config.put(entry.getKey(), entry.getValue().asText()));
    return config;
  }

  private static ConfigResource resource(Cluster cluster, Topic topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(topic));
  }
}
