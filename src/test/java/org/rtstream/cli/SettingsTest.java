package org.rtstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.testing.Cli;

class SettingsTest {
  @TempDir Path folder;
  private Path feed;

  @BeforeEach
  void writeFeed() throws IOException {
    StringBuilder text = new StringBuilder("region,disease,date,cases\n");
    for (String series : List.of("NO,flu", "NO,rsv", "06,flu")) {
      for (int day = 10; day < 30; day++) {
        text.append(series + ",2024-01-" + day + "," + (100 + 9 * day + 40 * (day % 2)) + "\n");
      }
    }
    feed = Files.writeString(folder.resolve("feed.csv"), text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "genration-time: [5, 2]               | genration-time | generation-time",
        "renewal: {volatilty: 0.1}            | renewal.volatilty | volatility",
        "generation-time: {mean: 5, sd: -1}   | generation-time.sd | -1",
        "regions: {NO: {members: 3}}          | regions.NO.members | 10",
        "delays: {case: [5, 2]}               | delays.case | cases",
        "disease: influensa                   | influensa | influenza",
        "method: 4dvar                        | cannot run the model renewal | etkf",
        "alert-thresholds: [0.2, 0.7]         | alert-thresholds | UPPER > LOWER",
        "exclude: [2024-02-30]                | exclude | 2024-02-30",
        "seed: [                              | settings.yaml | YAML",
      })
  void aWrongSetting_isRefusedByName(String yaml, String place, String help) throws IOException {
    Cli run = estimate(yaml);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(place, help).doesNotContain("\tat ");
    assertThat(run.out()).isEmpty();
  }

  @Test
  void theMostParticularSetting_wins_andFlagsBeatAll() throws IOException {
    String yaml =
        """
        generation-time: 3,1
        diseases: {influenza: {generation-time: [4, 1]}}
        regions:
          NO: {diseases: {flu: {generation-time: {mean: 6, sd: 1}}}}
        """;
    Map<String, String> layered = ids(estimate(yaml));
    assertThat(layered.get("NO rsv")).isEqualTo(withFlag("3,1").get("NO rsv"));
    assertThat(layered.get("06 flu")).isEqualTo(withFlag("4,1").get("06 flu"));
    assertThat(layered.get("NO flu")).isEqualTo(withFlag("6,1").get("NO flu"));
    assertThat(layered.get("NO flu")).isNotEqualTo(layered.get("06 flu"));
    assertThat(ids(estimate(yaml, "--generation-time", "9,2"))).isEqualTo(withFlag("9,2"));
  }

  @Test
  void theValuesInUse_areShown_andADefaultIsCalledOne() throws IOException {
    assertThat(estimate("", "--delay", "cases=6,3").err())
        .contains("mean 2.8, sd 1.3 days (default for influenza")
        .contains("mean 7.5, sd 2.1 days (default for rsv")
        .containsPattern("delay to cases: mean 6.0, sd 3.0 days\\R");
  }

  @Test
  void dailyProbabilities_areUsedAsGiven_andScaledWithAWarning() throws IOException {
    Path file = Files.writeString(folder.resolve("g.csv"), "days,probability\n0,0\n2,0.5\n4,0.5\n");
    Cli given = estimate("", "--generation-time", file);
    Cli doubled = estimate("generation-time: {probabilities: [0, 0, 1, 0, 1]}");
    assertThat(given.err()).contains("mean 3.0, sd 1.0").doesNotContain("scaled");
    assertThat(doubled.err()).contains("sum to 2.000");
    assertThat(doubled.rows()).isEqualTo(given.rows());
  }

  @Test
  void theManualsSettings_areAccepted() throws IOException {
    String[] blocks = Files.readString(Path.of("docs/settings.md")).split("```yaml\n");
    assertThat(blocks).hasSizeGreaterThan(1);
    for (int i = 1; i < blocks.length; i++) {
      assertThat(estimate(blocks[i].split("```")[0]).rows()).hasSize(60);
    }
  }

  private Map<String, String> withFlag(String generationTime) throws IOException {
    return ids(estimate("", "--generation-time", generationTime));
  }

  private static Map<String, String> ids(Cli run) {
    return run.rows().stream()
        .collect(
            Collectors.toMap(
                row -> row.get("region") + " " + row.get("disease"),
                row -> row.get("settings_id") + " " + row.get("q50"),
                (earlier, later) -> later));
  }

  private Cli estimate(String yaml, Object... flags) throws IOException {
    Path file = Files.writeString(folder.resolve("settings.yaml"), yaml);
    return Cli.run(
        Stream.concat(Stream.of("estimate", feed, "--config", file), Stream.of(flags)).toArray());
  }
}
