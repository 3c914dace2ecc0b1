package org.rtstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.testing.Cli;

/** {@code simulate}, {@code estimate} and {@code forecast}, with the default model. */
class EngineCommandsTest {
  @TempDir Path folder;

  @Test
  void estimate_recoversTheROfASimulatedFeed() throws IOException {
    assertThat(Cli.run("simulate", "--regions", 8, "--seed", 5, "--out", folder).status()).isZero();
    Cli run = Cli.run("estimate", folder.resolve("feed.csv"), "--alerts", folder.resolve("a.csv"));
    assertThat(run.out())
        .startsWith(
            "region,disease,date,as_of,model,method,settings_id,mean,q025,q05,q25,q50,q75,q95,q975,"
                + "p_above_1,trend,growth_rate\n");
    var rows = run.rows();
    var truth = table("truth.csv");
    assertThat(rows).hasSameSizeAs(truth);
    long covered =
        IntStream.range(0, rows.size())
            .filter(i -> number(rows.get(i), "q025") < number(truth.get(i), "r"))
            .filter(i -> number(rows.get(i), "q975") > number(truth.get(i), "r"))
            .count();
    assertThat((double) covered / rows.size()).isBetween(0.92, 0.995);
    assertThat(table("a.csv")).extracting(row -> row.get("state")).contains("above", "below");
  }

  @Test
  void aRegionsRows_ignoreTheOtherRegions() {
    Cli.run("simulate", "--regions", 3, "--days", 60, "--out", folder);
    Path feed = folder.resolve("feed.csv");
    assertThat(Cli.run("estimate", feed, "--region", "region-2").rows())
        .isEqualTo(Cli.run("estimate", feed).rows().subList(60, 120));
  }

  @ParameterizedTest
  @ValueSource(strings = {"etkf", "esmda"})
  void out_holdsTheFit_andTheLearnedShares(String method) throws IOException {
    Cli run = Cli.run("estimate", flatFeed(), "--method", method, "--out", folder);
    assertThat(table("r.csv")).isEqualTo(run.rows());
    assertThat(table("states.csv"))
        .hasSize(2 * 59)
        .allMatch(row -> Math.abs(number(row, "q50") / number(row, "observed") - 1) < 0.1);
    assertThat(number(only(table("parameters.csv"), "name", "hospitalized_per_cases"), "q50"))
        .isCloseTo(0.4, withinPercentage(10));
  }

  @ParameterizedTest
  @ValueSource(strings = {"etkf", "esmda"})
  void aScenario_growsAsItsRImplies(String method) throws IOException {
    var rows =
        Cli.run(
                "forecast",
                flatFeed(),
                "--method",
                method,
                "--days",
                56,
                "--generation-time",
                "5,2.5",
                "--scenario",
                "up:r=1.5@2024-03-05")
            .rows();
    assertThat(median(rows, "baseline", "cases", "2024-03-06"))
        .isCloseTo(1000, withinPercentage(8));
    assertThat(median(rows, "baseline", "hospitalized", "2024-03-06"))
        .isCloseTo(400, withinPercentage(8));
    double rate = (Math.pow(1.5, 0.25) - 1) * 0.8;
    assertThat(
            median(rows, "up", "cases", "2024-04-20") / median(rows, "up", "cases", "2024-04-06"))
        .isCloseTo(Math.exp(14 * rate), withinPercentage(10));
  }

  @Test
  void hubverse_givesWeeksThatEndOnSaturday() throws IOException {
    var rows =
        Cli.run("forecast", flatFeed(), "--format", "hubverse", "--target", "cases=wk inc case")
            .rows();
    assertThat(rows).hasSize(4 * 23);
    assertThat(rows.get(11))
        .containsAllEntriesOf(
            Map.of(
                "reference_date",
                "2024-03-02",
                "target",
                "wk inc case",
                "horizon",
                "0",
                "target_end_date",
                "2024-03-02",
                "location",
                "06",
                "output_type",
                "quantile",
                "output_type_id",
                "0.5"))
        .hasSize(8);
    assertThat(number(rows.get(11), "value")).isCloseTo(7000, withinPercentage(2));
    assertThat(rows.get(91)).containsEntry("target_end_date", "2024-03-23");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "estimate --lag=-1",
        "estimate --lag=3 --method=esmda",
        "estimate --membrs=50",
        "forecast --days=0",
        "forecast --scenario=up:r=fast",
        "forecast --scenario=unknown",
      })
  void aWrongCall_exitsWith2_andWritesNoRows(String call) throws IOException {
    Cli run = Cli.run((Object[]) (call + " " + flatFeed()).split(" "));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("rtstream: ").doesNotContain("Exception");
  }

  /** 59 days, up to Wednesday 2024-02-28. */
  private Path flatFeed() throws IOException {
    StringBuilder text = new StringBuilder("region,date,cases,hospitalized\n");
    for (int day = 0; day < 59; day++) {
      text.append("06," + LocalDate.of(2024, 1, 1).plusDays(day) + ",1000,400\n");
    }
    return Files.writeString(folder.resolve("flat.csv"), text);
  }

  private List<Map<String, String>> table(String file) throws IOException {
    return Cli.parse(Files.readString(folder.resolve(file)));
  }

  private static double median(
      List<Map<String, String>> rows, String scenario, String signal, String date) {
    var chosen =
        rows.stream()
            .filter(row -> row.get("scenario").equals(scenario) && row.get("signal").equals(signal))
            .toList();
    return number(only(chosen, "date", date), "q50");
  }

  private static Map<String, String> only(
      List<Map<String, String>> rows, String column, String value) {
    return rows.stream().filter(row -> row.get(column).equals(value)).findAny().orElseThrow();
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }
}
