package org.rtstream.tracking.tools;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Counts;
import org.rtstream.model.Model;
import org.rtstream.model.Track;
import org.rtstream.tracking.Settings;

/** Makes feeds whose true R is known, from any model: for the demo and for twin experiments. */
public final class FeedSimulator {
  private FeedSimulator() {}

  /**
   * A simulated series.
   *
   * @param observations in order of date
   * @param r the true effective R on each day, from the first
   */
  public record Twin(List<Observation> observations, double[] r) {}

  /** The same settings (their seed included) and region always give the same epidemic. */
  public static Twin simulate(Settings settings, SeriesKey series, LocalDate start, int days) {
    // The complement keeps the truth's random numbers apart from the estimator's.
    Model.Simulation simulation =
        settings.definition().simulate(start, days, ~settings.run(series).seed());
    Counts counts = simulation.counts();
    List<Observation> observations = new ArrayList<>();
    for (int day = 0; day < counts.days(); day++) {
      for (Track track : counts.tracks()) {
        // A total that is not the sum so far began before the first day, or has noise of its own.
        boolean running =
            !Double.isNaN(track.totals()[0]) && track.totals()[0] != track.values()[0];
        double value = running ? track.totals()[day] : track.values()[day];
        if (!Double.isNaN(value)) {
          int span = running || track.spans()[day] == 1 ? 0 : track.spans()[day];
          observations.add(
              new Observation(
                  series,
                  track.age(),
                  counts.date(day),
                  track.signal() + (running ? "_total" : ""),
                  value,
                  span,
                  null));
        }
      }
    }
    return new Twin(observations, simulation.r());
  }
}
