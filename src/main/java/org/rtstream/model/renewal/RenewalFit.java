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
import org.rtstream.model.renewal.ensemble.Variable;

/** The smoother's result for one window: a fit for each of the episodes in it. */
record RenewalFit(
    RenewalSettings settings, Run run, Counts counts, ParentRun parent, List<EpisodeFit> episodes)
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
    Run filter =
        new Run(
            Method.ETKF,
            RenewalModel.FILTER_MEMBERS,
            run.seed(),
            run.inflation(),
            run.population(),
            run.holidays());
    ParentRun parent = ParentRun.of(settings, counts);
    List<EpisodeFit> episodes = new ArrayList<>();
    for (FilterTrace trace : FilterTrace.of(settings, filter, counts, parent)) {
      episodes.add(new EpisodeFit(settings, run, trace));
    }
    for (int day = 0; details != null && day < counts.days(); day++) {
      EpisodeFit episode = covering(episodes, day);
      if (episode == null) {
        RenewalDiagnostics.record(
            settings,
            counts,
            day,
            List.of(),
            List.of(),
            outcome -> Variable.exactly(0, 1),
            details);
      } else {
        episode.record(counts, day, details);
        if (day == counts.days() - 1) {
          RenewalDiagnostics.conclude(episode.bank(), details);
        }
      }
    }
    return new RenewalFit(settings, run, counts, parent, episodes);
  }

  /** The episode that a day lies in, or else the next. */
  private static @Nullable EpisodeFit covering(List<EpisodeFit> episodes, int day) {
    return episodes.stream().filter(episode -> day < episode.end()).findFirst().orElse(null);
  }

  @Override
  public @Nullable Reproduction reproduction(int day) {
    EpisodeFit episode = covering(episodes, day);
    return episode == null ? null : episode.reproduction(day);
  }

  @Override
  public Map<String, double[][]> forecast(Scenario scenario, int days, int samples) {
    int today = counts.days() - 1;
    if (RenewalFilter.silent(settings, counts, today)) {
      return Map.of();
    }
    EpisodeFit last = episodes.get(episodes.size() - 1);
    return new Projection(settings, run, last.bank(), counts, today)
        .reports(List.of(last.present()), parent, scenario, days, samples);
  }
}
