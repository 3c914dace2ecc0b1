package org.rtstream.tracking.tools;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Scenario;
import org.rtstream.model.Summary;
import org.rtstream.model.Track;
import org.rtstream.tracking.Row;
import org.rtstream.tracking.estimation.Outlook;
import org.rtstream.tracking.format.Digits;

/**
 * Forecasts as the hubverse's quantile rows, laid out as FluSight has them: weeks end on Saturday,
 * and horizon 0 is the week that ends on the first Saturday after the last date.
 *
 * @param targets a hub's names for the signals to write; if empty, all are written under ours
 * @param withScenarios whether to add the column {@code scenario_id}
 */
public record Hubverse(Map<String, String> targets, boolean withScenarios) {
  private static final List<String> LEVELS =
      List.of(
          "0.01", "0.025", "0.05", "0.1", "0.15", "0.2", "0.25", "0.3", "0.35", "0.4", "0.45",
          "0.5", "0.55", "0.6", "0.65", "0.7", "0.75", "0.8", "0.85", "0.9", "0.95", "0.975",
          "0.99");
  private static final int SAMPLES = 2000;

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

  /** As many weeks as cover so many days. */
  public List<Row> rows(Outlook outlook, Scenario scenario, int days) {
    LocalDate reference = outlook.asOf().with(TemporalAdjusters.next(DayOfWeek.SATURDAY));
    int firstEnd = (int) ChronoUnit.DAYS.between(outlook.asOf(), reference);
    int weeks = (days + 6) / 7;
    List<Row> rows = new ArrayList<>();
    outlook
        .paths(scenario, firstEnd + 7 * (weeks - 1), SAMPLES)
        .forEach(
            (signal, paths) -> {
              String disease =
                  outlook.series().disease().isEmpty() ? "" : outlook.series().disease() + " ";
              String target =
                  targets.getOrDefault(
                      signal, (Track.isLevel(signal) ? "wk end " : "wk inc ") + disease + signal);
              for (int week = 0;
                  week < weeks && (targets.isEmpty() || targets.containsKey(signal));
                  week++) {
                double[] samples = week(outlook.counts(), signal, paths, firstEnd + 7 * week);
                Arrays.sort(samples);
                for (String level : LEVELS) {
                  List<String> cells =
                      List.of(
                          reference.toString(),
                          target,
                          String.valueOf(week),
                          reference.plusWeeks(week).toString(),
                          outlook.series().region(),
                          "quantile",
                          level,
                          Digits.fixed(
                              Math.max(0, Summary.quantile(samples, Double.parseDouble(level))),
                              0));
                  rows.add(() -> withScenario(cells, scenario.name()));
                }
              }
            });
    return rows;
  }

  /** The sum over the week that ends so many days ahead, or a level on its last day. */
  private static double[] week(Counts counts, String signal, double[][] paths, int end) {
    if (Track.isLevel(signal)) {
      return paths[end - 1].clone();
    }
    double[] sum = new double[paths[0].length];
    for (int ahead = end - 6; ahead <= end; ahead++) {
      double known = ahead > 0 ? Double.NaN : reported(counts, signal, counts.days() - 1 + ahead);
      if (Double.isNaN(known)) {
        // A day that has passed without a report is taken to be like the first one to come.
        Vectors.addScaled(sum, 1, paths[Math.max(0, ahead - 1)]);
      } else {
        Vectors.shift(sum, known);
      }
    }
    return sum;
  }

  /** A day's part of the report that covers it, once complete; NaN if there is none. */
  private static double reported(Counts counts, String signal, int day) {
    Track track = counts.track(signal);
    for (int report = Math.max(0, day); track != null && report < counts.days(); report++) {
      if (!Double.isNaN(track.values()[report])
          && report - track.spans()[report] < day
          && track.shares()[report] > 0.25) {
        return track.values()[report] / track.spans()[report] / track.shares()[report];
      }
    }
    return Double.NaN;
  }

  private List<String> withScenario(List<String> cells, String scenario) {
    List<String> all = new ArrayList<>(cells);
    if (withScenarios) {
      all.add(1, scenario);
    }
    return all;
  }
}
