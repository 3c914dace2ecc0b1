package org.rtstream.accuracy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.Observation;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Histories;
import org.rtstream.tracking.Analyst;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.StudyRunner;

/** Replays two German feeds whose recent days were filled in later. */
public final class LateReports {
  private static final int WARM_UP_DAYS = 28;

  private LateReports() {}

  /** The same-day R from what was known, and from the counts as they later stood. */
  public record Day(Estimate known, Estimate complete) {
    public double error() {
      return known.q50() - complete.q50();
    }
  }

  /** The national triangle of hospital admissions, for all ages. */
  public static List<Day> triangle(Path data) throws IOException {
    Path file = data.resolve("vintages/germany_covid19_hospitalisations_triangle.csv");
    History revised = new History(Histories.SERIES);
    Map<LocalDate, Double> sums = new TreeMap<>();
    List<Map<String, String>> rows = new ArrayList<>(Cli.parse(Files.readString(file)));
    rows.removeIf(row -> !row.get("age_group").equals("00+"));
    rows.sort((a, b) -> a.get("report_date").compareTo(b.get("report_date")));
    for (Map<String, String> row : rows) {
      LocalDate date = LocalDate.parse(row.get("reference_date"));
      double sum = sums.merge(date, Double.valueOf(row.get("count")), Double::sum);
      LocalDate published = LocalDate.parse(row.get("report_date"));
      revised.put(new Observation(Histories.SERIES, "all", date, "admissions", sum, 0, published));
    }
    List<Estimate> known = sameDay(revised);
    List<Estimate> complete = sameDay(unstamped(revised));
    List<Day> days = new ArrayList<>();
    for (int day = WARM_UP_DAYS; day < known.size(); day++) {
      days.add(new Day(known.get(day), complete.get(day)));
    }
    return days;
  }

  /** The newest estimate after each daily release of the case file, each stamped with its day. */
  public static List<Day> releases(Path data) throws IOException {
    History revised = null;
    List<Estimate> newest = new ArrayList<>();
    try (Stream<Path> files = Files.list(data.resolve("vintages/rki_cases_releases"))) {
      for (Path file : files.sorted().toList()) {
        LocalDate day = LocalDate.parse(file.getFileName().toString().substring(0, 10));
        History release = Histories.read(file, FeedOptions.defaults().withReportedOn(day)).get(0);
        revised = revised == null ? new History(release.series()) : revised;
        release.observations().forEach(revised::put);
        List<Estimate> rows = Analyst.estimate(Configuration.defaults(), revised);
        newest.add(rows.get(rows.size() - 1));
      }
    }
    List<Estimate> complete = sameDay(unstamped(revised));
    return newest.stream()
        .map(
            known ->
                new Day(
                    known,
                    complete.stream().filter(e -> e.date().equals(known.date())).findAny().get()))
        .toList();
  }

  public static double bias(List<Day> days) {
    return days.stream().mapToDouble(Day::error).average().orElseThrow();
  }

  public static double meanAbsoluteError(List<Day> days) {
    return days.stream().mapToDouble(day -> Math.abs(day.error())).average().orElseThrow();
  }

  /** Each date's newest value, as if it had been known at once. */
  private static History unstamped(History revised) {
    History complete = new History(revised.series());
    for (Observation one : revised.observations()) {
      complete.put(Observation.of(one.series(), one.date(), one.signal(), one.value()));
    }
    return complete;
  }

  private static List<Estimate> sameDay(History history) {
    return StudyRunner.study(
            Configuration.defaults().settingsFor(history.series()),
            history,
            new Request(0, false, false, List.of(), 0))
        .estimates();
  }
}
