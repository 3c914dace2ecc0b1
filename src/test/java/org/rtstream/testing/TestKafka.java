package org.rtstream.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.rtstream.stream.kafka.EmbeddedBroker;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/**
 * The one broker that the tests of a JVM share, each under its own topic prefix. It is a container
 * where Docker runs, and otherwise embedded; {@code -Dkafka=container} or {@code -Dkafka=embedded}
 * insists on one.
 */
public final class TestKafka {
  private static String servers;

  private TestKafka() {}

  public static synchronized String servers() {
    if (servers == null) {
      servers =
          useContainer()
              ? container()
              : Scratch.closeAtExit(EmbeddedBroker.start(Scratch.folder(), 0)).servers();
    }
    return servers;
  }

  public static String newPrefix() {
    return "t" + UUID.randomUUID().toString().substring(0, 8);
  }

  /** Sends values without keys, as a plain producer would. */
  public static void send(String servers, String topic, List<String> values) {
    try (var producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", servers), new StringSerializer(), new StringSerializer())) {
      values.stream()
          .map(value -> producer.send(new ProducerRecord<>(topic, value)))
          .toList()
          .forEach(sent -> assertThat(sent).succeedsWithin(Duration.ofMinutes(1)));
    }
  }

  /** All that is committed to a topic now. */
  public static List<ConsumerRecord<String, String>> read(String servers, String topic) {
    try (KafkaConsumer<String, String> consumer = consumer(servers, topic)) {
      Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
      List<ConsumerRecord<String, String>> records = new ArrayList<>();
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        consumer.poll(Duration.ofMillis(20)).forEach(records::add);
      }
      return records;
    }
  }

  /** A consumer of a topic's committed records, from its start. */
  public static KafkaConsumer<String, String> consumer(String servers, String topic) {
    var consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                servers,
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest",
                "fetch.max.wait.ms",
                100,
                "max.poll.records",
                10_000,
                "enable.metrics.push",
                false),
            new StringDeserializer(),
            new StringDeserializer());
    consumer.assign(
        consumer.partitionsFor(topic).stream()
            .map(partition -> new TopicPartition(topic, partition.partition()))
            .toList());
    return consumer;
  }

  private static boolean useContainer() {
    String wanted = System.getProperty("kafka", "");
    if (!wanted.isEmpty()) {
      return wanted.equals("container");
    }
    // Without a sign of an engine, none is searched for.
    boolean installed =
        System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock"));
    return installed && DockerClientFactory.instance().isDockerAvailable();
  }

  private static String container() {
    KafkaContainer container = Scratch.closeAtExit(new KafkaContainer("apache/kafka:4.1.0"));
    container.withEnv("KAFKA_AUTO_CREATE_TOPICS_ENABLE", "false").start();
    return container.getBootstrapServers();
  }
}
