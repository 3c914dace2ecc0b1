package org.rtstream.tracking.estimation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Fit;
import org.rtstream.model.Model.Window;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.format.Fingerprint;

/** Splits a series into the windows that a smoother or a variational method fits one by one. */
public final class SmootherWindows {
  private SmootherWindows() {}

  /**
   * The windows of a history that is not empty, oldest first. Nothing is fitted yet.
   *
   * @throws org.rtstream.settings.InputException if the feed does not suit the model
   */
  public static List<Job> windows(Settings settings, History history) {
    return windows(settings, history.series(), settings.suitableCounts(history));
  }

  /** The forecast that follows from the last window, which alone is fitted. */
  public static Outlook outlook(Settings settings, History history) {
    List<Job> jobs = windows(settings, history);
    Job last = jobs.get(jobs.size() - 1);
    return new Outlook(last.series, settings.origin(), last.counts, last.fit(null));
  }

  static List<Job> windows(Settings settings, SeriesKey series, Counts counts) {
    MinimumCounts evidence = new MinimumCounts(settings, series, counts);
    return settings.definition().windows(counts, settings.run(series).method()).stream()
        .map(window -> new Job(settings, series, counts, evidence, window))
        .toList();
  }

  /** One window. It holds its own counts, so the history may change while it waits or runs. */
  public static final class Job {
    /** How far back the counts decide whether a row is estimated at all. */
    private static final int EVIDENCE_DAYS = 56;

    private final Settings settings;
    private final SeriesKey series;
    private final Counts counts;
    private final MinimumCounts evidence;
    private final Window window;

    private Job(
        Settings settings, SeriesKey series, Counts counts, MinimumCounts evidence, Window window) {
      this.settings = settings;
      this.series = series;
      this.counts = counts;
      this.evidence = evidence;
      this.window = window;
    }

    /** The first date that this window speaks for. */
    public LocalDate from() {
      return counts.date(window.keepFrom());
    }

    /** The last date that this window speaks for. */
    public LocalDate to() {
      return counts.date(window.keepTo() - 1);
    }

    /** Equal digests give equal rows. */
    public long digest() {
      Counts seen =
          counts.slice(
              Math.max(0, Math.min(window.from(), window.keepFrom() - EVIDENCE_DAYS)), window.to());
      long digest = seen.digest(seen.days()) ^ Fingerprint.of(settings.id());
      return RandomStream.mix(RandomStream.mix(digest, from().toEpochDay()), to().toEpochDay());
    }

    /** A window's rows, and what the method says of its fit, such as annealing's verdict. */
    public record Result(List<Estimate> rows, List<String> notes) {}

    public Result run() {
      Fit fit = fit(null);
      return new Result(rows(fit), fit.notes());
    }

    Fit fit(@Nullable Details details) {
      return fit(details, part -> {});
    }

    Fit fit(@Nullable Details details, DoubleConsumer progress) {
      return settings
          .definition()
          .fit(
              counts.slice(window.from(), window.to()),
              settings.run(series).watchedBy(progress),
              details);
    }

    List<Estimate> rows(Fit fit) {
      List<Estimate> rows = new ArrayList<>();
      for (int day = window.keepFrom(); day < window.keepTo(); day++) {
        rows.add(evidence.estimate(day, window.to() - 1, fit.reproduction(day - window.from())));
      }
      return rows;
    }
  }
}
