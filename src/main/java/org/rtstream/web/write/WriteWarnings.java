package org.rtstream.web.write;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.Phrases;
import org.rtstream.settings.Spelling;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.HistoryProblems;

/** What a sender should look at. A warning that holds for many series is given once. */
final class WriteWarnings {
  private static final int MOST = 20;
  private static final int SERIES_NAMED = 3;

  private final Map<String, Set<SeriesKey>> warnings = new LinkedHashMap<>();

  void add(String warning) {
    warnings.putIfAbsent(warning, new TreeSet<>());
  }

  void add(SeriesKey series, String warning) {
    warnings.computeIfAbsent(warning, first -> new TreeSet<>()).add(series);
  }

  /**
   * Warns of new names that are others spelled differently, and of settings that do not meet their
   * series.
   *
   * @param stored the series that the sender may know of
   */
  void checkNames(Set<SeriesKey> sent, List<SeriesKey> stored, List<String> configuredRegions) {
    Set<SeriesKey> added = new TreeSet<>(sent);
    stored.forEach(added::remove);
    if (!added.isEmpty()) {
      checkSpelling("region", SeriesKey::region, stored, added);
      checkSpelling("disease", SeriesKey::disease, stored, added);
    }
    Set<String> unmet = new TreeSet<>(configuredRegions);
    Stream.concat(stored.stream(), sent.stream()).map(SeriesKey::region).forEach(unmet::remove);

    if (!unmet.isEmpty()) {
      add("the settings have regions that no feed has: " + some(unmet));
    }
  }

  void checkPresets(Set<SeriesKey> sent, Configuration configuration) {
    Set<String> diseases = new HashSet<>();
    for (SeriesKey series : sent) {
      if (diseases.add(series.disease())) {
        HistoryProblems.ofSettings(configuration.settingsFor(series)).forEach(this::add);
      }
    }
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    warnings.forEach(
        (warning, series) -> lines.add(series.isEmpty() ? warning : some(series) + ": " + warning));
    if (lines.size() <= MOST) {
      return lines;
    }
    return Stream.concat(
            lines.stream().limit(MOST),
            Stream.of("and " + (lines.size() - MOST) + " more warnings"))
        .toList();
  }

  private void checkSpelling(
      String kind, Function<SeriesKey, String> name, List<SeriesKey> stored, Set<SeriesKey> added) {
    Set<String> known = new HashSet<>();
    Map<String, String> byLetters = new HashMap<>();
    for (SeriesKey series : stored) {
      if (known.add(name.apply(series))) {
        byLetters.putIfAbsent(Spelling.letters(name.apply(series)), name.apply(series));
      }
    }
    for (SeriesKey series : added) {
      String own = name.apply(series);
      String other = known.add(own) ? byLetters.putIfAbsent(Spelling.letters(own), own) : null;
      if (other != null) {
        add(
            "the "
                + kind
                + " \""
                + own
                + "\" is kept apart from \""
                + other
                + "\"; are they the same?");
      }
    }
  }

  private static String some(Collection<?> names) {
    return Phrases.firstOf(names, SERIES_NAMED);
  }
}
