package org.rtstream.cli.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.rtstream.testing.Cli;

/** Feeds at a URL, from a server on loopback that answers with set bytes. */
class DownloadTest {
  private static final String FEED = "date,cases\n2021-03-01,7\n2021-03-02,41\n";
  private static final String OK = "HTTP/1.1 200 OK\r\nConnection: close\r\n";

  @Test
  void redirect_isFollowed_andTheQueryIsNotShown() throws IOException {
    Cli check =
        check(
            "HTTP/1.1 302 Found\r\n"
                + "Location: /moved\r\n"
                + "Content-Length: 0\r\n"
                + "Connection: close\r\n\r\n",
            OK + "\r\n" + FEED);
    assertThat(check.out()).contains("/feed.csv: 2 rows read", "sum 48").doesNotContain("secret");
  }

  @Test
  void whatIsNoWholeFeed_isRefusedByItsCause() throws IOException {
    refuses("cut off after 38 of 99 bytes", OK + "Content-Length: 99\r\n\r\n" + FEED);
    refuses("cut off", OK + "Transfer-Encoding: chunked\r\n\r\n26\r\n" + FEED + "\r\n");
    refuses("web page", OK + "Content-Type: text/html\r\n\r\n<HTML><p>Please sign in");
    refuses("HTTP status 404", "HTTP/1.1 404 Not Found\r\n\r\n" + FEED);
    refuses("larger than", OK + "Content-Length: 3000000000\r\n\r\n");
    refuses(
        "which is not followed",
        "HTTP/1.1 302 Found\r\nLocation: file:///no-such-feed.csv\r\n\r\n");
  }

  @Test
  void silentServer_timesOut() throws IOException {
    try (ServerSocket server = listen()) {
      Cli check = Cli.run("check", url(server), "--timeout", 1);
      assertThat(check.status()).isEqualTo(2);
      assertThat(check.err()).contains("timed out");
    }
  }

  private static void refuses(String cause, String answer) throws IOException {
    Cli check = check(answer);
    assertThat(check.status()).isEqualTo(2);
    assertThat(check.err()).contains(cause).doesNotContain("secret");
  }

  private static Cli check(String... answers) throws IOException {
    try (ServerSocket server = listen()) {
      CompletableFuture<Void> served =
          CompletableFuture.runAsync(
              () -> Arrays.stream(answers).forEach(answer -> answer(server, answer)));
      Cli check = Cli.run("check", url(server));
      served.join();
      return check;
    }
  }

  private static void answer(ServerSocket server, String answer) {
    try (Socket socket = server.accept()) {
      new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8))
          .lines()
          .takeWhile(line -> !line.isEmpty())
          .forEach(line -> {});
      socket.getOutputStream().write(answer.getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ServerSocket listen() throws IOException {
    ServerSocket server = new ServerSocket(0, 5, InetAddress.getByName("127.0.0.1"));
    server.setSoTimeout(20_000);
    return server;
  }

  private static String url(ServerSocket server) {
    return "http://127.0.0.1:" + server.getLocalPort() + "/feed.csv?key=secret";
  }
}
