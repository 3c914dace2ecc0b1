package org.rtstream.tracking.hierarchy;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.History;
import org.rtstream.tracking.reporting.FeedRules;
import org.rtstream.tracking.reporting.Vintages;

/** One child's reports of one signal and age, by the epoch days that they cover. */
final class ChildReports {
  /** Where absent days are zeros, only a silence shorter than this may still be a late report. */
  private static final int LATE_DAYS = 7;

  /** What is known of a period: the count, and how many of its days that covers. */
  record Part(double count, int days) {}

  /**
   * A count for the days up to {@code end}.
   *
   * @param date under which it is stored
   * @param settled the day of its last publication, or {@link Vintages#UNSTAMPED}
   */
  private record Report(int end, int span, double count, int date, int settled) {}

  private final Track track;
  private final int origin;
  private final boolean running;
  private final Collection<Vintages> columns;
  private final int first;

  /** By day from the first; null where no report covers it. */
  private final Report[] covering;

  /**
   * Lays a prepared track out. A correction below zero covers nothing, as it is no count.
   *
   * @param newest the last date of any sibling
   */
  ChildReports(History history, FeedRules rules, Counts counts, Track track, int newest) {
    this.track = track;
    origin = History.epochDay(counts.firstDate());
    running = history.columnsByAge(track.signal()).isEmpty();
    Map<String, Vintages> byAge =
        history.columnsByAge(track.signal() + (running ? Signal.TOTAL_SUFFIX : ""));
    Vintages own = byAge.get(track.age());
    columns = own != null ? List.of(own) : byAge.values();
    int reach = 0;
    int begin = -1;
    for (int day = 0; day < counts.days(); day++) {
      begin = begin < 0 && track.reported(day) ? day : begin;
      reach = track.values()[day] >= 0 ? Math.max(reach, track.spans()[day] - 1 - day) : reach;
    }
    int last = origin + counts.days() - 1;
    boolean zeros =
        rules.absentDays() == FeedRules.AbsentDays.ZERO
            && !running
            && !Signal.isPrevalence(track.signal());
    int lead = begin < 0 || !(track.values()[begin] >= 0) ? 0 : track.spans()[begin] - 1;
    first = reach > 0 ? origin - reach : origin + Math.max(0, begin - lead);
    covering = new Report[(zeros ? Math.max(last, newest - LATE_DAYS) : last) - first + 1];
    for (int end = first; end <= last(); end++) {
      double count = end > last ? 0 : end < origin ? Double.NaN : track.values()[end - origin];
      if (count >= 0) {
        int span = end > last ? 1 : track.spans()[end - origin];
        boolean moved = rules.weekDate() == FeedRules.WeekDate.START && !isStored(end);
        int date = moved ? end - span + 1 : end;
        int settled = columns.stream().mapToInt(c -> c.lastPublished(date)).max().orElse(0);
        Report report =
            new Report(end, span, count, date, isStored(date) ? settled : Vintages.UNSTAMPED);
        Arrays.fill(covering, Math.max(0, end - span + 1 - first), end + 1 - first, report);
      }
    }
  }

  int first() {
    return first;
  }

  int last() {
    return first + covering.length - 1;
  }

  boolean covers(int day) {
    return day >= first && day <= last() && covering[day - first] != null;
  }

  boolean endsAReport(int from, int to) {
    for (int day = to; day >= from; day--) {
      if (covers(day) && covering[day - first].end() == day) {
        return true;
      }
    }
    return false;
  }

  /** The running total that opens the feed on a day; NaN if it does not open so. */
  double openingTotal(int day) {
    return day == first && day >= origin ? track.totals()[day - origin] : Double.NaN;
  }

  /** What had been published by a day of the days from and to, both included. */
  Part part(int from, int to, int published) {
    double count = 0;
    int days = 0;
    for (int day = from; day <= to; day++) {
      if (covers(day)) {
        Report report = covering[day - first];
        int inside = Math.min(to, report.end()) - day + 1;
        double known = countAsOf(report, published);
        count += known >= 0 ? known * inside / report.span() : 0;
        days += known >= 0 ? inside : 0;
        day += inside - 1;
      }
    }
    return new Part(count, days);
  }

  /** Adds the days on which a report that touches a period was published or revised. */
  void addPublications(int from, int to, Set<Integer> days) {
    for (int day = from; day <= to; day++) {
      if (covers(day) && (day == to || covering[day - first].end() == day)) {
        int date = covering[day - first].date();
        columns.forEach(column -> column.forEachPublication(date, days::add));
      }
    }
  }

  private double countAsOf(Report report, int published) {
    if (published >= (report.settled() == Vintages.UNSTAMPED ? report.end() : report.settled())) {
      return report.count();
    }
    double count = Double.NaN;
    for (Vintages column : columns) {
      double before = running ? column.valueAsOf(report.date() - report.span(), published) : 0;
      double value = column.valueAsOf(report.date(), published) - before;
      count = Double.isNaN(value) ? count : Double.isNaN(count) ? value : count + value;
    }
    return count;
  }

  private boolean isStored(int date) {
    return columns.stream().anyMatch(c -> !Double.isNaN(c.valueAsOf(date, Vintages.UNSTAMPED)));
  }
}
