package org.rtstream.model.asymptomatic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;

/** What is read straight off the counts, without the model. None of it looks at a later day. */
final class ActiveCases {
  private ActiveCases() {}

  /** Fills days without a report of {@code active} with cases less recoveries and deaths. */
  static Counts complete(Counts counts) {
    Track cases = counts.track("cases");
    Track recovered = counts.track("recovered");
    Track deaths = counts.track("deaths");
    Track active = counts.track("active");
    if (cases == null || recovered == null || deaths == null) {
      return counts;
    }
    double[] levels = new double[counts.days()];
    Arrays.setAll(levels, d -> cases.totals()[d] - recovered.totals()[d] - deaths.totals()[d]);

    // Once the feed has its own count, that stands, gaps and all: the two may differ.
    boolean reported = false;
    for (int day = 0; active != null && day < levels.length; day++) {
      reported |= active.reported(day);
      levels[day] = reported ? active.values()[day] : levels[day];
    }
    List<Track> tracks = new ArrayList<>(counts.tracks());
    tracks.removeIf(track -> track.signal().equals("active"));
    tracks.add(Track.daily("active", Track.ALL_AGES, levels));
    return new Counts(counts.firstDate(), counts.days(), tracks);
  }

  /** Toyo Keizai's index, (this week's cases / last week's)^(5/7); NaN if either is unknown. */
  static double weeklyRatio(Counts counts, int day) {
    Track cases = counts.track("cases");
    if (cases == null || day < 14) {
      return Double.NaN;
    }
    double[] totals = cases.totals();
    return Math.pow(
        (totals[day] - totals[day - 7]) / (totals[day - 7] - totals[day - 14]), 5.0 / 7);
  }
}
