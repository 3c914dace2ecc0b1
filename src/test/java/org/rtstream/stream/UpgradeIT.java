package org.rtstream.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.junit.jupiter.api.Test;
import org.rtstream.cli.TestDaemon;
import org.rtstream.stream.kafka.TopicOptions;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Api;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Scratch;
import org.rtstream.tracking.Analyst;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Estimate;

/** Today's daemon on data directories that release 0.1.0 wrote, beside that release's answers. */
class UpgradeIT {
  /** The id of the defaults for influenza in that release. */
  private static final String RELEASED_SETTINGS = "064a2eb6";

  @Test
  void releasedDirectory_opensWhole_isRebuilt_andAnnouncesNothingAgain() throws IOException {
    Path released = Path.of("src/test/resources/released/0.1.0");
    check(released.resolve("data.tar.gz"), released);
  }

  @Test
  void anotherReleasedDirectory() throws IOException {
    Needs.slow();
    Path released = Needs.shared("released/0.1.0");
    check(released.resolve("data.tar.gz"), released.resolve("replies"));
  }

  private static void check(Path archive, Path answers) throws IOException {
    String counts = Files.readString(answers.resolve("observations.json"));
    JsonNode announced = Api.json(Files.readString(answers.resolve("alerts.json")));
    try (TestDaemon daemon =
        TestDaemon.start(
            "service: {alert-settle-seconds: 0, smoother-interval-seconds: 0.2}",
            unpack(archive),
            null,
            "rt",
            TopicOptions.DEFAULT,
            Role.values())) {
      Api api = daemon.api();
      assertThat(Api.json(api.get("/api/v1/observations").body()))
          .containsExactlyInAnyOrderElementsOf(Api.json(counts));

      Configuration today = daemon.daemon().configuration();
      for (SeriesView series : daemon.daemon().view().all()) {
        List<List<String>> rebuilt =
            Analyst.estimate(today, series.history()).stream().map(Estimate::cells).toList();
        assertThat(today.settingsFor(series.key()).forFilter().id()).isNotIn(RELEASED_SETTINGS);
        String smoother = today.settingsFor(series.key()).forSmoother().id();
        eventually(
            () -> {
              assertThat(series.estimates("etkf", LocalDate.MIN, LocalDate.MAX)).isEqualTo(rebuilt);
              assertThat(series.estimates("esmda", LocalDate.MIN, LocalDate.MAX))
                  .isNotEmpty()
                  .allMatch(row -> row.contains(smoother));
              assertThat(series.status().news(series.key())).isNull();
            });
      }

      List<JsonNode> alerts =
          daemon.records(Topic.ALERTS).stream().map(record -> Api.json(record.value())).toList();
      assertThat(alerts.subList(0, announced.size()))
          .isNotEmpty()
          .containsExactlyElementsOf(announced);
      assertThat(api.rows("alerts").stream().limit(announced.size()).map(row -> row.get("id")))
          .containsExactlyElementsOf(announced.findValuesAsText("id"));
      // A better model may change its mind, but must not repeat it.
      Map<String, String> states = new HashMap<>();
      for (JsonNode alert : alerts) {
        String state = alert.path("state").asText();
        assertThat(states.put(alert.path("region") + " " + alert.path("disease"), state))
            .as("the state before %s", alert)
            .isNotEqualTo(state);
      }
      assertThat(api.get("/healthz").body()).isEqualTo("ok\n");
    }
  }

  private static Path unpack(Path archive) throws IOException {
    Path data = Scratch.folder();
    try (var files =
        new TarArchiveInputStream(new GZIPInputStream(Files.newInputStream(archive)))) {
      for (var entry = files.getNextEntry(); entry != null; entry = files.getNextEntry()) {
        if (entry.isDirectory()) {
          Files.createDirectories(data.resolve(entry.getName()));
        } else {
          Files.copy(files, data.resolve(entry.getName()));
        }
      }
    }
    return data;
  }
}
