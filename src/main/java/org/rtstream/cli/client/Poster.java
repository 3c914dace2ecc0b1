package org.rtstream.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.settings.InputException;
import org.rtstream.web.http.WebSettings;

/**
 * Sends observations to a daemon's route as strict messages, in parts that any limit on bodies
 * allows. The file has been read already, and the daemon must not interpret it a second time.
 */
final class Poster {
  private static final String ROUTE = "/api/v1/observations";
  private static final int PART_BYTES = 1_000_000 - Messages.MAX_BYTES;

  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  private final URI route;
  private final String daemon;
  private final @Nullable String token;

  Poster(String url, @Nullable String token) {
    this.token = token == null || token.isBlank() ? null : token.strip();
    String base = (url.contains("://") ? url : "http://" + url).replaceFirst("/+$", "");
    try {
      route =
          HttpRequest.newBuilder(URI.create(base.endsWith(ROUTE) ? base : base + ROUTE))
              .build()
              .uri();
    } catch (IllegalArgumentException e) {
      throw new InputException("--url must be an address such as http://127.0.0.1:8080", e);
    }
    if (route.getUserInfo() != null || route.getQuery() != null) {
      throw new InputException(
          "--url takes no login and no query; put a token in " + WebSettings.TOKEN_VARIABLE);
    }
    if (this.token != null && !this.token.matches("[!-~]+")) {
      throw new InputException(
          WebSettings.TOKEN_VARIABLE + " must hold ASCII characters, without spaces");
    }
    daemon = route.getScheme() + "://" + route.getAuthority();
  }

  void send(List<Observation> observations) {
    HttpClient http =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .build();
    ByteArrayOutputStream part = new ByteArrayOutputStream();
    int[] partsSent = {0};
    Messages.write(
        Messages.inRows(observations),
        (series, message) -> {
          part.writeBytes((message + "\n").getBytes(UTF_8));
          if (part.size() >= PART_BYTES) {
            post(http, part, partsSent[0]++);
          }
        });
    if (part.size() > 0) {
      post(http, part, partsSent[0]);
    }
  }

  private void post(HttpClient http, ByteArrayOutputStream part, int partsSent) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(route)
            .timeout(TIMEOUT)
            .header("Content-Type", Messages.MEDIA_TYPE)
            .POST(HttpRequest.BodyPublishers.ofByteArray(part.toByteArray()));
    part.reset();
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    String sofar =
        partsSent == 0
            ? ""
            : "\nEarlier parts of the feed were stored; it is safe to send all of it again.";
    try {
      check(http.send(request.build(), HttpResponse.BodyHandlers.ofString()), sofar);
    } catch (IOException e) {
      throw new IllegalStateException(
          "cannot reach a daemon at " + daemon + "; is 'rtstream serve' running there?" + sofar, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted" + sofar, e);
    }
  }

  private void check(HttpResponse<String> response, String sofar) {
    int status = response.statusCode();
    JsonNode answer = parse(response.body());
    if (status == 200 && answer.has("accepted")) {
      if (answer.path("rejected").asLong() > 0) {
        throw new InputException(
            daemon
                + " rejected "
                + answer.path("rejected")
                + " rows; the first: "
                + answer.path("rejections").path(0).path("reason").asText()
                + "\nSome others were stored; it is safe to send all again.");
      }
      return;
    }
    String message =
        daemon
            + " answered "
            + status
            + ": "
            + answer.path("error").asText("it does not seem to be an rtstream daemon")
            + (status == 401
                ? "\npush takes its token from " + WebSettings.TOKEN_VARIABLE + "."
                : "")
            + sofar;
    throw status / 100 == 4 ? new InputException(message) : new IllegalStateException(message);
  }

  private static JsonNode parse(String body) {
    ObjectMapper json = new ObjectMapper();
    try {
      return json.readTree(body);
    } catch (JsonProcessingException e) {
      return json.missingNode();
    }
  }
}
