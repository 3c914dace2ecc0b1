package org.rtstream.stream.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.micrometer.core.instrument.Counter;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.wire.Results;
import org.rtstream.stream.wire.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Posts each alert to one URL, in order and at least once. Its place in the alerts topic is a
 * consumer group's offset, which moves only after delivery, so retries outlast a restart and only
 * one instance delivers.
 */
public final class Webhook implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Webhook.class);
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final long FIRST_RETRY_MS = 1000;
  private static final long LONGEST_RETRY_MS = 60_000;

  /** Answers that fault this one alert. Retrying it would hold back all the later ones. */
  private static final Set<Integer> FINAL_REFUSALS = Set.of(400, 409, 413, 422);

  private final URI url;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final KafkaConsumer<byte[], byte[]> alerts;
  private final Map<String, Counter> outcomes = new HashMap<>();
  private long retryMs = FIRST_RETRY_MS;

  /** Call this before the filter starts: a new URL gets the alerts from then on. */
  public Webhook(DaemonContext shared, Admin admin, URI url) {
    this.url = url;
    Cluster cluster = shared.cluster();
    String group =
        cluster.group("webhook-" + UUID.nameUUIDFromBytes(url.toString().getBytes(UTF_8)));
    if (cluster
        .answer(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
        .isEmpty()) {
      startAtEnd(shared, admin, group);
    }
    alerts = cluster.consumer(Map.of("group.id", group, "max.poll.records", 1));
    alerts.subscribe(List.of(cluster.name(Topic.ALERTS)));
    for (String outcome : List.of("delivered", "failed", "dropped")) {
      outcomes.put(
          outcome,
          Counter.builder("rtstream.webhook.attempts")
              .description("Posts to webhooks, by outcome")
              .tag("outcome", outcome)
              .register(shared.meters()));
    }
  }

  public void round() throws InterruptedException {
    for (ConsumerRecord<byte[], byte[]> alert : alerts.poll(POLL)) {
      TopicPartition partition = new TopicPartition(alert.topic(), alert.partition());
      if (alert.value() == null || post(alert.value())) {
        retryMs = FIRST_RETRY_MS;
        alerts.commitSync(Map.of(partition, new OffsetAndMetadata(alert.offset() + 1)));
      } else {
        alerts.seek(partition, alert.offset());
        Thread.sleep(retryMs);
        retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS);
      }
    }
  }

  /** Returns whether this alert is done with. */
  private boolean post(byte[] alert) throws InterruptedException {
    String failure;
    try {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(url)
              .timeout(TIMEOUT)
              .header("Content-Type", "application/json")
              .header("Idempotency-Key", Results.ALERT.cells(alert).get(0))
              .POST(HttpRequest.BodyPublishers.ofByteArray(alert));
      if (url.getUserInfo() != null) {
        request.header(
            "Authorization",
            "Basic " + Base64.getEncoder().encodeToString(url.getUserInfo().getBytes(UTF_8)));
      }
      // The timeout ends with the headers, so the body is not waited for.
      HttpResponse<InputStream> response =
          http.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
      response.body().close();
      int status = response.statusCode();
      if (status / 100 == 2) {
        count("delivered");
        return true;
      }
      if (FINAL_REFUSALS.contains(status)) {
        count("dropped");
        LOG.warn(
            "The webhook on {} refused an alert with status {}; it is not sent again",
            url.getHost(),
            status);
        return true;
      }
      failure = "status " + status;
    } catch (JsonProcessingException | IllegalArgumentException e) {
      count("dropped");
      LOG.warn("A record on the alerts topic is no alert, and is not sent to {}", url.getHost());
      return true;
    } catch (IOException e) {
      failure = e.getClass().getSimpleName();
    }
    count("failed");
    // The rest of the URL is often the secret.
    LOG.warn(
        "The webhook on {} failed ({}); next try in {} s", url.getHost(), failure, retryMs / 1000);
    return false;
  }

  private void count(String outcome) {
    requireNonNull(outcomes.get(outcome)).increment();
  }

  private static void startAtEnd(DaemonContext shared, Admin admin, String group) {
    Cluster cluster = shared.cluster();
    Map<TopicPartition, OffsetSpec> partitions = new HashMap<>();
    for (int partition = 0; partition < shared.partitions(Topic.ALERTS); partition++) {
      partitions.put(
          new TopicPartition(cluster.name(Topic.ALERTS), partition), OffsetSpec.latest());
    }
    Map<TopicPartition, OffsetAndMetadata> ends = new HashMap<>();
    cluster
        .answer(admin.listOffsets(partitions).all())
        .forEach((partition, end) -> ends.put(partition, new OffsetAndMetadata(end.offset())));
    try {
      cluster.answer(admin.alterConsumerGroupOffsets(group, ends).all());
    } catch (KafkaException e) {
      // This is the answer when another instance has just done the same, and joined the group.
      if (!(e.getCause() instanceof UnknownMemberIdException)) {
        throw e;
      }
    }
  }

  @Override
  public void close() {
    alerts.close(CloseOptions.timeout(Duration.ofSeconds(1)));
  }
}
