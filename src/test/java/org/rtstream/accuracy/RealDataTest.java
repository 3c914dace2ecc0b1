package org.rtstream.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;
import org.rtstream.tracking.History;

class RealDataTest {
  private final Path data = Needs.shared("data");

  @Test
  void lombardy_fallsThroughOneInMarch2020_andIsWellAboveItInOctober() {
    var r = estimates("italy/dpc-covid19-ita-regioni.csv", "Lombardia");
    assertThat(number(r, "2020-03-01", "q025")).isGreaterThan(1);
    assertThat(r.get("2020-03-31")).containsEntry("trend", "declining");
    assertThat(number(r, "2020-03-31", "q975")).isLessThan(1);
    assertThat(number(r, "2020-10-05", "q025")).isGreaterThan(1.3);
  }

  @Test
  void hospitalLoad_isForecastFromItsLastReport_whenCasesOutrunIt() {
    var rows =
        Cli.run(
                "forecast",
                data.resolve("italy/dpc-covid19-ita-regioni.csv"),
                "--region=Lombardia",
                "--days=1")
            .rows();
    assertThat(rows)
        .filteredOn(row -> row.get("signal").equals("hospitalized"))
        .singleElement()
        .satisfies(row -> assertThat(Double.valueOf(row.get("q50"))).isBetween(2000.0, 2500.0));
  }

  @Test
  void kansas_showsItsSurge_throughTricklesAndChristmas() {
    assertThat(number(estimates("us/us-states.csv", "Kansas"), "2021-12-22", "p_above_1"))
        .isGreaterThan(0.9);
  }

  @Test
  void forecastsOfItalysRegions_beatTheFlatBaseline() {
    Backtest backtest = Backtest.of(Backtest.italy(data), Map.of());
    assertThat(backtest.ratio()).isLessThan(0.75);
    assertThat(backtest.ours().coverage()).isGreaterThan(0.9);
  }

  @Test
  void forecastsOfEveryFourthState_beatTheFlatBaseline() {
    List<History> all = Backtest.states(data);
    Backtest backtest =
        Backtest.of(
            IntStream.range(0, all.size() / 4).mapToObj(i -> all.get(4 * i)).toList(), Map.of());
    assertThat(backtest.ratio()).isLessThan(0.85);
    assertThat(backtest.ours().coverage()).isGreaterThan(0.9);
  }

  @Test
  void aReportingTriangle_givesTheSameDayROfCompleteData() throws IOException {
    List<LateReports.Day> days = LateReports.triangle(data);
    assertThat(days).hasSizeGreaterThan(350);
    assertThat(LateReports.bias(days)).isBetween(-0.03, 0.03);
    assertThat(LateReports.meanAbsoluteError(days)).isLessThan(0.06);
  }

  @Test
  void dailyReleases_showNoFalseFallOnMondays() throws IOException {
    List<LateReports.Day> days = LateReports.releases(data);
    // The first release has no earlier one to learn from.
    List<LateReports.Day> mondays =
        days.stream()
            .skip(1)
            .filter(day -> day.known().date().getDayOfWeek() == DayOfWeek.MONDAY)
            .toList();
    assertThat(mondays)
        .hasSize(5)
        .allMatch(day -> day.known().probabilityAboveOne() > 0.25)
        .allMatch(day -> Math.abs(day.error()) < 0.05);
    assertThat(LateReports.bias(mondays)).isBetween(-0.03, 0.03);
  }

  @Test
  void nationalAgencies_foundMuchTheSameR() throws IOException {
    assertThat(Agencies.compare(data)).allMatch(a -> a.correlation() > 0.8 && a.sameSide() > 0.9);
  }

  private Map<String, Map<String, String>> estimates(String file, String region) {
    return Cli.run("estimate", data.resolve(file), "--region", region).rows().stream()
        .collect(Collectors.toMap(row -> row.get("date"), row -> row));
  }

  private static double number(Map<String, Map<String, String>> rows, String date, String column) {
    return Double.parseDouble(rows.get(date).get(column));
  }
}
