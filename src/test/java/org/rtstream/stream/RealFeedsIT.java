package org.rtstream.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.cli.TestDaemon;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.FeedReader;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;
import org.rtstream.testing.TestKafka;
import org.rtstream.tracking.tools.Csv;

/** Published files, pushed in every order, give the command's digits. */
class RealFeedsIT {
  private static Cli run(String command, List<Path> files, Object... flags) {
    Cli result =
        Cli.run(
            Stream.of(Stream.of(command), files.stream(), Stream.of(flags))
                .flatMap(words -> words)
                .toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return result;
  }

  @ParameterizedTest
  @ValueSource(strings = {"data/italy/dpc-covid19-ita-regioni.csv", "data/us/us-states.csv"})
  void wrongThenShuffledThenAgain(String name) throws IOException {
    Path file = Needs.shared(name);
    List<Observation> right = new ArrayList<>();
    try (var in = Files.newInputStream(file)) {
      FeedReader.read(in, name, FeedOptions.defaults(), right::add);
    }
    Random random = new Random(1);
    List<Observation> wrong =
        right.stream()
            .filter(one -> random.nextInt(10) == 0)
            .map(
                one ->
                    new Observation(
                        one.series(),
                        one.age(),
                        one.date(),
                        one.signal(),
                        3 * one.value() + 7,
                        one.days(),
                        null))
            .toList();
    List<String> shuffled = new ArrayList<>();
    Messages.write(Messages.inRows(right), (series, message) -> shuffled.add(message));
    Collections.shuffle(shuffled, random);
    Cli expected = run("estimate", List.of(file));
    try (TestDaemon daemon = TestDaemon.start(TestDaemon.NO_SMOOTHER)) {
      Api api = daemon.api();
      daemon.daemon().inbox().send(wrong);
      eventually(() -> assertThat(api.rows("regions")).anyMatch(row -> !row.get("date").isEmpty()));
      daemon.produce(shuffled);
      api.awaitTable("estimates", expected);
      eventually(
          () ->
              assertThat(
                      api.metric("rtstream_series_pending") + api.metric("rtstream_consumer_lag"))
                  .isZero());
      double published = api.metric("rtstream_estimates_published_total");
      double accepted = api.metric("rtstream_records_total{outcome=\"accepted\"}");
      run("push", List.of(file), "--url", api.url());
      eventually(
          () ->
              assertThat(api.metric("rtstream_records_total{outcome=\"accepted\"}"))
                  .isGreaterThanOrEqualTo(accepted + shuffled.size()));
      api.awaitTable("estimates", expected);
      assertThat(api.metric("rtstream_estimates_published_total")).isEqualTo(published);
    }
  }

  @Test
  void revisions_areLearnedAsByTheCommand() throws IOException {
    Path triangle = Needs.shared("data/vintages/germany_covid19_hospitalisations_triangle.csv");
    List<Path> releases;
    try (Stream<Path> files = Files.list(Needs.shared("data/vintages/rki_cases_releases"))) {
      releases = files.sorted().toList();
    }
    try (TestDaemon daemon = TestDaemon.start(TestDaemon.NO_SMOOTHER)) {
      Api api = daemon.api();
      run(
          "push",
          List.of(triangle),
          "--bootstrap-servers",
          TestKafka.servers(),
          "--topic-prefix",
          daemon.prefix());
      api.awaitTable("estimates", run("estimate", List.of(triangle)));
      StringBuilder stamped = new StringBuilder("region,date,reported_on,cases\n");
      for (Path release : releases) {
        String day = release.getFileName().toString().replace(".csv", "");
        run(
            "push",
            List.of(release),
            "--url",
            api.url(),
            "--region",
            "Releases",
            "--reported-on",
            day);
        Cli.parse(Files.readString(release))
            .forEach(
                row ->
                    stamped.append(
                        Csv.line(
                            List.of(
                                "Releases", row.get("Meldedatum"), day, row.get("Faelle_neu")))));
      }
      api.awaitTable("estimates?region=Releases", daemon.estimate(stamped.toString()));
    }
  }
}
