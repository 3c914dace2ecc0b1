package org.rtstream.cli.batch;

import java.io.PrintWriter;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.rtstream.feed.SeriesKey;
import org.rtstream.signal.Pathogen;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;

/**
 * Brings together two files of one epidemic, of which only one names the disease: say, wastewater
 * by pathogen and a plain table of admissions.
 */
final class SeriesJoiner {
  private SeriesJoiner() {}

  /**
   * Moves into a region's unnamed series the one of the settings' disease, if either has no counts.
   * Warns if the settings name a disease that no series is left to take.
   */
  static void join(Map<SeriesKey, History> bySeries, Configuration configuration, PrintWriter err) {
    String disease = configuration.disease();
    Pathogen pathogen = disease.isEmpty() ? Pathogen.COVID_19 : Pathogen.namedIn(disease);
    Map<String, List<SeriesKey>> named =
        bySeries.keySet().stream()
            .filter(key -> pathogen != null && Pathogen.namedIn(key.disease()) == pathogen)
            .collect(Collectors.groupingBy(SeriesKey::region));
    Set<String> joined = new TreeSet<>();
    named.forEach(
        (region, keys) -> {
          History unnamed = bySeries.get(new SeriesKey(region, ""));
          History other = bySeries.get(keys.get(0));
          if (unnamed != null
              && other != null
              && keys.size() == 1
              && !(hasCounts(unnamed) && hasCounts(other))
              && Collections.disjoint(unnamed.signals(), other.signals())) {
            other.observations().forEach(unnamed::put);
            bySeries.remove(other.series());
            joined.add(other.series().disease());
          }
        });
    joined.forEach(
        name -> err.println("\"" + name + "\" is joined with the series that names no disease"));
    if (!disease.isEmpty()
        && bySeries.keySet().stream().allMatch(key -> hasPreset(key.disease()))) {
      err.println(
          "warning: the disease " + disease + " has no effect here, as every series names its own");
    }
  }

  private static boolean hasPreset(String disease) {
    Pathogen pathogen = Pathogen.namedIn(disease);
    return pathogen != null && pathogen.hasPreset();
  }

  private static boolean hasCounts(History history) {
    return history.signals().stream().anyMatch(Signal::isCount);
  }
}
