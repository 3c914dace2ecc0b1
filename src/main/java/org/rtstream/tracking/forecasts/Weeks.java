package org.rtstream.tracking.forecasts;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Scenario;
import org.rtstream.model.Track;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.Forecast;
import org.rtstream.tracking.estimation.Outlook;

/**
 * A signal by the week. A week's value is the sum of an incidence, the last day of a prevalence,
 * and the mean of a percentage, a rate or a concentration.
 */
public final class Weeks {
  static final int DAYS = 7;

  /** A report with less of its final count in says too little to be scaled up. */
  private static final double LEAST_COMPLETE = 0.25;

  /** Enough for a 95% band. */
  static final int SAMPLES = 400;

  private Weeks() {}

  /** Whether a signal's days add up to its week. */
  public static boolean isSummed(String signal) {
    return (Signal.isCount(signal)
            && !Signal.isPrevalence(signal)
            && !signal.endsWith(Signal.TOTAL_SUFFIX))
        || Signal.is(signal, Signal.Kind.POSITIVITY);
  }

  /** How many days a signal's report of a date covers. */
  public static int span(Outlook outlook, String signal, String age, LocalDate date) {
    Track track = outlook.counts().track(signal, age);
    int day = outlook.counts().day(date);
    return track == null || day < 0 || day >= track.spans().length ? 1 : track.spans()[day];
  }

  /** The baseline forecast of the next four weeks. */
  public static List<Forecast> forecast(Outlook outlook) {
    return forecast(outlook, Scenario.BASELINE, Outlook.DAYS);
  }

  /** A row for each signal and each whole week within so many days, dated by its last day. */
  public static List<Forecast> forecast(Outlook outlook, Scenario scenario, int days) {
    List<Forecast> rows = new ArrayList<>();
    outlook
        .paths(scenario, days, SAMPLES)
        .forEach(
            (signal, paths) -> {
              for (int end = DAYS; end <= days; end += DAYS) {
                rows.add(
                    outlook.row(
                        signal, scenario, end, samples(outlook.counts(), signal, paths, end)));
              }
            });
    return rows;
  }

  /**
   * The week that ends so many days after the counts. Its days that have passed are as reported.
   */
  static double[] samples(Counts counts, String signal, double[][] paths, int end) {
    double[] sum = new double[paths[0].length];
    int days = Signal.isPrevalence(signal) ? 1 : DAYS;
    for (int ahead = end - days + 1; ahead <= end; ahead++) {
      double known =
          ahead > 0
              ? Double.NaN
              : day(counts.track(signal), counts.days() - 1 + ahead, LEAST_COMPLETE);
      if (Double.isNaN(known)) {
        // A day that has passed without a report is taken to be like the first one to come.
        Vectors.addScaled(sum, 1, paths[Math.max(0, ahead - 1)]);
      } else {
        Vectors.shift(sum, known);
      }
    }
    Vectors.scale(sum, isSummed(signal) ? 1 : 1.0 / days);
    return sum;
  }

  /** The week that ends on a day, with what is absent or still to come filled in; else NaN. */
  static double nowcast(Track track, int end) {
    double[] days = reported(track, end, LEAST_COMPLETE);
    double mean =
        Arrays.stream(days).filter(value -> !Double.isNaN(value)).average().orElse(Double.NaN);
    return Math.max(0, mean) * (isSummed(track.signal()) ? DAYS : 1);
  }

  /**
   * The days of a week, oldest first; NaN where no report is so complete. Of a prevalence only the
   * last one that is reported counts.
   */
  static double[] reported(Track track, int end, double leastComplete) {
    double[] days = new double[DAYS];
    boolean enough = false;
    for (int i = DAYS - 1; i >= 0; i--) {
      days[i] = enough ? Double.NaN : day(track, end - DAYS + 1 + i, leastComplete);
      enough |= Signal.isPrevalence(track.signal()) && !Double.isNaN(days[i]);
    }
    return days;
  }

  /** A day's part of the report that covers it, scaled up to be complete; NaN if there is none. */
  private static double day(@Nullable Track track, int day, double leastComplete) {
    for (int report = Math.max(0, day); track != null && report < track.values().length; report++) {
      if (!Double.isNaN(track.values()[report])) {
        int span = track.spans()[report];
        boolean usable = report - span < day && track.shares()[report] > leastComplete;
        return usable
            ? track.values()[report]
                / (isSummed(track.signal()) ? span : 1)
                / track.shares()[report]
            : Double.NaN;
      }
    }
    return Double.NaN;
  }
}
