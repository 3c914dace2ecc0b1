package org.rtstream.model.sir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;

/**
 * The signals of the SITR model. Cases = active + removed, so any two give the third. A signal is
 * worked out only until the feed first reports it, and no day depends on a later one.
 */
final class Treatment {
  /** Recoveries and deaths together. */
  static final String REMOVED = "removed";

  static final List<String> OUTCOMES = List.of("recovered", "deaths");

  private Treatment() {}

  static @Nullable String objection(Counts counts) {
    boolean removed = counts.track(REMOVED) != null || counts.track("recovered") != null;
    long others = Stream.of("cases", "active").filter(name -> counts.track(name) != null).count();
    return others + (removed ? 1 : 0) >= 2
        ? null
        : "sitr needs two of cases, active and recovered (or removed); for cases alone, use sir";
  }

  static Counts complete(Counts counts) {
    Track removed =
        untilReported(
            track(counts, REMOVED), sum(track(counts, "recovered"), track(counts, "deaths")));
    Track cases = track(counts, "cases");
    Track active = track(counts, "active");
    double[] levels = new double[counts.days()];
    Arrays.setAll(levels, day -> cases.totals()[day] - removed.totals()[day]);
    Arrays.setAll(levels, day -> levels[day] >= 0 ? levels[day] : Double.NaN);

    List<Track> tracks = new ArrayList<>();
    tracks.add(removed);
    tracks.add(untilReported(active, Track.daily("active", Track.ALL_AGES, levels)));
    tracks.add(untilReported(cases, admitted(active, removed)));
    return new Counts(counts.firstDate(), counts.days(), tracks);
  }

  /** Deaths count as none until their first report; after that a day needs both. */
  private static Track sum(Track recovered, Track deaths) {
    Track sum = blank(REMOVED, recovered.values().length);
    boolean dying = false;
    for (int day = 0; day < sum.values().length; day++) {
      copy(recovered, sum, day);
      dying |= deaths.reported(day);
      if (dying) {
        boolean alike = deaths.spans()[day] == recovered.spans()[day];
        sum.values()[day] += alike ? deaths.values()[day] : Double.NaN;
        sum.totals()[day] += deaths.totals()[day];
      }
    }
    return sum;
  }

  private static Track admitted(Track active, Track removed) {
    Track cases = blank("cases", active.values().length);
    for (int day = 0; day < cases.values().length; day++) {
      copy(removed, cases, day);
      int before = day - removed.spans()[day];
      double earlier = before < 0 ? Double.NaN : active.values()[before];
      cases.values()[day] += active.values()[day] - earlier;
      cases.totals()[day] += active.values()[day];
    }
    return cases;
  }

  /** Overwrites {@code derived} from the first report of the feed's own track on. */
  private static Track untilReported(Track own, Track derived) {
    boolean reported = false;
    for (int day = 0; day < own.values().length; day++) {
      reported |= own.reported(day);
      if (reported) {
        copy(own, derived, day);
      }
    }
    return derived;
  }

  private static void copy(Track from, Track to, int day) {
    to.values()[day] = from.values()[day];
    to.spans()[day] = from.spans()[day];
    to.totals()[day] = from.totals()[day];
    to.shares()[day] = from.shares()[day];
    to.shareVariances()[day] = from.shareVariances()[day];
  }

  private static Track track(Counts counts, String signal) {
    Track track = counts.track(signal);
    return track == null ? blank(signal, counts.days()) : track;
  }

  private static Track blank(String signal, int days) {
    double[] values = new double[days];
    Arrays.fill(values, Double.NaN);
    return Track.daily(signal, Track.ALL_AGES, values);
  }
}
