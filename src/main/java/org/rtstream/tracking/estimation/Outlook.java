package org.rtstream.tracking.estimation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Counts;
import org.rtstream.model.Forecaster;
import org.rtstream.model.Scenario;
import org.rtstream.model.Summary;
import org.rtstream.tracking.Forecast;
import org.rtstream.tracking.Origin;

/** The future of one fitted series, worked out when asked for. */
public record Outlook(SeriesKey series, Origin origin, Counts counts, Forecaster forecaster) {
  /** The horizon of the daemon's forecasts, and the default elsewhere. */
  public static final int DAYS = 28;

  /** Enough for a 95% band, and cheap enough to draw for every update of every region. */
  private static final int SAMPLES = 200;

  public LocalDate asOf() {
    return counts.date(counts.days() - 1);
  }

  /** Sample paths by signal, as [day][sample]. */
  public Map<String, double[][]> paths(Scenario scenario, int days, int samples) {
    return new TreeMap<>(forecaster.forecast(scenario, days, samples));
  }

  /** A row per signal and day; none if nothing can be said. */
  public List<Forecast> forecast(Scenario scenario, int days) {
    List<Forecast> rows = new ArrayList<>();
    paths(scenario, days, SAMPLES)
        .forEach(
            (signal, paths) -> {
              for (int day = 0; day < days; day++) {
                rows.add(row(signal, scenario, day + 1, paths[day]));
              }
            });
    return rows;
  }

  /** The row for so many days ahead. */
  public Forecast row(String signal, Scenario scenario, int ahead, double[] samples) {
    Summary s = Summary.of(samples);
    return new Forecast(
        series,
        asOf(),
        asOf().plusDays(ahead),
        origin,
        signal,
        scenario.name(),
        s.mean(),
        s.q025(),
        s.q05(),
        s.q25(),
        s.q50(),
        s.q75(),
        s.q95(),
        s.q975());
  }
}
