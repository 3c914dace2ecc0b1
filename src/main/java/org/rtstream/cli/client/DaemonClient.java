package org.rtstream.cli.client;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.rtstream.settings.InputException;
import org.rtstream.stream.wire.Json;
import org.rtstream.web.http.WebSettings;

/** One daemon's HTTP routes. A refusal becomes an exception that says what to do. */
final class DaemonClient {
  private static final String OBSERVATIONS = "/api/v1/observations";
  private static final Duration TIMEOUT = Duration.ofMinutes(10);

  /** A daemon that is busy or loading says when to ask again. */
  private static final int TRIES = 4;

  private final String base;
  private final @Nullable String token;
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(10))
          .build();

  /** An answer with another status than success. */
  static final class Refusal extends InputException {
    private static final long serialVersionUID = 1;
    final int status;

    Refusal(String message, int status) {
      super(message);
      this.status = status;
    }
  }

  DaemonClient(String url, @Nullable String token) {
    this.token = token == null || token.isBlank() ? null : token.strip();
    base =
        (url.contains("://") ? url : "http://" + url)
            .replaceFirst("(" + OBSERVATIONS + ")?/*$", "");
    URI address;
    try {
      address = HttpRequest.newBuilder(URI.create(base)).build().uri();
    } catch (IllegalArgumentException e) {
      throw new InputException("--url must be an address such as http://127.0.0.1:8080", e);
    }
    if (address.getUserInfo() != null || address.getQuery() != null) {
      throw new InputException(
          "--url takes no login and no query; put a token in " + WebSettings.TOKEN_VARIABLE);
    }
    if (this.token != null && !this.token.matches("[!-~]+")) {
      throw new InputException(
          WebSettings.TOKEN_VARIABLE + " must hold ASCII characters, without spaces");
    }
  }

  /** The body of a GET under {@code /api/v1/}, as it comes. */
  InputStream open(String route) throws InterruptedException {
    return send(request(route).header("Accept-Encoding", "identity").GET(), "");
  }

  JsonNode get(String route) throws InterruptedException {
    return json(open(route), "");
  }

  JsonNode post(String route, String type, byte[] body, Map<String, String> headers)
      throws InterruptedException {
    HttpRequest.Builder request =
        request(route)
            .header("Content-Type", type)
            .POST(HttpRequest.BodyPublishers.ofByteArray(body));
    headers.forEach(request::header);
    String doubt = "; some of what was sent may be stored, and it is safe to send all of it again";
    return json(send(request, doubt), doubt);
  }

  IllegalStateException brokenOff(IOException cause, String doubt) {
    return new IllegalStateException(
        "the daemon at " + base + " broke off its answer" + doubt, cause);
  }

  private HttpRequest.Builder request(String route) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(base + "/api/v1/" + route)).timeout(TIMEOUT);
    return token == null ? request : request.header("Authorization", "Bearer " + token);
  }

  private InputStream send(HttpRequest.Builder request, String doubt) throws InterruptedException {
    for (int tries = 1; ; tries++) {
      HttpResponse<InputStream> response;
      try {
        response = http.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
      } catch (ConnectException | HttpConnectTimeoutException e) {
        throw new IllegalStateException(
            "cannot reach a daemon at " + base + "; is 'rtstream serve' running there?", e);
      } catch (SSLException e) {
        throw new IllegalStateException("TLS to " + base + " failed: " + e.getMessage(), e);
      } catch (IOException e) {
        throw brokenOff(e, doubt);
      }
      int status = response.statusCode();
      if (status / 100 == 2) {
        return response.body();
      }
      String error =
          json(response.body(), doubt)
              .path("error")
              .asText("it does not seem to be an rtstream daemon");
      String seconds = response.headers().firstValue("Retry-After").orElse("");
      if (status == 503 && seconds.matches("\\d\\d?") && tries < TRIES) {
        TimeUnit.SECONDS.sleep(Integer.parseInt(seconds));
        continue;
      }
      String message =
          base
              + " answered "
              + status
              + ": "
              + error
              + (status == 401
                  ? "\nThe token is taken from " + WebSettings.TOKEN_VARIABLE + "."
                  : "");
      throw status / 100 == 4 ? new Refusal(message, status) : new IllegalStateException(message);
    }
  }

  /** A missing node for a body that is not JSON. */
  private JsonNode json(InputStream body, String doubt) {
    try (body) {
      return Json.MAPPER.readTree(body.readAllBytes());
    } catch (JsonProcessingException e) {
      return Json.MAPPER.missingNode();
    } catch (IOException e) {
      throw brokenOff(e, doubt);
    }
  }
}
