package org.rtstream.stream.kafka;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rtstream.settings.InputException;

/** Compares a topic's settings with its definition, for those under which data could be lost. */
final class TopicRisks {
  static final String TOMBSTONES = "delete.retention.ms";
  static final String IN_SYNC = "min.insync.replicas";
  static final String UNCLEAN_ELECTION = "unclean.leader.election.enable";

  private static final String POLICY = "cleanup.policy";
  private static final String TIMESTAMPS = "message.timestamp.type";

  /** What follows when each of these is lower than defined. */
  private static final Map<String, String> LIMITS =
      new TreeMap<>(
          Map.of(
              "retention.ms",
              "records expire early",
              "retention.bytes",
              "records expire when it grows",
              TOMBSTONES,
              "a reader that was away can miss a deletion",
              "max.message.bytes",
              "a large record stops the filter"));

  private TopicRisks() {}

  static void checkPolicy(String topic, Map<String, String> wanted, Map<String, String> actual) {
    if (!Objects.equals(actual.get(POLICY), wanted.get(POLICY))) {
      throw new InputException(
          "the topic "
              + topic
              + " has "
              + POLICY
              + "="
              + actual.get(POLICY)
              + ", which would lose data; it must be "
              + wanted.get(POLICY));
    }
  }

  /** The limits that are lower than defined. */
  static List<String> tooLow(Map<String, String> wanted, Map<String, String> actual) {
    return LIMITS.keySet().stream()
        .filter(key -> wanted.containsKey(key) && limit(actual.get(key)) < limit(wanted.get(key)))
        .toList();
  }

  /** Each risk, as the rest of a sentence about the topic. */
  static List<String> of(
      Map<String, String> wanted, Map<String, String> actual, int replicas, int wantedReplicas) {
    List<String> risks = new ArrayList<>();
    for (String key : tooLow(wanted, actual)) {
      risks.add(risk(key, actual, LIMITS.get(key), wanted.get(key)));
    }
    if (wanted.containsKey(TIMESTAMPS) && !wanted.get(TIMESTAMPS).equals(actual.get(TIMESTAMPS))) {
      risks.add(
          risk(
              TIMESTAMPS,
              actual,
              "the producers' clocks decide its retention and order",
              wanted.get(TIMESTAMPS)));
    }
    if (replicas < wantedReplicas) {
      risks.add(
          "has a replication factor of "
              + replicas
              + ", so the loss of a broker can lose data; raise it to "
              + wantedReplicas
              + " with kafka-reassign-partitions");
    }
    if (replicas > 2 && limit(actual.get(IN_SYNC)) < 2) {
      risks.add(risk(IN_SYNC, actual, "a record that only one broker has is acknowledged", "2"));
    }
    if (replicas > 1 && "true".equals(actual.get(UNCLEAN_ELECTION))) {
      risks.add(
          risk(UNCLEAN_ELECTION, actual, "a replica that lacks records can take over", "false"));
    }
    return risks;
  }

  private static String risk(
      String key, Map<String, String> actual, @Nullable String effect, @Nullable String right) {
    return "has " + key + "=" + actual.get(key) + ", so " + effect + "; set it to " + right;
  }

  /** Kafka writes no limit as -1, and a managed cluster may not show a setting at all. */
  private static long limit(@Nullable String value) {
    return value == null || value.equals("-1") ? Long.MAX_VALUE : Long.parseLong(value);
  }
}
