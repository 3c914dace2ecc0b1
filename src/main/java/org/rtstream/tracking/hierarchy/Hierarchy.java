package org.rtstream.tracking.hierarchy;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.rtstream.feed.SeriesKey;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.geography.Geography;

/** Sets a whole feed into its geography at once, as the daemon does record by record. */
public final class Hierarchy {
  private Hierarchy() {}

  /**
   * The histories that are not empty, and the sums for parents that have none, in order. Each has
   * its {@link History#parent}.
   */
  public static List<History> link(Configuration configuration, Collection<History> fed) {
    Geography geography = configuration.geography();
    SortedMap<SeriesKey, History> all = new TreeMap<>();
    fed.stream().filter(h -> !h.isEmpty()).forEach(h -> all.put(h.series(), h));
    for (String disease : fed.stream().map(h -> h.series().disease()).distinct().toList()) {
      for (String region : geography.ids()) {
        if (geography.parent(region) == null) {
          addSums(configuration, new SeriesKey(region, disease), all);
        }
      }
    }
    List<History> linked = new ArrayList<>();
    all.forEach(
        (series, history) -> {
          String parent = geography.parent(series.region());
          linked.add(
              parent == null
                  ? history
                  : history.withParent(all.get(new SeriesKey(parent, series.disease()))));
        });
    return linked;
  }

  private static void addSums(
      Configuration configuration, SeriesKey series, Map<SeriesKey, History> all) {
    List<History> children = new ArrayList<>();
    for (String region : configuration.geography().children(series.region())) {
      SeriesKey key = new SeriesKey(region, series.disease());
      addSums(configuration, key, all);
      History child = all.get(key);
      if (child != null) {
        children.add(child);
      }
    }
    if (!all.containsKey(series)) {
      History sum = ChildrenSum.of(configuration, series, children);
      if (!sum.isEmpty()) {
        all.put(series, sum);
      }
    }
  }
}
