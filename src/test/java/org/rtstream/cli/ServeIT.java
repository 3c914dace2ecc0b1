package org.rtstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Program;
import org.rtstream.testing.Scratch;
import org.rtstream.testing.TestKafka;

/** The daemon's commands as a user starts and stops them. */
class ServeIT {
  private static final Path FEED =
      Scratch.file(
          "feed.csv", Feeds.HEADER + Feeds.rows("A", Feeds.daysAgo(40), 0, 40, Feeds::waves));

  @Test
  void demo_printsEachRegionsLatestR() {
    try (Program demo = Program.rtstream(Map.of(), "demo", "--exit", "--port", 0)) {
      assertThat(demo.status()).as(demo::output).isZero();
      assertThat(demo.output())
          .contains("The page is at http://127.0.0.1:")
          .doesNotContain("WARN", "ERROR");
      assertThat(
              demo.output()
                  .lines()
                  .filter(line -> line.matches(".* \\d\\.\\d\\d +\\d\\.\\d\\d to \\d\\.\\d\\d .*")))
          .hasSize(12);
    }
  }

  @Test
  void offLoopback_writesNeedTheToken_andSigtermStopsCleanly() {
    Path data = Scratch.folder();
    Map<String, String> token = Map.of("RTSTREAM_TOKEN", "a-long-secret");
    try (Program serve =
        Program.rtstream(
            token,
            "serve",
            "--data",
            data,
            "--bind",
            "0.0.0.0",
            "--port",
            0,
            "--bootstrap-servers",
            TestKafka.servers(),
            "--topic-prefix",
            TestKafka.newPrefix())) {
      Api api = serve.api();
      Program without = Program.rtstream(Map.of(), "push", FEED, "--url", api.url());
      assertThat(without.status()).isEqualTo(2);
      assertThat(without.output()).contains("401", "RTSTREAM_TOKEN");
      assertThat(Program.rtstream(token, "push", FEED, "--url", api.url()).status()).isZero();
      api.awaitTable("estimates", Cli.run("estimate", FEED));

      Cli second = Cli.run("serve", "--data", data, "--port", 0, "--kafka-port", 0);
      assertThat(second.status()).isEqualTo(1);
      assertThat(second.err()).contains("is locked", "--data");

      assertThat(serve.terminate()).isZero();
      assertThat(serve.output())
          .endsWith("rtstream has stopped\n")
          .doesNotContain("a-long-secret", "ERROR");
    }
  }

  @Test
  void takenPort_isNamedWithItsFlag() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      for (List<String> flags :
          List.of(List.of("--port", "--kafka-port"), List.of("--kafka-port", "--port"))) {
        Cli serve =
            Cli.run(
                "serve",
                "--data",
                Scratch.folder(),
                flags.get(0),
                taken.getLocalPort(),
                flags.get(1),
                0);
        assertThat(serve.status()).isEqualTo(1);
        assertThat(serve.err())
            .contains("port " + taken.getLocalPort(), "choose another with " + flags.get(0));
      }
    }
  }

  @Test
  void silentCluster_isNamed() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String servers = "127.0.0.1:" + silent.getLocalPort();
      Path impatient =
          Scratch.file("client.properties", "default.api.timeout.ms=500\nrequest.timeout.ms=500");
      Cli serve =
          Cli.run(
              "serve",
              "--data",
              Scratch.folder(),
              "--port",
              0,
              "--bootstrap-servers",
              servers,
              "--kafka-config",
              impatient);
      assertThat(serve.status()).isEqualTo(1);
      assertThat(serve.err()).contains("cannot reach Kafka at " + servers).hasLineCount(1);
    }
  }

  @Test
  void wrongServiceSettings_areAllNamed_withoutTheirSecrets() {
    Path settings =
        Scratch.file(
            "settings.yaml",
            "service: {webhooks: ['ftp://hidden'], tokens: [{token: tiny}], max-serie: 5}");
    Cli serve =
        Cli.run(
            "serve",
            "--data",
            Scratch.folder(),
            "--port",
            0,
            "--kafka-port",
            0,
            "--config",
            settings);
    assertThat(serve.status()).isEqualTo(2);
    assertThat(serve.err())
        .contains("service.webhooks", "at least 8", "did you mean \"max-series\"")
        .doesNotContain("hidden", "tiny");
  }
}
