package org.rtstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A client of one daemon's HTTP routes. Headers are given as name, value, name, value. */
public record Api(URI url) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  public HttpResponse<String> get(String path, String... headers) {
    return send("GET", path, new byte[0], headers);
  }

  /** Posts a feed in any form. */
  public HttpResponse<String> post(String feed, String... headers) {
    return send("POST", "/api/v1/observations", feed.getBytes(UTF_8), headers);
  }

  /** Posts a feed that must be accepted whole. */
  public void push(String feed) {
    HttpResponse<String> receipt = post(feed);
    assertThat(receipt.statusCode()).as(receipt.body()).isEqualTo(200);
    assertThat(json(receipt.body()).path("rejected").asInt()).as(receipt.body()).isZero();
  }

  /** A table, such as {@code estimates?region=A}, as CSV. */
  public String csv(String table) {
    HttpResponse<String> answer =
        get("/api/v1/" + table + (table.contains("?") ? "&" : "?") + "format=csv");
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return answer.body();
  }

  public List<Map<String, String>> rows(String table) {
    return Cli.parse(csv(table));
  }

  /** Waits until a table has exactly the lines of a command's output, in any order. */
  public void awaitTable(String table, Cli command) {
    assertThat(command.status()).as(command.err()).isZero();
    Set<String> expected = new HashSet<>(command.out().lines().toList());
    assertThat(expected).hasSizeGreaterThan(1);
    eventually(
        () -> {
          List<String> actual = csv(table).lines().toList();
          assertThat(actual.stream().filter(line -> !expected.contains(line)).limit(3))
              .as("rows that the command does not print")
              .isEmpty();
          assertThat(actual.size()).as("rows").isEqualTo(expected.size());
        });
  }

  /** The value of a metric, named with its labels as the scrape spells them; NaN if absent. */
  public double metric(String name) {
    return get("/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findFirst()
        .orElse(Double.NaN);
  }

  public HttpResponse<String> send(String method, String path, byte[] body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url.resolve(path))
            .timeout(Duration.ofMinutes(3))
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
    try {
      return HTTP.send(
          (headers.length == 0 ? request : request.headers(headers)).build(),
          HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  public static JsonNode json(String text) {
    try {
      return new ObjectMapper().readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String encode(String parameter) {
    return URLEncoder.encode(parameter, UTF_8).replace("+", "%20");
  }
}
