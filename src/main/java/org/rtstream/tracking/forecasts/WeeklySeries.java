package org.rtstream.tracking.forecasts;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Preparation;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.estimation.Outlook;

/**
 * A series' leading signal in weeks that end on its last report: see {@link Weeks}.
 *
 * @param values oldest first; NaN for a week without a report
 * @param estimated whether the last week is not yet reported in full, and was scaled up
 */
public record WeeklySeries(String signal, LocalDate end, double[] values, boolean estimated) {
  /** A signal that has been silent for longer gives way to one that still comes. */
  private static final int SILENT_DAYS = 28;

  /** Null if the history has no standard signal. */
  public static @Nullable WeeklySeries of(Settings settings, History history) {
    return history.isEmpty() ? null : of(Preparation.counts(settings, history));
  }

  public static @Nullable WeeklySeries of(Outlook outlook) {
    return of(outlook.counts());
  }

  private static @Nullable WeeklySeries of(Counts counts) {
    Track track =
        Arrays.stream(Signal.values())
            .flatMap(
                signal -> counts.tracks().stream().filter(t -> t.signal().equals(signal.label())))
            .filter(t -> t.age().equals(Track.ALL_AGES) && lastReport(t) >= 0)
            .min(Comparator.comparing(t -> lastReport(t) < counts.days() - SILENT_DAYS))
            .orElse(null);
    if (track == null) {
      return null;
    }
    int last = lastReport(track);
    // A first week that the feed only touches would be a guess.
    boolean cut =
        Weeks.isSummed(track.signal())
            && Double.isNaN(Weeks.reported(track, last % Weeks.DAYS, 0)[0]);
    int weeks = Math.max(1, last / Weeks.DAYS + (cut ? 0 : 1));
    double[] values = new double[weeks];
    Arrays.setAll(values, week -> Weeks.nowcast(track, last - Weeks.DAYS * (weeks - 1 - week)));
    boolean estimated =
        Weeks.isSummed(track.signal())
            && Arrays.stream(Weeks.reported(track, last, ForecastReplay.COMPLETE))
                .anyMatch(Double::isNaN);
    return new WeeklySeries(track.signal(), counts.date(last), values, estimated);
  }

  private static int lastReport(Track track) {
    return IntStream.range(0, track.values().length)
        .filter(day -> !Double.isNaN(track.values()[day]))
        .max()
        .orElse(-1);
  }
}
