package org.rtstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each command waits for a server that answers only once the bar has been seen. */
class ProgressTest {
  private static final String FEED = "date,cases\n2021-03-01,5\n2021-03-02,4\n";

  @TempDir Path folder;

  @BeforeEach
  void onATerminal() {
    System.setProperty("rtstream.progress", "true");
  }

  @AfterEach
  void offTheTerminal() {
    System.clearProperty("rtstream.progress");
  }

  @ParameterizedTest
  @CsvSource({
    "check URL/feed.csv, reading",
    "estimate URL/feed.csv, reading",
    "push FILE --url URL, sending",
    "undo 7 --url URL, undoing",
    "backup FILE --url URL, saving"
  })
  void longRun_showsABarOnStandardError_andTakesItAway(String command, String task)
      throws IOException {
    CompletableFuture<Void> seen = new CompletableFuture<>();
    HttpServer server = serve(seen);
    String[] words =
        command
            .replace("URL", "http://127.0.0.1:" + server.getAddress().getPort())
            .replace("FILE", Files.writeString(folder.resolve("feed.csv"), FEED).toString())
            .split(" ");
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    CompletableFuture<Integer> run =
        CompletableFuture.supplyAsync(
            () -> Main.run(new PrintWriter(out), new PrintWriter(err), words),
            job -> new Thread(job).start());
    try {
      eventually(() -> assertThat(err.toString()).contains("\r" + task));
    } finally {
      seen.complete(null);
      run.join();
      server.stop(0);
    }

    assertThat(out.toString()).doesNotContain("\r");
    assertThat(err.toString().substring(err.toString().lastIndexOf("\r" + task)))
        .containsPattern("^\r[^\r\n]+\r +\r");
  }

  private static HttpServer serve(CompletableFuture<Void> seen) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          if (!path.equals("/api/v1/feed")) {
            seen.join();
          }
          byte[] body = (path.endsWith(".csv") ? FEED : "{\"id\":\"8\"}").getBytes(UTF_8);
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    return server;
  }
}
