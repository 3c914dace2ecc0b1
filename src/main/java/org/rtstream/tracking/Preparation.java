package org.rtstream.tracking;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.signal.Companion;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.reporting.FeedRules;
import org.rtstream.tracking.reporting.FeedRules.AbsentDays;
import org.rtstream.tracking.reporting.FeedRules.WeekDate;
import org.rtstream.tracking.reporting.LatestVintage;
import org.rtstream.tracking.reporting.LatestVintage.AbsentGroup;
import org.rtstream.tracking.reporting.RightTruncation;
import org.rtstream.tracking.reporting.Rounding;
import org.rtstream.tracking.reporting.Spacing;
import org.rtstream.tracking.reporting.Vintages;
import org.rtstream.tracking.reporting.WastewaterLoads;

/** Works out from a whole history what no single message can tell: see {@link Track}. */
public final class Preparation {
  private final FeedRules rules;
  private final History history;
  private final int first;
  private final int days;
  private final int today;

  private Preparation(FeedRules rules, History history, int first, int days, int today) {
    this.rules = rules;
    this.history = history;
    this.first = first;
    this.days = days;
    this.today = today;
  }

  /** The counts of a history that is not empty. */
  public static Counts counts(Settings settings, History history) {
    int first = History.epochDay(history.firstDate());
    int last = History.epochDay(history.lastDate());
    Counts own = new Preparation(settings.rules(), history, first, last - first + 1, last).counts();
    return withParent(own, settings, history, Preparation::counts);
  }

  /** The series' own counts, with the days that the settings exclude. */
  public static Counts countsBeforeExclusion(Settings settings, History history) {
    int first = History.epochDay(history.firstDate());
    int last = History.epochDay(history.lastDate());
    return new Preparation(
            settings.rules().withoutExclusions(), history, first, last - first + 1, last)
        .counts();
  }

  /** The counts as they stood on an epoch day, from the first date of the whole history. */
  public static Counts countsAsOf(Settings settings, History history, int day) {
    int first = History.epochDay(history.firstDate());
    int last = History.epochDay(history.lastDate());
    int days = Math.max(0, Math.min(day, last) - first + 1);
    Counts own =
        new Preparation(settings.rules(), history.withParent(null).asOf(day), first, days, last)
            .counts();
    return withParent(
        own, settings, history, (above, observed) -> countsAsOf(above, observed, day));
  }

  private static Counts withParent(
      Counts own,
      Settings settings,
      History history,
      BiFunction<Settings, History, Counts> prepare) {
    Settings above = settings.parent();
    History parent = history.parent();
    if (above == null || parent == null) {
      return own;
    }
    return new Counts(
        own.firstDate(),
        own.days(),
        own.tracks(),
        new Counts.Parent(
            above.id() + parent.series(),
            above.run(parent.series()),
            prepare.apply(above, parent)));
  }

  private Counts counts() {
    List<Track> tracks = new ArrayList<>();
    for (String signal : history.signals()) {
      Signal known = Signal.of(signal);
      if (known != null && !known.isCount()) {
        tracks.addAll(measured(known));
        continue;
      }
      SortedSet<String> ages = new TreeSet<>(history.columnsByAge(signal).keySet());
      ages.addAll(history.columnsByAge(signal + History.TOTAL).keySet());
      ages.add(Track.ALL_AGES);
      ages.forEach(age -> tracks.add(track(signal, age)));
    }
    // Counts that are dated by the start of their week reach past the last date.
    int length = tracks.stream().mapToInt(track -> track.values().length).max().orElse(days);
    LocalDate firstDate = LocalDate.ofEpochDay(first);
    return new Counts(
        firstDate,
        length,
        tracks.stream().map(t -> exclude(t.slice(0, length), firstDate)).toList());
  }

  /** The tracks of a signal that is no count. A day without a value is never a zero. */
  private List<Track> measured(Signal signal) {
    if (signal == Signal.WASTEWATER) {
      return WastewaterLoads.tracks(history::columnsByAge, first, days);
    }
    String label = signal.label();
    if (signal != Signal.POSITIVES) {
      // Shares of age groups cannot be added up.
      Vintages column = history.columnsByAge(label).get(Track.ALL_AGES);
      Track track =
          dated(
              label,
              column == null ? LatestVintage.none(days) : LatestVintage.of(column, first, days));
      double highest = signal.kind() == Signal.Kind.PERCENTAGE ? 100 : Double.POSITIVE_INFINITY;
      return List.of(
          Track.measured(
              label,
              Track.ALL_AGES,
              track.values(),
              track.spans(),
              Rounding.intervals(track.values(), highest),
              new double[0]));
    }
    LatestVintage positives = reports(label, Track.ALL_AGES, AbsentGroup.IS_ZERO);
    double[] tests = reports(Companion.TESTS.label(), Track.ALL_AGES, AbsentGroup.IS_ZERO).values();
    Track track = dated(label, positives);
    Arrays.setAll(
        tests,
        day ->
            positives.has(day)
                ? Math.max(0, Double.isNaN(tests[day]) ? 0 : tests[day])
                : Double.NaN);
    double[] tested =
        dated(label, new LatestVintage(tests, positives.spans(), positives.stamped())).values();
    double[] values = track.values();
    // The two may arrive in separate messages, and so contradict each other.
    Arrays.setAll(
        values, day -> tested[day] > 0 && values[day] <= tested[day] ? values[day] : Double.NaN);
    return List.of(Track.measured(label, Track.ALL_AGES, values, track.spans(), null, tested));
  }

  /** Values with the days that each covers, dated by the last of them. */
  private Track dated(String signal, LatestVintage reports) {
    Track track = Track.daily(signal, Track.ALL_AGES, reports.values().clone());
    int[] inferred = Spacing.infer(reports);
    Arrays.setAll(
        track.spans(),
        day -> Math.max(1, reports.spans()[day] > 0 ? reports.spans()[day] : inferred[day]));
    return rules.weekDate() == WeekDate.START ? moveToEnds(track, reports) : track;
  }

  private Track track(String signal, String age) {
    boolean level = Track.isLevel(signal);
    AbsentGroup absent =
        rules.absentDays() == AbsentDays.ZERO && !level
            ? AbsentGroup.IS_ZERO
            : AbsentGroup.IS_ZERO_IF_SMALL;
    LatestVintage daily = reports(signal, age, absent);
    LatestVintage running = reports(signal + History.TOTAL, age, AbsentGroup.SPOILS_THE_SUM);
    Track track = Track.daily(signal, age, daily.values()).slice(0, days);
    double[] stated = rules.reportedShares().getOrDefault(signal, new double[0]);
    boolean hasDaily = !history.columnsByAge(signal).isEmpty();
    RightTruncation.of(
            columns(hasDaily ? signal : signal + History.TOTAL, age), !hasDaily, stated, today)
        .apply(track, first, (hasDaily ? daily : running).stamped());
    if (level) {
      return track;
    }
    if (rules.absentDays() == AbsentDays.ZERO
        && history.columnsByAge(signal + History.TOTAL).isEmpty()) {
      fillWithZeros(track, daily);
    } else {
      fillSpans(track, daily);
    }
    Track dated = rules.weekDate() == WeekDate.START ? moveToEnds(track, daily) : track;
    mergeTotals(dated, running);
    return dated;
  }

  /** The columns behind an age: its own, or for all ages the groups if there is no total. */
  private List<Vintages> columns(String signal, String age) {
    Map<String, Vintages> byAge = history.columnsByAge(signal);
    Vintages own = byAge.get(age);
    if (own != null) {
      return List.of(own);
    }
    return age.equals(Track.ALL_AGES) ? List.copyOf(byAge.values()) : List.of();
  }

  private LatestVintage reports(String signal, String age, AbsentGroup absent) {
    Map<String, Vintages> byAge = history.columnsByAge(signal);
    Vintages own = byAge.get(age);
    LatestVintage reports =
        own == null ? LatestVintage.none(days) : LatestVintage.of(own, first, days);
    if (age.equals(Track.ALL_AGES) && byAge.size() > (own == null ? 0 : 1)) {
      List<LatestVintage> groups =
          byAge.values().stream()
              .filter(column -> !column.equals(own))
              .map(column -> LatestVintage.of(column, first, days))
              .toList();
      reports.fillFrom(groups, absent);
    }
    return reports;
  }

  private void fillSpans(Track track, LatestVintage daily) {
    int[] inferred = Spacing.infer(daily);
    boolean catchesUp =
        rules.absentDays() == AbsentDays.IN_NEXT
            || (rules.infersAbsentDays() && Spacing.growWithTheirGaps(daily));
    int[] reported = IntStream.range(0, days).filter(daily::has).toArray();
    for (int i = 0; i < reported.length; i++) {
      int day = reported[i];
      int span =
          !catchesUp
              ? inferred[day]
              : i > 0 ? day - reported[i - 1] : firstSpan(daily, reported, inferred[day]);
      track.spans()[day] = daily.spans()[day] > 0 ? daily.spans()[day] : span;
    }
  }

  /** The first of uneven reports has no step of its own, so it is given the second's daily rate. */
  private static int firstSpan(LatestVintage daily, int[] reported, int inferred) {
    if (inferred > 1
        || reported.length < 2
        || reported[1] - reported[0] > 7
        || daily.values()[reported[1]] <= 0) {
      return inferred;
    }
    int longest =
        IntStream.range(1, Math.min(reported.length, 5))
            .map(i -> reported[i] - reported[i - 1])
            .max()
            .orElse(1);
    double span =
        daily.values()[reported[0]] / daily.values()[reported[1]] * (reported[1] - reported[0]);
    return (int) Math.max(1, Math.min(Math.round(span), longest));
  }

  /** From the signal's first report on, a day that no stated span covers is a zero. */
  private void fillWithZeros(Track track, LatestVintage daily) {
    int begin = 0;
    while (begin < days && !daily.has(begin)) {
      begin++;
    }
    int coveredFrom = days;
    for (int day = days - 1; day >= begin; day--) {
      if (daily.has(day)) {
        track.spans()[day] = Math.max(1, daily.spans()[day]);
        coveredFrom = day - track.spans()[day] + 1;
      } else if (day < coveredFrom) {
        track.values()[day] = 0;
      }
    }
  }

  /** Dates each count whose span was inferred by the last day that it covers. */
  private Track moveToEnds(Track track, LatestVintage daily) {
    int[] ends = new int[days];
    int length = days;
    int next = Integer.MAX_VALUE;
    for (int day = days - 1; day >= 0; day--) {
      if (daily.has(day)) {
        ends[day] = daily.spans()[day] > 0 ? day : Math.min(next, day + track.spans()[day]) - 1;
        length = Math.max(length, ends[day] + 1);
        next = day;
      }
    }
    Track moved = Track.daily(track.signal(), track.age(), new double[0]).slice(0, length);
    for (int day = 0; day < days; day++) {
      if (!Double.isNaN(track.values()[day])) {
        int end = daily.has(day) ? ends[day] : day;
        moved.values()[end] = track.values()[day];
        moved.spans()[end] = end > day ? end - day + 1 : track.spans()[day];
        moved.shares()[end] = track.shares()[day];
        moved.shareVariances()[end] = track.shareVariances()[day];
      }
    }
    return moved;
  }

  /** Takes differences where a day has no count of its own, and sums where it has no total. */
  private void mergeTotals(Track track, LatestVintage running) {
    double sum = 0;
    boolean anchored = false;
    int previous = -1;
    for (int day = 0; day < track.values().length; day++) {
      boolean hasTotal = day < days && running.has(day);
      if (!Double.isNaN(track.values()[day])) {
        // A total cannot be compared with the sum once a day in between has been missed.
        anchored &= day - track.spans()[day] <= previous;
        sum += track.values()[day];
      } else if (!hasTotal) {
        continue;
      } else if (anchored) {
        track.values()[day] = running.values()[day] - sum;
        track.spans()[day] = day - previous;
      }
      if (hasTotal) {
        sum = running.values()[day];
        anchored = true;
      }
      track.totals()[day] = sum;
      previous = day;
    }
  }

  private Track exclude(Track track, LocalDate firstDate) {
    for (int day = 0; !rules.exclusions().isEmpty() && day < track.values().length; day++) {
      if (rules.excludes(track.signal(), firstDate.plusDays(day))) {
        track.values()[day] = Double.NaN;
        track.totals()[day] = Double.NaN;
      }
    }
    return track;
  }
}
