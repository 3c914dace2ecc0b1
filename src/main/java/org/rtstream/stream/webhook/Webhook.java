package org.rtstream.stream.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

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
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.jspecify.annotations.Nullable;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.runtime.WebhookTarget;
import org.rtstream.stream.wire.InboxRecord;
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

  /** Each is followed with the same POST. */
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 307, 308);

  private static final int MOST_REDIRECTS = 5;

  private final WebhookTarget target;
  private final DaemonContext shared;
  private final Supplier<@Nullable URI> ownPage;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final KafkaConsumer<byte[], byte[]> alerts;
  private final Map<String, Counter> outcomes = new HashMap<>();
  private long retryMs = FIRST_RETRY_MS;

  /**
   * Call this before the filter starts: a new hook gets the alerts from then on.
   *
   * @param ownPage where this instance serves its page, if it does
   */
  public Webhook(
      DaemonContext shared, Admin admin, WebhookTarget target, Supplier<@Nullable URI> ownPage) {
    this.shared = shared;
    this.target = target;
    this.ownPage = ownPage;
    Cluster cluster = shared.cluster();
    String byUrl =
        cluster.group("webhook-" + UUID.nameUUIDFromBytes(target.url().toString().getBytes(UTF_8)));
    String group = target.name().isEmpty() ? byUrl : cluster.group("webhook-" + target.name());
    if (offsets(admin, group).isEmpty()) {
      // A hook that has just been given a name keeps the place that its URL had.
      Map<TopicPartition, OffsetAndMetadata> before = offsets(admin, byUrl);
      startAt(admin, group, before.isEmpty() ? ends(admin) : before);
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
      // One from a backup was delivered when it was new.
      boolean restored = alert.headers().lastHeader(InboxRecord.Kind.HEADER) != null;
      if (alert.value() == null || restored || deliver(alert.value())) {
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
  private boolean deliver(byte[] alert) throws InterruptedException {
    String failure;
    try {
      URI page = shared.service().publicUrl();
      AlertMessage message =
          AlertMessage.of(alert, this::nameOf, page != null ? page : ownPage.get());
      URI url = target.url();
      HttpResponse<?> response = post(url, message);
      int redirects = 0;
      for (; redirects < MOST_REDIRECTS && redirect(url, response) != null; redirects++) {
        url = requireNonNull(redirect(url, response));
        response = post(url, message);
      }
      int status = response.statusCode();
      if (status / 100 == 2) {
        count("delivered");
        return true;
      }
      // A redirect that leads nowhere will not mend by itself, and the alert may have been taken.
      boolean astray = status / 100 == 3 || (redirects > 0 && status / 100 == 4 && status != 429);
      if (FINAL_REFUSALS.contains(status) || astray) {
        count("dropped");
        LOG.warn(
            "The webhook {} refused the alert {} with status {}{}; it is not sent again",
            target,
            message.id(),
            status,
            redirects > 0 ? ", after a redirect" : "");
        return true;
      }
      failure = "status " + status;
    } catch (IllegalArgumentException e) {
      count("dropped");
      LOG.warn(
          "A record on the alerts topic is no alert, and is not sent to the webhook {}", target);
      return true;
    } catch (IOException e) {
      failure = e.getClass().getSimpleName();
    }
    count("failed");
    LOG.warn("The webhook {} failed ({}); next try in {} s", target, failure, retryMs / 1000);
    return false;
  }

  private HttpResponse<?> post(URI url, AlertMessage message)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url)
            .timeout(TIMEOUT)
            .header("Content-Type", "application/json")
            .header("Idempotency-Key", message.id())
            .POST(HttpRequest.BodyPublishers.ofByteArray(message.body()));
    String login = target.url().getUserInfo();
    if (login != null
        && url.getPort() == target.url().getPort()
        && url.getHost().equals(target.url().getHost())) {
      request.header(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
    }
    // The timeout ends with the headers, so the body is not waited for.
    HttpResponse<InputStream> response =
        http.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
    response.body().close();
    return response;
  }

  /** Where an answer leads on, if that is the same host and no less secure; otherwise null. */
  private static @Nullable URI redirect(URI from, HttpResponse<?> response) {
    String location = response.headers().firstValue("Location").orElse("");
    if (!REDIRECTS.contains(response.statusCode()) || location.isEmpty()) {
      return null;
    }
    try {
      URI to = HttpRequest.newBuilder(from.resolve(location)).build().uri();
      boolean secure =
          to.getScheme().equalsIgnoreCase("https") || from.getScheme().equalsIgnoreCase("http");
      return secure && to.getHost().equalsIgnoreCase(from.getHost()) ? to : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private String nameOf(String region) {
    return shared.configuration().geography().region(region).name();
  }

  private void count(String outcome) {
    requireNonNull(outcomes.get(outcome)).increment();
  }

  private Map<TopicPartition, OffsetAndMetadata> offsets(Admin admin, String group) {
    return shared
        .cluster()
        .answer(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
  }

  private Map<TopicPartition, OffsetAndMetadata> ends(Admin admin) {
    Map<TopicPartition, OffsetSpec> partitions = new HashMap<>();
    shared.topicPartitions(Topic.ALERTS).forEach(one -> partitions.put(one, OffsetSpec.latest()));
    Map<TopicPartition, OffsetAndMetadata> ends = new HashMap<>();
    shared
        .cluster()
        .answer(admin.listOffsets(partitions).all())
        .forEach((partition, end) -> ends.put(partition, new OffsetAndMetadata(end.offset())));
    return ends;
  }

  private void startAt(Admin admin, String group, Map<TopicPartition, OffsetAndMetadata> offsets) {
    try {
      shared.cluster().answer(admin.alterConsumerGroupOffsets(group, offsets).all());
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
