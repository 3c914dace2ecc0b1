package org.rtstream.model.renewal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Fit;
import org.rtstream.model.Method;
import org.rtstream.model.Model.Window;
import org.rtstream.model.Reproduction;
import org.rtstream.model.Run;
import org.rtstream.model.Scenario;

/** The smoother's result for one window: a fit for each of the episodes in it. */
record RenewalFit(RenewalSettings settings, Run run, Counts counts, List<EpisodeFit> episodes)
    implements Fit {

  /**
   * Each window keeps a stretch that is anchored to the calendar, and sees the lag on both sides of
   * it. The newest also keeps the days after its stretch, until there are enough for a new one.
   */
  static List<Window> windows(RenewalSettings settings, Counts counts) {
    int stride = settings.windowDays() - 2 * settings.lagDays();
    List<Window> windows = new ArrayList<>();
    int keepFrom = 0;
    while (keepFrom < counts.days()) {
      int keepTo = keepFrom + stride - Math.floorMod(counts.date(keepFrom).toEpochDay(), stride);
      int to =
          Math.min(counts.days(), Math.max(settings.windowDays(), keepTo + settings.lagDays()));
      keepTo = to == counts.days() ? to : keepTo;
      windows.add(new Window(Math.max(0, to - settings.windowDays()), to, keepFrom, keepTo));
      keepFrom = keepTo;
    }
    return windows;
  }

  static RenewalFit of(
      RenewalSettings settings, Run run, Counts counts, @Nullable Details details) {
    Run filter = new Run(Method.ETKF, RenewalModel.FILTER_MEMBERS, run.seed(), run.inflation());
    List<EpisodeFit> episodes = new ArrayList<>();
    int recorded = 0;
    for (Trace trace : Trace.of(settings, filter, counts)) {
      EpisodeFit fit = new EpisodeFit(settings, run, counts, trace);
      episodes.add(fit);
      if (details != null) {
        fit.record(recorded, details);
        recorded = fit.end();
        if (recorded == counts.days()) {
          Fits.conclude(trace.episode(), details);
        }
      }
    }
    for (int day = recorded; details != null && day < counts.days(); day++) {
      Fits.record(List.of(), (outcome, cover) -> cover, settings, counts, day, details);
    }
    return new RenewalFit(settings, run, counts, episodes);
  }

  @Override
  public @Nullable Reproduction reproduction(int day) {
    for (EpisodeFit episode : episodes) {
      if (day < episode.end()) {
        return episode.reproduction(day);
      }
    }
    return null;
  }

  @Override
  public Map<String, double[][]> forecast(Scenario scenario, int days, int samples) {
    int today = counts.days() - 1;
    if (RenewalFilter.silent(settings, counts, today)) {
      return Map.of();
    }
    Projection.Start start = episodes.get(episodes.size() - 1).present();
    return new Projection(settings, run, start, counts, today).paths(scenario, days, samples);
  }
}
