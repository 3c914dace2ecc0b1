package org.rtstream.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rtstream.cli.TestDaemon;
import org.rtstream.stream.runtime.Parts;
import org.rtstream.testing.Api;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Program;
import org.rtstream.testing.Scratch;

/**
 * A daemon, a real Prometheus, a real Alertmanager and a receiver of webhooks, all on loopback.
 * They run on the files in {@code deploy}, in which only addresses and intervals are changed.
 */
final class Stack implements AutoCloseable {
  private static final Pattern LISTENING = Pattern.compile("Listening on.*address=(\\S+:\\d+)");

  /** What was posted to one of the receiver's paths. */
  record Post(String path, JsonNode body) {}

  private final Parts parts = new Parts();
  private final List<Post> posts = new CopyOnWriteArrayList<>();
  private final TestDaemon daemon;
  private final Api prometheus;

  /** The daemon posts its own alerts to the receiver's path {@code /daemon}. */
  Stack(String settings) throws IOException {
    this(settings, null);
  }

  /** With a mail server's address, a second Alertmanager sends the same alerts by email. */
  Stack(String settings, String mailServer) throws IOException {
    Path prometheusProgram = Needs.tool("prometheus");
    Path alertmanagerProgram = Needs.tool("prometheus-alertmanager", "alertmanager");
    String receiver = startReceiver();
    String service =
        "service: {smoother-interval-seconds: 0.2, webhooks: ['http://" + receiver + "/daemon']}\n";
    daemon = parts.add(TestDaemon.start(service + settings));
    Path folder = Scratch.folder();
    adapt(
        "alertmanager/alertmanager.yml",
        folder,
        Map.of(
            "localhost:5001", receiver,
            "group_wait: 30s", "group_wait: 0s",
            "group_interval: 5m", "group_interval: 1s"));
    String alertmanager =
        start(
            alertmanagerProgram,
            "--config.file=" + folder.resolve("alertmanager.yml"),
            "--storage.path=" + folder.resolve("alerts"),
            "--cluster.listen-address=");
    if (mailServer != null) {
      adapt("alertmanager/messages.tmpl", folder, Map.of());
      adapt(
          "alertmanager/email.yml",
          folder,
          Map.of(
              "mail.example.org:587",
              mailServer,
              "smtp_require_tls: true",
              "smtp_require_tls: false",
              "group_wait: 30s",
              "group_wait: 0s",
              "group_interval: 5m",
              "group_interval: 1s"));
      alertmanager +=
          "\", \""
              + start(
                  alertmanagerProgram,
                  "--config.file=" + folder.resolve("email.yml"),
                  "--storage.path=" + folder.resolve("mails"),
                  "--cluster.listen-address=");
    }
    adapt("prometheus/rules.yml", folder, Map.of());
    adapt(
        "prometheus/prometheus.yml",
        folder,
        Map.of(
            "rtstream:8080",
            daemon.api().url().getAuthority(),
            "alertmanager:9093",
            alertmanager,
            "15s",
            "1s"));
    String address =
        start(
            prometheusProgram,
            "--config.file=" + folder.resolve("prometheus.yml"),
            "--storage.tsdb.path=" + folder.resolve("metrics"));
    prometheus = new Api(URI.create("http://" + address));
    eventually(() -> assertThat(prometheus.get("/-/ready").statusCode()).isEqualTo(200));
    eventually(() -> assertThat(query("up == 1")).isNotEmpty());
  }

  Api api() {
    return daemon.api();
  }

  /** The series that an expression gives now. */
  JsonNode query(String expression) {
    JsonNode answer =
        Api.json(prometheus.get("/api/v1/query?query=" + Api.encode(expression)).body());
    assertThat(answer.path("status").asText())
        .as("%s: %s", expression, answer)
        .isEqualTo("success");
    return answer.at("/data/result");
  }

  List<JsonNode> postsTo(String path) {
    return posts.stream().filter(post -> post.path().equals(path)).map(Post::body).toList();
  }

  @Override
  public void close() {
    parts.close();
  }

  private String startReceiver() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          posts.add(new Post(exchange.getRequestURI().getPath(), Api.json(body)));
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    server.start();
    parts.add(() -> server.stop(0));
    return "127.0.0.1:" + server.getAddress().getPort();
  }

  /** Returns the program's address, once it listens. */
  private String start(Object... command) {
    Stream<Object> words =
        Stream.concat(
            Stream.of(command), Stream.of("--web.listen-address=127.0.0.1:" + Program.freePort()));
    return parts.add(new Program(Map.of(), words)).awaitOutput(LISTENING).group(1);
  }

  private static void adapt(String file, Path folder, Map<String, String> changes)
      throws IOException {
    Path source = Path.of("deploy", file);
    String text = Files.readString(source);
    for (Map.Entry<String, String> change : changes.entrySet()) {
      assertThat(text).as(file).contains(change.getKey());
      text = text.replace(change.getKey(), change.getValue());
    }
    Files.writeString(folder.resolve(source.getFileName()), text);
  }
}
