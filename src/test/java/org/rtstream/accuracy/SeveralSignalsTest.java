package org.rtstream.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.estimation.StudyRunner;

/** Italy's regions report five signals, which part ways with each variant and vaccine. */
class SeveralSignalsTest {
  private final Path data = Needs.shared("data");

  /** A day's new cases and deaths scatter by more than a quarter, so their weeks are compared. */
  @Test
  void everyFit_staysWithinAQuarterOfItsReports() {
    List<Study.State> states =
        Backtest.italy(data).parallelStream().flatMap(history -> states(history).stream()).toList();
    for (String signal : List.of("hospitalized", "icu", "cases", "deaths")) {
      int days = List.of("cases", "deaths").contains(signal) ? 7 : 1;
      double within =
          states.stream()
              .filter(
                  state ->
                      state.name().equals(signal)
                          && Double.isFinite(state.observed() + state.value().q50()))
              .collect(
                  Collectors.groupingBy(
                      state -> state.series() + " " + state.date().toEpochDay() / days))
              .values()
              .stream()
              .filter(
                  period -> period.stream().mapToDouble(Study.State::observed).sum() >= 50 * days)
              .mapToDouble(
                  period ->
                      period.stream().mapToDouble(state -> state.value().q50()).sum()
                          / period.stream().mapToDouble(Study.State::observed).sum())
              .map(ratio -> Math.abs(ratio - 1) <= 0.25 ? 1 : 0)
              .average()
              .orElseThrow();
      assertThat(within).as(signal).isGreaterThan(0.9);
    }
  }

  /** On 28 January 2022 there were 1,630 in intensive care, after cases had risen tenfold. */
  @Test
  void intensiveCare_isNotDraggedUpByAMilderVariant() {
    List<Map<String, String>> rows =
        Cli.run(
                "forecast",
                data.resolve("italy/dpc-covid19-ita-regioni.csv"),
                "--to=2021-12-31",
                "--days=28")
            .rows()
            .stream()
            .filter(row -> row.get("signal").equals("icu") && row.get("date").equals("2022-01-28"))
            .toList();
    assertThat(rows).hasSize(21);
    assertThat(1630.0).isBetween(sum(rows, "q025"), sum(rows, "q975"));
  }

  private static List<Study.State> states(History history) {
    return StudyRunner.study(
            Configuration.defaults().settingsFor(history.series()), history, Request.details())
        .states();
  }

  private static double sum(List<Map<String, String>> rows, String column) {
    return rows.stream().mapToDouble(row -> Double.parseDouble(row.get(column))).sum();
  }
}
