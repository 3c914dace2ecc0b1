package org.rtstream.stream.webhook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.rtstream.cli.TestDaemon;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Api;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Receiver;

class WebhookIT {
  private static final LocalDate ZERO = Feeds.daysAgo(62);

  @Test
  void alerts_arriveOnceAndInOrder_throughAnOutageARestartAndACorrectedUrl() throws IOException {
    AtomicBoolean up = new AtomicBoolean();
    AtomicInteger refused = new AtomicInteger();
    Receiver.Answer answer =
        (exchange, alert) -> {
          String path = exchange.getRequestURI().getPath();
          exchange.getResponseHeaders().add("Location", path.equals("/moved") ? "/new" : "/loop");
          if (!up.get() || path.equals("/typo")) {
            refused.incrementAndGet();
            return up.get() ? 404 : 503;
          }
          // Slack answers 400 to a body without text.
          boolean whole =
              alert.has("text")
                  && alert
                      .path("id")
                      .asText()
                      .equals(exchange.getRequestHeaders().getFirst("Idempotency-Key"));
          return path.equals("/moved") || path.equals("/loop") ? 307 : whole ? 204 : 400;
        };
    try (Receiver receiver = new Receiver(answer);
        TestDaemon first = TestDaemon.start(settings(receiver, "/typo"))) {
      first.api().push(Feeds.HEADER + Feeds.rows("A <b>", ZERO, 0, 60, Feeds::growing));
      eventually(() -> assertThat(refused).hasValueGreaterThan(4));
      first.api().push(Feeds.HEADER + Feeds.rows("A <b>", ZERO, 0, 61, Feeds::falling));
      eventually(() -> assertThat(first.api().rows("alerts")).hasSize(2));

      try (TestDaemon second = first.restart(settings(receiver, "/mended"))) {
        up.set(true);
        second.api().push(Feeds.HEADER + Feeds.rows("A <b>", ZERO, 0, 62, Feeds::growing));
        for (String path : List.of("/hook", "/mended", "/new")) {
          eventually(
              () ->
                  assertThat(receiver.taken(path))
                      .map(alert -> alert.path("state").asText())
                      .containsExactly("above", "below", "above"));
        }

        eventually(
            () ->
                assertThat(
                        second.api().metric("rtstream_webhook_attempts_total{outcome=\"dropped\"}"))
                    .isEqualTo(3));
        assertThat(second.api().metric("rtstream_webhook_attempts_total{outcome=\"delivered\"}"))
            .isEqualTo(9);
        List<JsonNode> delivered = receiver.taken("/hook");
        assertThat(delivered.get(1).path("text").asText())
            .matches(
                "Infections in A ‹b› are .*declining, as of "
                    + ZERO.plusDays(60)
                    + ": R is about 0\\.\\d\\d, .*")
            .endsWith(" https://rt.example/#region=A+%3Cb%3E");
        assertThat(delivered)
            .map(alert -> (JsonNode) ((ObjectNode) alert).without(List.of("text", "link")))
            .isEqualTo(
                second.records(Topic.ALERTS).stream()
                    .map(record -> Api.json(record.value()))
                    .toList());
      }
    }
  }

  private static String settings(Receiver receiver, String namedPath) {
    return TestDaemon.NO_SMOOTHER
        + "service: {public-url: 'https://rt.example', webhooks: ['%s', '%s', '%s', {name: chat, url: '%s'}]}"
            .formatted(
                receiver.url("/hook"),
                receiver.url("/moved"),
                receiver.url("/loop"),
                receiver.url(namedPath));
  }
}
