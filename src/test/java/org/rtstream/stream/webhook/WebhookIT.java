package org.rtstream.stream.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.rtstream.cli.TestDaemon;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Api;
import org.rtstream.testing.Feeds;

class WebhookIT {
  @Test
  void alerts_arriveOnceAndInOrder_throughAnOutageAndARestart() throws IOException {
    AtomicBoolean up = new AtomicBoolean();
    AtomicInteger refused = new AtomicInteger();
    List<JsonNode> delivered = new CopyOnWriteArrayList<>();
    HttpServer receiver =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    receiver.createContext(
        "/hook",
        exchange -> {
          JsonNode alert = Api.json(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          boolean taken =
              up.get()
                  && alert
                      .path("id")
                      .asText()
                      .equals(exchange.getRequestHeaders().getFirst("Idempotency-Key"));
          if (taken) {
            delivered.add(alert);
          } else {
            refused.incrementAndGet();
          }
          exchange.sendResponseHeaders(taken ? 204 : 503, -1);
          exchange.close();
        });
    receiver.start();
    String settings =
        TestDaemon.NO_SMOOTHER
            + "service: {webhooks: ['http://127.0.0.1:"
            + receiver.getAddress().getPort()
            + "/hook']}";
    LocalDate zero = Feeds.daysAgo(62);
    try (TestDaemon first = TestDaemon.start(settings)) {
      first.api().push(Feeds.HEADER + Feeds.rows("A", zero, 0, 60, Feeds::growing));
      eventually(() -> assertThat(refused).hasValueGreaterThan(1));
      first.api().push(Feeds.HEADER + Feeds.rows("A", zero, 0, 61, Feeds::falling));
      eventually(() -> assertThat(first.api().rows("alerts")).hasSize(2));
      try (TestDaemon second = first.restart(settings)) {
        up.set(true);
        eventually(
            () ->
                assertThat(
                        second
                            .api()
                            .metric("rtstream_webhook_attempts_total{outcome=\"delivered\"}"))
                    .isEqualTo(2));
        second.api().push(Feeds.HEADER + Feeds.rows("A", zero, 0, 62, Feeds::growing));
        eventually(
            () ->
                assertThat(delivered)
                    .extracting(alert -> alert.path("state").asText())
                    .containsExactly("above", "below", "above"));
        assertThat(delivered)
            .isEqualTo(
                second.records(Topic.ALERTS).stream()
                    .map(record -> Api.json(record.value()))
                    .toList());
      }
    } finally {
      receiver.stop(0);
    }
  }
}
