package org.rtstream.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;
import org.rtstream.stream.kafka.EmbeddedBroker;
import org.rtstream.stream.runtime.Parts;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Program;
import org.rtstream.testing.Scratch;
import org.rtstream.testing.TestKafka;

/** Real processes log in over TLS, with an account that has only the documented ACLs. */
class SecuredClusterIT {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  private static final String STORE_PASSWORD = "store-secret";

  /** A row of the table of ACLs in the operations page. */
  private static final Pattern ACL_ROW =
      Pattern.compile("(?m)^\\| `--(topic|group|transactional-id) rt\\.` \\| ([A-Za-z, ]+) \\|$");

  private final Path keys = certificate();

  private static Path certificate() {
    Path store = Scratch.folder().resolve("broker.p12");
    Program keytool =
        new Program(
            Map.of(),
            Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool"),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "SAN=ip:127.0.0.1",
                "-keystore",
                store,
                "-storepass",
                STORE_PASSWORD));
    assertThat(keytool.status()).as(keytool::output).isZero();
    return store;
  }

  private static void grantDocumentedAcls(EmbeddedBroker broker) throws Exception {
    List<AclBinding> acls = new ArrayList<>();
    for (Matcher row = ACL_ROW.matcher(Files.readString(Path.of("docs/operations.md")));
        row.find(); ) {
      var resources =
          new ResourcePattern(
              ResourceType.fromString(row.group(1).replace('-', '_')), "rt.", PatternType.PREFIXED);
      for (String operation : row.group(2).split(", ", -1)) {
        acls.add(
            new AclBinding(
                resources,
                new AccessControlEntry(
                    "User:agency",
                    "*",
                    AclOperation.fromString(operation.replaceAll("(?<=.)(?=[A-Z])", "_")),
                    AclPermissionType.ALLOW)));
      }
    }
    assertThat(acls).isNotEmpty();
    try (Admin admin = broker.cluster("rt").connect()) {
      admin.createAcls(acls).all().get();
      eventually(
          () ->
              assertThat(admin.describeAcls(AclBindingFilter.ANY).values().get())
                  .hasSameSizeAs(acls));
    }
  }

  private Path client(String credentials) {
    return Scratch.file(
        "client.properties",
        "security.protocol=SASL_SSL\nssl.truststore.type=PKCS12\nssl.truststore.location="
            + keys
            + "\nssl.truststore.password="
            + STORE_PASSWORD
            + "\nsasl.mechanism=PLAIN\nsasl.jaas.config="
            + LOGIN
            + credentials
            + "\n");
  }

  private Map<String, String> listener(String servers) {
    return Map.of(
        "listeners",
        "SASL_SSL://" + servers,
        "advertised.listeners",
        "SASL_SSL://" + servers,
        "listener.security.protocol.map",
        "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL",
        "ssl.keystore.type",
        "PKCS12",
        "ssl.keystore.location",
        keys.toString(),
        "ssl.keystore.password",
        STORE_PASSWORD,
        "authorizer.class.name",
        "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
        "super.users",
        "User:ANONYMOUS",
        "sasl.enabled.mechanisms",
        "PLAIN",
        "listener.name.sasl_ssl.plain.sasl.jaas.config",
        LOGIN + "user_agency=\"right-secret\";");
  }

  @Test
  void serveAndPush_logIn_andNeverShowThePassword() throws Exception {
    String servers = "127.0.0.1:" + Program.freePort();
    Path right = client("username=\"agency\" password=\"right-secret\";");
    Path feed =
        Scratch.file(
            "feed.csv", Feeds.HEADER + Feeds.rows("A", Feeds.daysAgo(40), 0, 40, Feeds::waves));
    try (EmbeddedBroker broker = EmbeddedBroker.start(Scratch.folder(), 0, listener(servers));
        Parts running = new Parts()) {
      grantDocumentedAcls(broker);
      Path settings = Scratch.file("settings.yaml", "service: {smoother-interval-seconds: 0.2}\n");
      Program serve =
          running.add(
              Program.rtstream(
                  Map.of(),
                  "serve",
                  "--verbose",
                  "--config",
                  settings,
                  "--data",
                  Scratch.folder(),
                  "--port",
                  0,
                  "--partitions",
                  2,
                  "--bootstrap-servers",
                  servers,
                  "--kafka-config",
                  right));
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
      api.awaitTable("estimates?method=esmda", Cli.run("estimate", feed, "--method", "esmda"));
      api.push(Feeds.HEADER + Feeds.rows("B", Feeds.daysAgo(40), 0, 40, Feeds::growing));
      eventually(() -> assertThat(api.rows("alerts?region=B")).hasSize(1));
      assertThat(api.get("/healthz").body()).isEqualTo("ok\n");
      Program elsewhere =
          Program.rtstream(
              Map.of(),
              "serve",
              "--data",
              Scratch.folder(),
              "--port",
              0,
              "--topic-prefix",
              "other",
              "--bootstrap-servers",
              servers,
              "--kafka-config",
              right);
      assertThat(elsewhere.status()).isEqualTo(1);
      assertThat(elsewhere.output())
          .contains("cannot create the topic other.", "Authorization failed");
      assertThat(serve.terminate()).isZero();
      assertThat(serve.output()).doesNotContain("right-secret", STORE_PASSWORD, "uthoriz");
    }
  }
}
