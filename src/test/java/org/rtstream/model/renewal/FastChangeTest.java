package org.rtstream.model.renewal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;

/** Lockdowns, outbreaks, late reports and steady runs, each of which the model once misread. */
@ParameterizedClass
@ValueSource(ints = {1, 2, 3, 4, 5})
record FastChangeTest(int seed) {
  private static final String NO_DELAY = "--delay=cases=0,0";

  @TempDir static Path folder;

  @Test
  void aRealFall_isNotTakenForLateReports() {
    assertThat(number(estimate("01", NO_DELAY), "03-30", "q50")).isLessThan(1);
    assertThat(estimate("01", NO_DELAY, "--lag=0").get("04-03").get("trend"))
        .isNotEqualTo("growing");
    assertThat(alerts("01", "below", NO_DELAY).get(0)).isLessThanOrEqualTo("04-04");
  }

  @Test
  void aReportedLockdown_isForecast() {
    var tomorrow = run("forecast", "02", "--to=2021-04-10", "--days=1").rows().get(0);
    assertThat(Double.valueOf(tomorrow.get("q50"))).isLessThan(10_000);
    assertThat(4782.0)
        .isBetween(Double.valueOf(tomorrow.get("q025")), Double.valueOf(tomorrow.get("q975")));
    assertThat(alerts("02", "below").get(0)).isLessThanOrEqualTo("04-10");
  }

  @Test
  void growthAfterACluster_isNotTakenForAChangeInReporting() {
    var rows = estimate("03", "--lag=0");
    assertThat(rows.tailMap("04-19").values())
        .extracting(row -> row.get("trend"))
        .doesNotContain("declining");
    assertThat(number(rows, rows.lastKey(), "q50")).isGreaterThan(1.15);
    assertThat(alerts("03", "above")).isNotEmpty();
  }

  @Test
  void anOutbreakFromNothing_isAJump() {
    assertThat(run("estimate", "13", "--to=2021-04-04").err()).doesNotContain("jump");
    for (String day : List.of("05", "07", "09")) {
      assertThat(run("estimate", "13", "--to=2021-04-" + day).err()).contains("jump");
    }
    assertThat(run("estimate", "05").err() + run("estimate", "08").err()).doesNotContain("jump");
  }

  @Test
  void anOverdueReport_isNoCollapse() {
    assertThat(number(estimate("05", "--lag=0"), "05-24", "q50")).isGreaterThan(0.8);
    assertThat(alerts("05", "below")).isEmpty();
    assertThat(estimate("14", "--lag=0").tailMap("04-26").values())
        .allMatch(
            row ->
                !row.get("trend").equals("declining") && Double.parseDouble(row.get("q50")) > 0.8);
  }

  @Test
  void sparseCounts_giveASaneForecast() {
    var week =
        run("forecast", "16", "--disease=rsv", "--format=hubverse").rows().stream()
            .filter(row -> row.get("horizon").equals("3"))
            .collect(
                Collectors.toMap(
                    row -> row.get("output_type_id"), row -> Double.valueOf(row.get("value"))));
    assertThat(week.get("0.5")).isLessThan(10);
    assertThat(week.get("0.975")).isLessThan(200);
  }

  @Test
  void noise_raisesFewAlerts() {
    assertThat(alerts("06", "above")).hasSizeLessThanOrEqualTo(2);
  }

  @Test
  void declaredHolidays_raiseNoAlert() {
    for (String state : List.of("above", "below")) {
      assertThat(alerts("04", state, "--holidays=2021-04-26..2021-05-05"))
          .noneMatch(day -> day.compareTo("04-26") >= 0 && day.compareTo("05-15") <= 0);
    }
  }

  @Test
  void fastSwings_areFollowed() {
    var rows = estimate("07", "--generation-time=2.6,1.5", NO_DELAY);
    assertThat(number(rows, "04-05", "q50")).isGreaterThan(1.25);
    assertThat(number(rows, "05-03", "q50")).isGreaterThan(1.25);
    List<String> dates = List.copyOf(rows.keySet());
    assertThat(
            IntStream.rangeClosed(21, 90)
                .filter(
                    day ->
                        holds(rows.get(dates.get(day)), 1 + 0.5 * Math.sin(2 * Math.PI * day / 28)))
                .count())
        .isGreaterThanOrEqualTo(56);
  }

  @Test
  void aLargeR_isHeldByTheBands() {
    String delay = "--delay=cases=12.8,2.7";
    assertThat(estimate("09", "--disease=measles", delay).values()).allMatch(row -> holds(row, 12));
    assertThat(estimate("09", "--disease=measles", delay, "--lag=0").tailMap("03-21").values())
        .allMatch(row -> holds(row, 12));
  }

  @Test
  void fastGrowth_givesTheRThatItImplies() {
    var rows = estimate("10", "--generation-time=5,5", NO_DELAY);
    assertThat(rows.subMap("03-04", "03-14").keySet())
        .allSatisfy(day -> assertThat(number(rows, day, "q50")).isBetween(4.5, 8.0));
  }

  @Test
  void aSteadyRun_isNotPulledTowardsOne() {
    var growing = estimate("08");
    assertThat(number(growing, growing.lastKey(), "q50")).isBetween(1.40, 1.58);
    var shrinking = estimate("15");
    assertThat(number(shrinking, shrinking.lastKey(), "q50")).isBetween(0.77, 0.84);
  }

  @Test
  void oneCaseAfterAnOldOutbreak_leavesOnlyTheNewDaysUnestimated() {
    assertThat(run("estimate", "12").err()).contains("the days since counts resumed on 2021-06-23");
  }

  private Cli run(String command, String number, String... flags) {
    try (Stream<Path> files = Files.list(Needs.shared("cases/model"))) {
      Path file =
          files
              .filter(one -> one.getFileName().toString().startsWith(number))
              .findFirst()
              .orElseThrow();
      return Cli.run(
          Stream.concat(Stream.of(command, file, "--seed=" + seed), Stream.of(flags)).toArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** By month and day. */
  private TreeMap<String, Map<String, String>> estimate(String number, String... flags) {
    TreeMap<String, Map<String, String>> rows = new TreeMap<>();
    run("estimate", number, flags)
        .rows()
        .forEach(row -> rows.put(row.get("date").substring(5), row));
    return rows;
  }

  private List<String> alerts(String number, String state, String... flags) {
    Path file = folder.resolve("alerts.csv");
    estimate(
        number,
        Stream.concat(Stream.of("--alerts=" + file), Stream.of(flags)).toArray(String[]::new));
    try {
      return Cli.parse(Files.readString(file)).stream()
          .filter(row -> row.get("state").equals(state))
          .map(row -> row.get("as_of").substring(5))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double number(Map<String, Map<String, String>> rows, String day, String column) {
    return Double.parseDouble(rows.get(day).get(column));
  }

  private static boolean holds(Map<String, String> row, double r) {
    return Double.parseDouble(row.get("q025")) <= r && r <= Double.parseDouble(row.get("q975"));
  }
}
