package org.rtstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.model.compartment.Results;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Scratch;

class ExcludedDaysTest {
  private static final String DAY = "2020-03-20";

  @ParameterizedTest
  @CsvSource({
    "renewal, etkf",
    "renewal, esmda",
    "sir, 4dvar",
    "sitr, etkf",
    "seir-age, etkf",
    "seir-contact, etkf",
    "seir-asymptomatic, etkf",
    "seir-detection, etkf"
  })
  void excludedReport_isListedWithItsFlag(String model, String method) {
    Path feed = Scratch.file("feed.csv", Cli.run("simulate", "--model", model, "--days", 30).out());
    Path config = Scratch.file("settings.yaml", "exclude: [" + DAY + "]");
    Map<String, String> reported =
        Results.table(feed).stream()
            .filter(row -> DAY.equals(row.get("date")))
            .findFirst()
            .orElseThrow();
    String signal = reported.containsKey("active") ? "active" : "cases";
    assertThat(
            Results.of("estimate", feed, "--model", model, "--method", method, "--config", config)
                .rows("states.csv"))
        .filteredOn(row -> signal.equals(row.get("name")) && "all".equals(row.get("age")))
        .filteredOn(row -> "excluded".equals(row.get("flag")))
        .singleElement()
        .satisfies(
            row ->
                assertThat(row)
                    .containsEntry("date", DAY)
                    .containsEntry("observed", reported.get(signal)));
  }
}
