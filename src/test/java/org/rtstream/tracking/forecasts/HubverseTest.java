package org.rtstream.tracking.forecasts;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Scratch;

/** Against the rules of FluSight's model-output README. */
class HubverseTest {
  private static final LocalDate FIRST = LocalDate.of(2024, 1, 6);
  private static final String TARGET = "--target=admissions=wk inc flu hosp";
  private static final Path FEED =
      Scratch.file(
          "feed.csv",
          "date,location,location_name,admissions\n"
              + weeks("06,California", 20, 700)
              + weeks("US,US", 20, 7000)
              + weeks("25,Massachusetts", 18, 140)
              + weeks("02,Alaska", 20, 0)
              + weeks("72,Puerto Rico", 5, 70));

  @Test
  void file_keepsTheHubsRules_andNamesWhatItLacks() throws IOException {
    Path team = Scratch.folder().resolve("model-output/MyAgency-rt_1");
    Cli run = hub(FEED, TARGET, "--out", team);
    assertThat(team.toFile().list()).containsExactly("2024-05-25-MyAgency-rt_1.csv");
    assertThat(Files.readString(team.resolve("2024-05-25-MyAgency-rt_1.csv"))).isEqualTo(run.out());
    assertAccepted(run.rows(), "2024-05-25");
    assertThat(run.rows().stream().map(row -> row.get("location")).distinct())
        .contains("06", "25", "US")
        .doesNotContain("72");
    assertThat(run.err()).contains("lacks Puerto Rico (72): the counts end");
    assertThat(run.out().contains(",02,") || run.err().contains("lacks Alaska (02)")).isTrue();
    assertThat(median(run, "25", 0)).isCloseTo(140, withinPercentage(15));
  }

  @Test
  void referenceDate_isTheOneGiven_ifItIsASaturday() {
    Path out = Scratch.folder();
    Cli later =
        hub(FEED, TARGET, "--reference-date=2024-06-01", "--region=California", "--out", out);
    assertAccepted(later.rows(), "2024-06-01");
    assertThat(out.resolve("2024-06-01-rtstream-renewal.csv")).hasContent(later.out());
    Cli past = hub(FEED, TARGET, "--reference-date=2024-05-18", "--region=California");
    assertThat(median(past, "06", 0)).isEqualTo(700);
    assertThat(past.err()).contains("are as reported");
    assertThat(hub(FEED, "--reference-date=2024-05-22").err())
        .contains("Saturday, such as 2024-05-25");
  }

  @Test
  void targetThatNoRegionHas_isRefused() {
    Cli run = hub(FEED, "--target=deaths=x");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void fluSightsOwnTargetFile_givesEachOfItsLocations() throws IOException {
    Path feed = Needs.shared("data/shares/us_flu_admissions.csv");
    Cli run =
        hub(
            feed,
            TARGET,
            "--column=admissions=value",
            "--disease=influenza",
            "--from=2024-09-01",
            "--to=2025-01-04");
    assertAccepted(run.rows(), "2025-01-11");
    assertThat(run.rows().stream().map(row -> row.get("location")).distinct())
        .hasSameElementsAs(
            Cli.parse(Files.readString(feed)).stream().map(row -> row.get("location")).toList());
  }

  private static void assertAccepted(List<Map<String, String>> rows, String reference) {
    assertThat(LocalDate.parse(reference).getDayOfWeek()).isEqualTo(DayOfWeek.SATURDAY);
    assertThat(rows)
        .isNotEmpty()
        .allSatisfy(
            row -> {
              assertThat(row)
                  .containsOnlyKeys(
                      "reference_date",
                      "target",
                      "horizon",
                      "target_end_date",
                      "location",
                      "output_type",
                      "output_type_id",
                      "value");
              assertThat(row)
                  .containsEntry("reference_date", reference)
                  .containsEntry("output_type", "quantile")
                  .containsEntry("target", "wk inc flu hosp");
              assertThat(row.get("horizon")).matches("[0-3]");
              assertThat(row.get("location")).matches("US|\\d\\d");
              assertThat(row.get("value")).matches("\\d+");
              assertThat(row.get("target_end_date"))
                  .isEqualTo(
                      LocalDate.parse(reference)
                          .plusWeeks(Long.parseLong(row.get("horizon")))
                          .toString());
            });
    for (var task :
        rows.stream()
            .collect(groupingBy(row -> row.get("location") + row.get("horizon")))
            .values()) {
      assertThat(String.join(" ", task.stream().map(row -> row.get("output_type_id")).toList()))
          .isEqualTo(
              "0.01 0.025 0.05 0.1 0.15 0.2 0.25 0.3 0.35 0.4 0.45 0.5 0.55 0.6 0.65 0.7 0.75 0.8"
                  + " 0.85 0.9 0.95 0.975 0.99");
      assertThat(task.stream().map(row -> Long.valueOf(row.get("value")))).isSorted();
    }
  }

  private static double median(Cli run, String location, int horizon) {
    return run.rows().stream()
        .filter(
            row ->
                row.get("location").equals(location)
                    && row.get("horizon").equals("" + horizon)
                    && row.get("output_type_id").equals("0.5"))
        .mapToDouble(row -> Double.parseDouble(row.get("value")))
        .findAny()
        .orElseThrow();
  }

  private static Cli hub(Path feed, Object... flags) {
    return Cli.run(
        Stream.concat(Stream.of("forecast", feed, "--format=hubverse"), Stream.of(flags))
            .toArray());
  }

  private static String weeks(String place, int weeks, int count) {
    StringBuilder rows = new StringBuilder();
    for (int week = 0; week < weeks; week++) {
      rows.append(FIRST.plusWeeks(week) + "," + place + "," + count + "\n");
    }
    return rows.toString();
  }
}
