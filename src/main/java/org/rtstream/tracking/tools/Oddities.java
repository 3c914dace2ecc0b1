package org.rtstream.tracking.tools;

import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.settings.Phrases;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Preparation;
import org.rtstream.tracking.Settings;

/** What an analyst should know about a series before trusting its R. It changes no estimate. */
public final class Oddities {
  private static final int SHOWN = 3;
  private static final int NEIGHBOURS = 7;
  private static final int RECENT_WEEKS = 26;

  /** The kinds of finding, each with its name in a summary. */
  private enum Kind {
    GAPS("gaps"),
    RHYTHM("a weekly rhythm"),
    BACKLOGS("backlogs"),
    CORRECTIONS("corrections"),
    STALL("a stalled signal");

    final String label;

    Kind(String label) {
      this.label = label;
    }
  }

  private record Finding(Kind kind, String text) {}

  private final SeriesKey series;
  private final Counts counts;
  private final List<Finding> findings = new ArrayList<>();
  private final List<String> lines = new ArrayList<>();
  private final Map<String, String> periods = new LinkedHashMap<>();

  private Oddities(SeriesKey series, Counts counts) {
    this.series = series;
    this.counts = counts;
  }

  /** Looks at every signal of a history that is not empty, as the settings leave it. */
  public static Oddities of(Settings settings, History history) {
    Oddities oddities = new Oddities(history.series(), Preparation.counts(settings, history));
    for (Track track : oddities.counts.tracks()) {
      if (!Signal.isCount(track.signal())) {
        oddities.examineMeasured(track);
      } else if (track.age().equals(Track.ALL_AGES)) {
        oddities.examine(track);
      }
    }
    return oddities;
  }

  /** A line for each signal with its extent, and below it one for each finding, indented. */
  public List<String> lines() {
    return List.copyOf(lines);
  }

  /** For each signal, what period one of its values covers. */
  public Map<String, String> periods() {
    return Collections.unmodifiableMap(periods);
  }

  /** Tallies the findings of a whole feed, one series at a time. */
  public static final class Summary {
    private final Map<Kind, String> examples = new EnumMap<>(Kind.class);
    private final Map<Kind, Integer> affected = new EnumMap<>(Kind.class);
    private final boolean namesSeries;

    /** For a feed of so many series. */
    public Summary(int series) {
      this.namesSeries = series > 1;
    }

    public void add(Oddities oddities) {
      Set<Kind> seen = EnumSet.noneOf(Kind.class);
      for (Finding finding : oddities.findings) {
        if (seen.add(finding.kind())) {
          affected.merge(finding.kind(), 1, Integer::sum);
          examples.putIfAbsent(
              finding.kind(), (namesSeries ? oddities.series + ", " : "") + finding.text());
        }
      }
    }

    /** At most a line for each kind of finding; empty if nothing is odd. */
    public List<String> lines() {
      List<String> lines = new ArrayList<>();
      affected.forEach(
          (kind, count) ->
              lines.add(
                  "odd: "
                      + (count == 1 ? "" : kind.label + " in " + count + " series, as in ")
                      + examples.get(kind)));
      if (!lines.isEmpty()) {
        lines.add("'rtstream check' lists all that is odd");
      }
      return lines;
    }
  }

  private void examineMeasured(Track track) {
    int[] days = IntStream.range(0, counts.days()).filter(track::reported).toArray();
    boolean pooled =
        track.age().equals(Track.ALL_AGES)
            && counts.tracks().stream()
                    .filter(other -> other.signal().equals(track.signal()))
                    .count()
                > 1;
    if (days.length > 0 && !pooled) {
      lines.add(Extents.ofMeasured(counts, track, days));
      periods.putIfAbsent(track.signal(), Extents.period(track, days));
    }
  }

  private void examine(Track track) {
    int[] days = IntStream.range(0, counts.days()).filter(track::reported).toArray();
    if (days.length == 0) {
      return;
    }
    lines.add(track.signal() + ": " + Extents.ofCounts(counts, track, days));
    periods.put(track.signal(), Extents.period(track, days));
    findGaps(track, days);
    if (!Track.isLevel(track.signal())) {
      int[] counted =
          Arrays.stream(days).filter(day -> !Double.isNaN(track.values()[day])).toArray();
      findRhythm(track);
      findBacklogs(track, counted);
      findCorrections(track, counted);
      findStall(track, counted);
    }
  }

  /** Days between two reports that the later one does not cover, or covers against its habit. */
  private void findGaps(Track track, int[] days) {
    if (days.length < 2) {
      return;
    }
    int[] steps = new int[days.length - 1];
    Arrays.setAll(steps, i -> days[i + 1] - days[i]);
    int usual = Arrays.stream(steps).sorted().toArray()[(steps.length - 1) / 2];
    // Uneven reports have no habit, so every day between them is a gap.
    int median = usual;
    boolean uneven =
        2 * Arrays.stream(steps).filter(step -> Math.abs(step - median) < 0.2 * median).count()
            <= steps.length;
    usual = uneven ? 1 : usual;
    boolean covered = true;
    int gaps = 0;
    int missing = 0;
    int longest = 0;
    int longestAt = 0;
    for (int i = 0; i < steps.length; i++) {
      int gap = steps[i] >= 1.5 * usual ? steps[i] - usual : 0;
      missing += gap;
      gaps += gap > 0 ? 1 : 0;
      covered &= gap == 0 || track.spans()[days[i + 1]] >= steps[i];
      if (gap > longest) {
        longest = gap;
        longestAt = days[i] + 1;
      }
    }
    if (missing > 0) {
      note(
          Kind.GAPS,
          track,
          Phrases.count(missing, "day")
              + " without a report"
              + (missing > longest ? "; the longest gap is " + Phrases.count(longest, "day") : ",")
              + " from "
              + counts.date(longestAt)
              + (Track.isLevel(track.signal()) || gaps < Math.max(4, steps.length / 4)
                  ? ""
                  : covered
                      ? "; each count is taken to hold the days since the last (absent-days:"
                          + " in-next)"
                      : "; if each count holds the days since the last, set absent-days: in-next"));
    }
  }

  /**
   * Compares each weekday with the centred weekly mean, over the last half year that has counts.
   */
  private void findRhythm(Track track) {
    double[] seen = new double[7];
    int[] above = new int[7];
    int[] weeks = new int[7];
    for (int day = counts.days() - 4, used = 0; day >= 3 && used < 7 * RECENT_WEEKS; day--) {
      double mean = 0;
      for (int other = day - 3; other <= day + 3; other++) {
        mean +=
            track.spans()[other] == 1 && track.values()[other] >= 0
                ? track.values()[other] / 7
                : Double.NaN;
      }
      if (mean >= 5) {
        int weekday = counts.date(day).getDayOfWeek().getValue() - 1;
        seen[weekday] += track.values()[day] / mean;
        above[weekday] += track.values()[day] > mean ? 1 : 0;
        weeks[weekday]++;
        used++;
      }
    }
    int low = 0;
    int high = 0;
    for (int weekday = 0; weekday < 7; weekday++) {
      if (weeks[weekday] < 3) {
        return;
      }
      seen[weekday] /= weeks[weekday];
      low = seen[weekday] < seen[low] ? weekday : low;
      high = seen[weekday] > seen[high] ? weekday : high;
    }
    // One backlog also lifts a weekday's mean, but not week after week.
    if (seen[low] < 0.8 && above[low] <= weeks[low] / 5 && above[high] >= 0.7 * weeks[high]) {
      note(
          Kind.RHYTHM,
          track,
          "a weekly rhythm, from "
              + Math.round(100 * seen[low])
              + "% of the mean on "
              + name(low)
              + " to "
              + Math.round(100 * seen[high])
              + "% on "
              + name(high));
    }
  }

  /** Counts far above all but one of the reports within a week's worth on either side. */
  private void findBacklogs(Track track, int[] days) {
    double[] rates = new double[days.length];
    Arrays.setAll(rates, i -> track.values()[days[i]] / track.spans()[days[i]]);
    List<Integer> found = new ArrayList<>();
    for (int i = 0; i < days.length && days.length > NEIGHBOURS; i++) {
      if (standsOut(rates, i, track.spans()[days[i]])) {
        found.add(days[i]);
      }
    }
    noteDays(Kind.BACKLOGS, track, found, "likely backlog");
  }

  private static boolean standsOut(double[] rates, int i, int span) {
    double usual = (rates[i] - 20.0 / span) / 3;
    if (usual <= 0) {
      return false;
    }
    int rivals = 0;
    for (int j = Math.max(0, i - NEIGHBOURS);
        j <= Math.min(rates.length - 1, i + NEIGHBOURS);
        j++) {
      if (j != i && (1.5 * rates[j] >= rates[i] || (rates[j] >= usual && ++rivals > 1))) {
        return false;
      }
    }
    return true;
  }

  private void findCorrections(Track track, int[] days) {
    List<Integer> found =
        Arrays.stream(days).filter(day -> track.values()[day] < 0).boxed().toList();
    noteDays(Kind.CORRECTIONS, track, found, "downward correction");
  }

  /** A signal that drops from many to nothing and stays there is no longer being reported. */
  private void findStall(Track track, int[] days) {
    int last = days.length - 1;
    while (last >= 0 && track.values()[days[last]] <= 0) {
      last--;
    }
    double before = 0;
    for (int i = Math.max(0, last - NEIGHBOURS + 1); i <= last; i++) {
      before += track.values()[days[i]];
    }
    int end = days.length == 0 ? 0 : days[days.length - 1];
    if (last >= 0 && before >= 70 && end - days[last] >= 10) {
      note(
          Kind.STALL,
          track,
          "nothing new after " + counts.date(days[last]) + "; has reporting stopped?");
    } else if (days.length > 0 && counts.days() - 1 - end >= 14) {
      note(
          Kind.STALL,
          track,
          "no report after " + counts.date(end) + ", though other signals go on");
    }
  }

  private void noteDays(Kind kind, Track track, List<Integer> days, String noun) {
    if (days.isEmpty()) {
      return;
    }
    List<String> largest =
        days.stream()
            .sorted(Comparator.comparingDouble(day -> -Math.abs(track.values()[day])))
            .limit(SHOWN)
            .map(day -> Extents.number(track.values()[day]) + " on " + counts.date(day))
            .toList();
    note(
        kind,
        track,
        Phrases.count(days.size(), noun)
            + (days.size() > SHOWN ? ", the largest " : ", ")
            + String.join(", ", largest));
  }

  private void note(Kind kind, Track track, String text) {
    findings.add(new Finding(kind, track.signal() + ": " + text));
    lines.add("  " + text);
  }

  private static String name(int weekday) {
    String name = DayOfWeek.of(weekday + 1).name();
    return name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT) + "s";
  }
}
