package org.rtstream.cli.batch;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.rtstream.feed.ReadReport;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.Phrases;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.tools.Oddities;

/** The last lines of {@code check}: what a result would rest on, however many series there are. */
final class CheckSummary {
  private static final int SHOWN = 4;

  private final Configuration configuration;
  private final List<SeriesKey> series = new ArrayList<>();
  private final Map<String, Set<String>> periods = new TreeMap<>();
  private final Map<String, Settings> settingsByDisease = new TreeMap<>();
  private final Set<String> unread = new LinkedHashSet<>();
  private final Set<String> advice = new LinkedHashSet<>();
  private long warnings;
  private long badRows;

  CheckSummary(Configuration configuration) {
    this.configuration = configuration;
  }

  void add(ReadReport report) {
    report.how().stream()
        .filter(fact -> fact.startsWith(ReadReport.UNREAD))
        .forEach(fact -> unread.add(fact.substring(ReadReport.UNREAD.length())));
    advice.addAll(report.advice());
    warnings += report.warnings().size();
    badRows += report.rowsRejected();
  }

  void add(SeriesKey key, Oddities oddities) {
    series.add(key);
    settingsByDisease.putIfAbsent(key.disease(), configuration.settingsFor(key));
    oddities
        .periods()
        .forEach(
            (signal, period) ->
                periods.computeIfAbsent(signal, s -> new LinkedHashSet<>()).add(period));
  }

  long badRows() {
    return badRows;
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add("series: " + series.size() + " (" + few(series, ", ") + ")");
    periods.forEach((signal, texts) -> lines.add("signal " + signal + ", " + few(texts, "; or ")));
    settingsByDisease.entrySet().stream()
        .limit(SHOWN)
        .forEach(
            entry -> {
              List<String> described =
                  entry.getValue().describeTimings(List.copyOf(periods.keySet()));
              lines.add(
                  "timings"
                      + (entry.getKey().isEmpty() ? "" : " of " + entry.getKey())
                      + ": "
                      + String.join("; ", described));
            });
    lines.add(
        "left unread: "
            + (unread.isEmpty() ? "no column" : few(unread, "; "))
            + (badRows == 0 ? "" : "; bad rows: " + badRows));
    lines.addAll(advice);
    if (warnings > 0) {
      lines.add("see the " + (warnings == 1 ? "warning" : warnings + " warnings") + " at the top");
    }
    return lines;
  }

  private static String few(Collection<?> items, String separator) {
    return Phrases.firstOf(items, SHOWN, separator);
  }
}
