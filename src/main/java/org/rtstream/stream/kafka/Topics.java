package org.rtstream.stream.kafka;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicExistsException;
import org.rtstream.settings.InputException;
import org.rtstream.stream.wire.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the topics that are missing, and refuses those that would lose or mix up data. */
public final class Topics {
  private static final Logger LOG = LoggerFactory.getLogger(Topics.class);

  /** A series has the same partition number in each of these. */
  private static final List<Topic> ALIGNED = List.of(Topic.KEYED, Topic.HISTORY, Topic.STATUS);

  private Topics() {}

  /** Returns each topic's number of partitions. */
  public static Map<Topic, Integer> prepare(Cluster cluster, Admin admin) {
    Set<String> existing = cluster.answer(admin.listTopics().names());
    Map<Topic, Integer> partitions = new EnumMap<>(Topic.class);
    for (Topic topic : Topic.values()) {
      if (existing.contains(cluster.name(topic))) {
        checkConfiguration(cluster, admin, topic);
        partitions.put(
            topic,
            cluster
                .answer(admin.describeTopics(List.of(cluster.name(topic))).allTopicNames())
                .values()
                .iterator()
                .next()
                .partitions()
                .size());
      }
    }
    Optional<Integer> aligned =
        ALIGNED.stream().filter(partitions::containsKey).map(partitions::get).findFirst();
    List<NewTopic> missing = new ArrayList<>();
    for (Topic topic : EnumSet.complementOf(present(partitions))) {
      JsonNode definition = topic.definition();
      int defined = definition.path("partitions").asInt();
      int count = ALIGNED.contains(topic) ? aligned.orElse(defined) : defined;
      Map<String, String> config = new HashMap<>();
      definition
          .path("config")
          .properties()
          .forEach(entry -> config.put(entry.getKey(), entry.getValue().asText()));
      missing.add(
          new NewTopic(cluster.name(topic), Optional.of(count), Optional.empty()).configs(config));
      partitions.put(topic, count);
    }
    if (ALIGNED.stream().map(partitions::get).distinct().count() > 1) {
      throw new InputException(
          ALIGNED.stream()
              .map(topic -> cluster.name(topic) + " has " + partitions.get(topic))
              .collect(
                  Collectors.joining(", ", "", " partitions; they must have the same number")));
    }
    for (KafkaFuture<Void> creation : admin.createTopics(missing).values().values()) {
      try {
        cluster.answer(creation);
      } catch (KafkaException e) {
        // Another instance may be starting too.
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
    return partitions;
  }

  private static EnumSet<Topic> present(Map<Topic, Integer> partitions) {
    EnumSet<Topic> present = EnumSet.noneOf(Topic.class);
    present.addAll(partitions.keySet());
    return present;
  }

  private static void checkConfiguration(Cluster cluster, Admin admin, Topic topic) {
    var resource = new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(topic));
    var actual =
        cluster.answer(admin.describeConfigs(List.of(resource)).all()).values().iterator().next();
    JsonNode wanted = topic.definition().path("config");
    String policy = wanted.path("cleanup.policy").asText();
    if (!actual.get("cleanup.policy").value().equals(policy)) {
      throw new InputException(
          "the topic "
              + cluster.name(topic)
              + " has cleanup.policy="
              + actual.get("cleanup.policy").value()
              + ", which would lose data; it must be "
              + policy);
    }
    if (topic == Topic.OBSERVATIONS
        && !actual.get("message.timestamp.type").value().equals("LogAppendTime")) {
      LOG.warn(
          "{} lacks message.timestamp.type=LogAppendTime, so the producers' clocks decide its"
              + " retention and the order across its partitions",
          cluster.name(topic));
    }
  }
}
