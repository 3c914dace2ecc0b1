package org.rtstream.tracking.forecasts;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rtstream.model.Scenario;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.Row;
import org.rtstream.tracking.estimation.Outlook;
import org.rtstream.tracking.format.Digits;

/**
 * One round of a forecast hub, as the hubverse's quantile rows in FluSight's layout.
 *
 * @param reference the Saturday on which the week of horizon 0 ends
 * @param targets a hub's names for the signals to write; if empty, all are written under ours
 * @param withScenarios whether to add the column {@code scenario_id}
 */
public record Hubverse(LocalDate reference, Map<String, String> targets, boolean withScenarios) {
  /** A series that ended longer before the round has nothing to say about it. */
  public static final int OLDEST_DAYS = 56;

  private static final int SAMPLES = 2000;

  /** The round that follows a feed's last date. */
  public static LocalDate roundAfter(LocalDate last) {
    return last.with(TemporalAdjusters.next(DayOfWeek.SATURDAY));
  }

  public List<String> columns() {
    return withScenario(
        List.of(
            "reference_date",
            "target",
            "horizon",
            "target_end_date",
            "location",
            "output_type",
            "output_type_id",
            "value"),
        "scenario_id");
  }

  public boolean isTooOld(Outlook outlook) {
    return outlook.asOf().plusDays(OLDEST_DAYS).isBefore(reference);
  }

  /** As many weeks as cover so many days. A series that ends early is forecast further. */
  public List<Row> rows(Outlook outlook, String location, Scenario scenario, int days) {
    int firstEnd = (int) ChronoUnit.DAYS.between(outlook.asOf(), reference);
    int weeks = (days + Weeks.DAYS - 1) / Weeks.DAYS;
    Map<String, double[][]> bySignal =
        outlook.paths(scenario, Math.max(1, firstEnd + Weeks.DAYS * (weeks - 1)), SAMPLES);
    List<Row> rows = new ArrayList<>();
    bySignal.forEach(
        (signal, paths) -> {
          for (int week = 0;
              week < weeks && (targets.isEmpty() || targets.containsKey(signal));
              week++) {
            Quantiles quantiles =
                Quantiles.of(
                    Weeks.samples(outlook.counts(), signal, paths, firstEnd + Weeks.DAYS * week));
            for (String level : Quantiles.LEVELS) {
              double value = Math.max(0, quantiles.at(level));
              List<String> cells =
                  List.of(
                      reference.toString(),
                      target(outlook.series().disease(), signal),
                      String.valueOf(week),
                      reference.plusWeeks(week).toString(),
                      location,
                      "quantile",
                      level,
                      Signal.isCount(signal) ? Digits.fixed(value, 0) : Digits.figures(value));
              rows.add(() -> withScenario(cells, scenario.name()));
            }
          }
        });
    return rows;
  }

  private String target(String disease, String signal) {
    String kind =
        Signal.isPrevalence(signal) ? "wk end " : Weeks.isSummed(signal) ? "wk inc " : "wk mean ";
    return targets.getOrDefault(signal, kind + (disease.isEmpty() ? "" : disease + " ") + signal);
  }

  private List<String> withScenario(List<String> cells, String scenario) {
    List<String> all = new ArrayList<>(cells);
    if (withScenarios) {
      all.add(1, scenario);
    }
    return all;
  }
}
