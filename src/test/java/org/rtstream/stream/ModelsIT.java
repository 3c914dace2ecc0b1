package org.rtstream.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.cli.TestDaemon;
import org.rtstream.feed.SeriesKey;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.tracking.Settings;

/** One daemon runs every model, each as one region's, on that model's own simulated feed. */
class ModelsIT {
  private static TestDaemon daemon;

  @BeforeAll
  static void start() {
    daemon =
        TestDaemon.start(
            """
            service: {smoother-interval-seconds: 0.2}
            smoother: {members: 60}
            regions:
              seir-age: {model: seir-age}
              seir-contact: {model: seir-contact}
              seir-asymptomatic: {model: seir-asymptomatic}
              sir: {model: sir}
              sitr: {model: sitr}
              seir-detection: {model: seir-detection}
            """);
  }

  @AfterAll
  static void stop() {
    daemon.close();
  }

  @ParameterizedTest
  @CsvSource({
    "seir-age,esmda",
    "seir-contact,esmda",
    "seir-asymptomatic,esmda",
    "sir,4dvar",
    "sitr,4dvar",
    "seir-detection,annealing"
  })
  void filterAndSmoother_equalTheCommand(String model, String smoother) {
    Cli feed = Cli.run("simulate", "--config", daemon.settings(), "--region", model, "--days", 40);
    assertThat(feed.status()).as(feed.err()).isZero();
    Api api = daemon.api();
    api.push(feed.out());
    Settings settings = daemon.daemon().configuration().settingsFor(new SeriesKey(model, ""));
    String filter = settings.forFilter().method();

    api.awaitTable("estimates?region=" + model, daemon.estimate(feed.out(), "--method", filter));
    Cli smoothed =
        daemon.estimate(feed.out(), "--model", model, "--method", smoother, "--members", 60);
    api.awaitTable("estimates?region=" + model + "&method=" + smoother, smoothed);
    assertThat(
            api.rows("forecasts?region=" + model).stream().map(row -> row.get("date")).distinct())
        .hasSize(28);
    if (smoother.equals("annealing")) {
      eventually(
          () -> {
            String verdict = api.rows("regions?region=" + model).get(0).get("verdict");
            assertThat(verdict).contains("verdict up to");
            assertThat(smoothed.err())
                .contains(verdict.substring(verdict.indexOf("verdict up to")));
          });
    }
  }
}
