package org.rtstream.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.rtstream.stream.kafka.EmbeddedBroker;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Program;
import org.rtstream.testing.Scratch;
import org.rtstream.testing.TestKafka;

/** Real processes log in to a broker of this test's own. */
class SaslIT {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  private static Path client(String credentials) {
    return Scratch.file(
        "client.properties",
        "security.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\nsasl.jaas.config="
            + LOGIN
            + credentials
            + "\n");
  }

  @Test
  void serveAndPush_logIn_andNeverShowThePassword() {
    String servers = "127.0.0.1:" + Program.freePort();
    Map<String, String> listener =
        Map.of(
            "listeners",
            "SASL_PLAINTEXT://" + servers,
            "advertised.listeners",
            "SASL_PLAINTEXT://" + servers,
            "listener.security.protocol.map",
            "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_PLAINTEXT:SASL_PLAINTEXT",
            "sasl.enabled.mechanisms",
            "PLAIN",
            "listener.name.sasl_plaintext.plain.sasl.jaas.config",
            LOGIN + "user_agency=\"right-secret\";");
    Path right = client("username=\"agency\" password=\"right-secret\";");
    Path feed =
        Scratch.file(
            "feed.csv", Feeds.HEADER + Feeds.rows("A", Feeds.daysAgo(40), 0, 40, Feeds::waves));
    try (EmbeddedBroker broker = EmbeddedBroker.start(Scratch.folder(), 0, listener);
        Program serve =
            Program.rtstream(
                Map.of(),
                "serve",
                "--verbose",
                "--data",
                Scratch.folder(),
                "--port",
                0,
                "--bootstrap-servers",
                servers,
                "--kafka-config",
                right)) {
      Api api = serve.api();
      Function<Path, Program> push =
          config ->
              Program.rtstream(
                  Map.of(),
                  "push",
                  feed,
                  "--verbose",
                  "--bootstrap-servers",
                  servers,
                  "--kafka-config",
                  config);
      Program wrong = push.apply(client("username=\"agency\" password=\"wrong-secret\";"));
      assertThat(wrong.status()).isEqualTo(1);
      assertThat(wrong.output()).contains("refused the login").doesNotContain("wrong-secret");
      Program malformed =
          push.apply(client("username=\"agency\" password \"right-secret\" right-secret;"));
      assertThat(malformed.status()).isEqualTo(2);
      assertThat(malformed.output()).contains("sasl.jaas.config").doesNotContain("right-secret");
      assertThat(TestKafka.read(broker.servers(), "rt.observations")).isEmpty();

      assertThat(push.apply(right).status()).isZero();
      api.awaitTable("estimates", Cli.run("estimate", feed));
      assertThat(api.get("/metrics").body()).doesNotContain("right-secret");
      assertThat(serve.terminate()).isZero();
      assertThat(serve.output()).doesNotContain("right-secret");
    }
  }
}
