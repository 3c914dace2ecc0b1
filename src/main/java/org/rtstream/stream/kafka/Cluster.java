package org.rtstream.stream.kafka;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.rtstream.settings.InputException;
import org.rtstream.stream.wire.Topic;

/** Where Kafka is, how to log in, and what the topics are called. It never prints a secret. */
public final class Cluster {
  private static final Pattern PREFIX = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");
  private static final int ANSWER_MS = 20_000;

  private final String servers;
  private final Map<String, Object> given = new HashMap<>();
  private final String prefix;
  private final boolean embedded;

  /**
   * Describes a cluster, without contacting it.
   *
   * @param client Kafka client properties, which win over the daemon's tuning
   */
  public Cluster(String servers, Properties client, String prefix) {
    this(servers, client, prefix, false);
  }

  /** The same, where {@code embedded} says that the daemon owns the broker. */
  public Cluster(String servers, Properties client, String prefix, boolean embedded) {
    this.embedded = embedded;
    this.servers = servers;
    this.prefix = checkedPrefix(prefix);
    client.stringPropertyNames().forEach(name -> given.put(name, client.getProperty(name)));
    // A file written for the console tools may name these, but each of our clients needs its own.
    given
        .keySet()
        .removeAll(
            Set.of(
                "group.id",
                "group.instance.id",
                "client.id",
                "transactional.id",
                "acks",
                "isolation.level",
                "enable.auto.commit",
                "auto.offset.reset",
                "enable.idempotence"));
    given.put("bootstrap.servers", servers);
  }

  public static String checkedPrefix(String prefix) {
    if (!PREFIX.matcher(prefix).matches()) {
      throw new InputException(
          "the topic prefix is \""
              + prefix
              + "\"; it must be up to 100 letters, digits, dots, hyphens and underscores");
    }
    return prefix;
  }

  public String servers() {
    return servers;
  }

  /** Whether it is the daemon's own broker, whose log lies in the data directory. */
  public boolean embedded() {
    return embedded;
  }

  public String name(Topic topic) {
    return prefix + "." + topic.label();
  }

  /** Throws unless the cluster answers and has the inbox. */
  public void checkInbox() {
    try (Admin admin = connect()) {
      if (!answer(admin.listTopics().names()).contains(name(Topic.OBSERVATIONS))) {
        throw new InputException(
            "Kafka at "
                + servers
                + " has no topic "
                + name(Topic.OBSERVATIONS)
                + "; start 'rtstream serve' on it first, or check --topic-prefix");
      }
    }
  }

  public String group(String job) {
    return prefix + "." + job;
  }

  /** The given properties over a client's own. */
  public Map<String, Object> properties(Map<String, ?> own) {
    Map<String, Object> all = new HashMap<>(own);
    all.putIfAbsent("enable.metrics.push", false);
    all.putAll(given);
    return all;
  }

  /** A consumer of committed records, which commits nothing by itself. */
  public KafkaConsumer<byte[], byte[]> consumer(Map<String, ?> own) {
    Map<String, Object> all =
        new HashMap<>(
            Map.of(
                "isolation.level",
                "read_committed",
                "enable.auto.commit",
                false,
                "auto.offset.reset",
                "earliest",
                "allow.auto.create.topics",
                false,
                "session.timeout.ms",
                6000,
                "heartbeat.interval.ms",
                1000));
    all.putAll(own);
    return new KafkaConsumer<>(
        properties(all), new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** A producer whose sends fail within about half a minute when Kafka is gone. */
  public KafkaProducer<byte[], byte[]> producer() {
    return new KafkaProducer<>(
        properties(
            Map.of(
                "compression.type",
                "lz4",
                "batch.size",
                256 * 1024,
                "linger.ms",
                5,
                "max.block.ms",
                15_000,
                "request.timeout.ms",
                15_000,
                "delivery.timeout.ms",
                30_000)),
        new ByteArraySerializer(),
        new ByteArraySerializer());
  }

  /** An admin client that has had an answer from the cluster. */
  public Admin connect() {
    Admin admin;
    try {
      admin =
          Admin.create(
              properties(
                  Map.of("default.api.timeout.ms", ANSWER_MS, "request.timeout.ms", ANSWER_MS)));
    } catch (KafkaException e) {
      // Without the cause, whose message may quote a password.
      throw new InputException("cannot set up a client for Kafka at " + servers + ": " + reason(e));
    }
    try {
      answer(admin.describeCluster().clusterId());
      return admin;
    } catch (KafkaException e) {
      admin.close(Duration.ZERO);
      throw e;
    }
  }

  /** Waits for an answer; a failure names the cluster and the cause. */
  public <T> T answer(Future<T> request) {
    try {
      return request.get();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      throw failure(requireNonNullElse(e.getCause(), e));
    }
  }

  KafkaException failure(Throwable cause) {
    if (cause instanceof TimeoutException) {
      return new KafkaException(
          "cannot reach Kafka at "
              + servers
              + "; check that it runs there, and the security settings in --kafka-config",
          cause);
    }
    String refused =
        cause instanceof AuthenticationException ? " refused the login: " : " refused a request: ";
    return new KafkaException("Kafka at " + servers + refused + cause.getMessage(), cause);
  }

  private static String reason(Throwable fault) {
    if (Arrays.stream(fault.getStackTrace())
        .anyMatch(frame -> frame.getClassName().contains(".Jaas"))) {
      return "sasl.jaas.config is missing or malformed; it must read like:"
          + " org.apache.kafka.common.security.plain.PlainLoginModule required"
          + " username=\"...\" password=\"...\";";
    }
    Throwable cause = fault.getCause();
    return cause == null ? String.valueOf(fault.getMessage()) : reason(cause);
  }
}
