package org.rtstream.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.rtstream.stream.runtime.Parts;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Program;
import org.rtstream.testing.Scratch;
import org.rtstream.testing.TestKafka;

/**
 * Kills real processes in the middle of a feed. {@code -Drounds=20} runs the full script. Each
 * round prints how soon work resumed.
 */
class FaultsIT {
  private static final int ROUNDS = Integer.getInteger("rounds", 1);
  private static final int REGIONS = 12;
  private static final int DAYS_A_ROUND = 25;
  private static final LocalDate ZERO = Feeds.daysAgo(DAYS_A_ROUND * (ROUNDS + 4));

  /** Half of the regions lie in two states of one country. */
  private static final String GEOGRAPHY =
      "region,parent\nR0,S0\nR1,S0\nR2,S0\nR3,S1\nR4,S1\nR5,S1\nS0,Country\nS1,Country\n";

  private final Random random = new Random(1);
  private final int kafkaPort = Program.freePort();
  private final int feedPort = Program.freePort();
  private final String kafka = "127.0.0.1:" + kafkaPort;
  private final Path brokerData = Scratch.folder();
  private final Path settings =
      Scratch.file(
          "settings.yaml",
          "service: {alert-settle-seconds: 0, smoother-interval-seconds: 0.5}\n"
              + "smoother: {members: 40}\ngeography: "
              + Scratch.file("regions.csv", GEOGRAPHY));
  private final Parts running = new Parts();
  private final AtomicInteger acknowledgedDays = new AtomicInteger();
  private Program broker;
  private Program daemon;

  /** Does the damage, and returns once the broker is up and whatever is to restart is starting. */
  private interface Fault {
    void strike() throws IOException;
  }

  @AfterEach
  void stop() {
    running.close();
  }

  @Test
  void daemonKilledWithItsBroker() throws IOException {
    daemon = withBroker("filter,smoother,web");
    daemon.api();
    for (int round = 0; round < ROUNDS; round++) {
      round(
          "kill -9",
          () -> {
            daemon.close();
            daemon = withBroker("filter,smoother,web");
          });
    }
    checkSmoother();
  }

  @Test
  void faultsOnACluster() throws IOException {
    broker = withBroker("web");
    broker.api();
    Path data = Scratch.folder();
    daemon = onCluster(data);
    daemon.api();
    for (int round = 0; round < ROUNDS; round += 4) {
      round(
          "broker restarted",
          () -> {
            broker.close();
            eventually(
                () ->
                    assertThat(daemon.api().get("/readyz").body())
                        .contains("Kafka does not answer"));
            assertThat(daemon.api().get("/readyz").statusCode()).isEqualTo(503);
            assertThat(daemon.api().get("/healthz").statusCode()).isEqualTo(200);
            assertThat(daemon.api().post(Feeds.HEADER + day(0)).statusCode()).isEqualTo(503);
            broker = withBroker("web");
          });
      round(
          "state deleted",
          () -> {
            daemon.close();
            Utils.delete(data.toFile());
            daemon = onCluster(data);
          });
      Program other = onCluster(Scratch.folder());
      other.api();
      round("one of two killed", other::close);
    }
    checkSmoother();
  }

  private void round(String name, Fault fault) throws IOException {
    int from = acknowledgedDays.get();
    int strikeAt = from + 5 + random.nextInt(12);
    CompletableFuture<Void> feeding =
        CompletableFuture.runAsync(
            () -> feedUpTo(from + DAYS_A_ROUND), job -> new Thread(job).start());
    Awaitility.await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofMinutes(2))
        .until(() -> acknowledgedDays.get() >= strikeAt);
    fault.strike();
    long upMs = System.currentTimeMillis();
    feeding.join();
    Api api = daemon.api();
    api.awaitTable("estimates", Cli.run("estimate", feedFile(), "--config", settings));
    long resumedMs = System.currentTimeMillis() - upMs;
    assertThat(api.rows("observations"))
        .extracting(row -> row.get("region") + "," + row.get("date") + "," + row.get("cases"))
        .hasSameElementsAs(Files.readAllLines(feedFile()).stream().skip(1).toList());
    int alerts = checkAlerts(api);
    eventually(() -> assertThat(api.get("/readyz").statusCode()).isEqualTo(200));
    System.out.printf(
        "%s: all caught up %.1f s after the broker was up; %d alerts%n",
        name, resumedMs / 1000.0, alerts);
  }

  /** A day that has been acknowledged is never sent again, so its loss would show. */
  private void feedUpTo(int days) {
    Api api = new Api(URI.create("http://127.0.0.1:" + feedPort));
    while (acknowledgedDays.get() < days) {
      eventually(
          () -> {
            try {
              api.push(Feeds.HEADER + day(acknowledgedDays.get()));
            } catch (UncheckedIOException e) {
              throw new AssertionError("the daemon is down", e);
            }
          });
      acknowledgedDays.incrementAndGet();
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }
  }

  private int checkAlerts(Api api) {
    eventually(
        () -> {
          List<Map<String, String>> announced = api.rows("alerts");
          assertThat(api.rows("regions"))
              .allMatch(
                  row ->
                      row.get("announced_state").equals(row.get("alert_state"))
                          || isReturn(row, announced));
        });
    List<JsonNode> alerts =
        TestKafka.read(kafka, "rt.alerts").stream()
            .map(record -> Api.json(record.value()))
            .toList();
    assertThat(alerts).isNotEmpty().extracting(alert -> alert.path("id")).doesNotHaveDuplicates();
    Map<String, String> states = new HashMap<>();
    for (JsonNode alert : alerts) {
      String state = alert.path("state").asText();
      assertThat(states.put(alert.path("region").asText(), state))
          .as("the state before %s", alert)
          .isNotEqualTo(state);
    }
    api.rows("regions")
        .forEach(
            row ->
                assertThat(states.getOrDefault(row.get("region"), "").equals("above"))
                    .as("%s", row)
                    .isEqualTo(row.get("announced_state").equals("above")));
    return alerts.size();
  }

  /**
   * Without a time to settle, relatives' counts can take one date to a state, away and back. That
   * state has then been announced for that date, and is not repeated.
   */
  private static boolean isReturn(Map<String, String> status, List<Map<String, String>> alerts) {
    return alerts.stream()
        .anyMatch(
            alert ->
                alert.get("region").equals(status.get("region"))
                    && alert.get("as_of").equals(status.get("last_date"))
                    && alert.get("state").equals(status.get("alert_state")));
  }

  private void checkSmoother() {
    daemon
        .api()
        .awaitTable(
            "estimates?method=esmda",
            Cli.run(
                "estimate",
                feedFile(),
                "--config",
                settings,
                "--method",
                "esmda",
                "--members",
                40));
  }

  private Program withBroker(String roles) {
    Program serve =
        serve(
            "--data", brokerData, "--port", feedPort, "--kafka-port", kafkaPort, "--roles", roles);
    serve.awaitOutput(Pattern.compile("The embedded broker is up"));
    return serve;
  }

  private Program onCluster(Path data) {
    return serve("--data", data, "--port", 0, "--bootstrap-servers", kafka);
  }

  private Program serve(Object... flags) {
    Program serve =
        running.add(
            Program.rtstream(
                Map.of(),
                Stream.concat(Stream.of("serve", "--config", settings), Stream.of(flags))
                    .toArray()));
    running.add(
        () ->
            serve
                .output()
                .lines()
                .filter(line -> line.matches("\\S+ (WARN|ERROR) .*"))
                .forEach(System.out::println));
    return serve;
  }

  private Path feedFile() {
    return Scratch.file(
        "feed.csv",
        IntStream.range(0, acknowledgedDays.get())
            .mapToObj(FaultsIT::day)
            .collect(Collectors.joining("", Feeds.HEADER, "")));
  }

  private static String day(int day) {
    return IntStream.range(0, REGIONS)
        .mapToObj(
            region ->
                Feeds.rows("R" + region, ZERO, day, day + 1, same -> Feeds.waves(day + 7 * region)))
        .collect(Collectors.joining());
  }
}
