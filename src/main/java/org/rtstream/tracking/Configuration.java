package org.rtstream.tracking;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Diseases;
import org.rtstream.model.catalog.Models;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Section;
import org.rtstream.tracking.format.Fingerprint;
import org.rtstream.tracking.geography.Geography;
import org.rtstream.tracking.geography.Region;

/**
 * The settings of a whole run. For one series they are merged in this order, the later winning: the
 * top level, {@code diseases.NAME}, {@code regions.NAME}, {@code regions.NAME.diseases.NAME}, and
 * the flags.
 */
public final class Configuration {
  /** The keys that are not about one series. */
  static final List<String> FILE_KEYS =
      List.of("regions", "diseases", "feed", "service", "scenarios", "geography");

  /** The compartment models take no fewer people. */
  private static final double LEAST_POPULATION = 100;

  private final Map<String, Object> tree;
  private final Map<String, Object> flags;
  private final Map<String, Object> regions;
  private final Map<SeriesKey, Settings> resolved = new ConcurrentHashMap<>();
  private final Map<SeriesKey, Choices> choices = new ConcurrentHashMap<>();
  private final Geography geography;
  private final String id;

  private Configuration(Map<String, ?> file, Map<String, ?> flags) {
    this.tree = map("", file);
    this.flags = map("", flags);
    regions = map("regions", tree.get("regions"));
    geography =
        geography(
            this.flags.getOrDefault("geography", tree.getOrDefault("geography", Geography.NONE)));
    StringBuilder all = new StringBuilder();
    for (String name : geography.ids()) {
      Region region = geography.region(name);
      all.append(
          List.of(name, String.valueOf(region.parent()), region.population(), region.holidays()));
    }
    for (SeriesKey series : mentionedSeries()) {
      Settings settings = settingsFor(series);
      Settings smoother = settings.forSmoother();
      all.append(series)
          .append(settings.forFilter().id())
          .append(smoother == null ? "" : smoother.id());
    }
    id = Fingerprint.hex(all.toString(), 8);
  }

  public static Configuration defaults() {
    return of(Map.of());
  }

  /**
   * Checks a tree of settings, as a YAML parser gives it.
   *
   * @throws InputException naming each setting that is wrong
   */
  public static Configuration of(Map<String, ?> tree) {
    return of(tree, Map.of());
  }

  /** The same, with flags that override every level of the tree. */
  public static Configuration of(Map<String, ?> tree, Map<String, ?> flags) {
    return new Configuration(tree, flags);
  }

  public Settings settingsFor(SeriesKey series) {
    // Regions of which nothing is said share their settings.
    boolean own = regions.containsKey(series.region()) || geography.ids().contains(series.region());
    return resolved.computeIfAbsent(
        own ? series : new SeriesKey("", series.disease()), this::resolve);
  }

  /** These settings in another geography. */
  public Configuration with(Geography other) {
    return of(tree, merge(flags, Map.of("geography", other)));
  }

  /** {@link Geography#NONE} if there is none. */
  public Geography geography() {
    return geography;
  }

  /** A hash of everything that can change a result. */
  public String id() {
    return id;
  }

  /** The disease of the series that name none; empty if the settings name none either. */
  public String disease() {
    return String.valueOf(merge(tree, flags).getOrDefault("disease", ""));
  }

  /** Whether a disease or a generation time is set for any series that names no disease. */
  public boolean statesTimings() {
    return Stream.concat(Stream.of(tree, flags), regions.keySet().stream().map(this::regionLayer))
        .anyMatch(
            layer -> layer.containsKey("disease") || layer.containsKey(Diseases.GENERATION_TIME));
  }

  /** The regions that have settings of their own. */
  public Set<String> regions() {
    return Set.copyOf(regions.keySet());
  }

  /** A fresh view of {@code feed}, {@code service} or {@code scenarios}; its reader checks it. */
  public Section section(String key) {
    return Section.of(key, merge(map(key, tree.get(key)), map(key, flags.get(key))));
  }

  /** The signals that models declare beyond the standard ones. */
  public Set<String> extraSignals() {
    Set<String> signals = new TreeSet<>();
    Models.byName().values().forEach(type -> signals.addAll(type.extraSignals()));
    return signals;
  }

  private List<SeriesKey> mentionedSeries() {
    Set<String> regionNames = new TreeSet<>(regions.keySet());
    regionNames.add("");
    List<SeriesKey> series = new ArrayList<>();
    for (String region : regionNames) {
      Set<String> diseases = new TreeSet<>(map("diseases", tree.get("diseases")).keySet());
      diseases.addAll(map("diseases", regionLayer(region).get("diseases")).keySet());
      diseases.add("");
      diseases.forEach(disease -> series.add(new SeriesKey(region, disease)));
    }
    return series;
  }

  private Map<String, Object> regionLayer(String region) {
    return map("regions." + region, regions.get(region));
  }

  private static Geography geography(Object value) {
    if (value instanceof Geography given) {
      return given;
    }
    throw new InputException("geography must name one file, and the library reads none");
  }

  private Settings resolve(SeriesKey series) {
    Region region = geography.region(series.region());
    Settings parent = null;
    if (region.parent() != null) {
      Choices its = choicesFor(new SeriesKey(region.parent(), series.disease()));
      parent = new Settings(its, its.method(), geography.region(region.parent()), null).forFilter();
    }
    Choices own = choicesFor(series);
    return new Settings(own, own.method(), region, parent);
  }

  private Choices choicesFor(SeriesKey series) {
    boolean own = regions.containsKey(series.region());
    Choices shared =
        choices.computeIfAbsent(
            own ? series : new SeriesKey("", series.disease()), key -> read(key, Map.of()));
    // The geography's population stands in for a compartment model's own setting.
    double population = geography.region(series.region()).population();
    String model = shared.type().name();
    return population >= LEAST_POPULATION && Models.takesOnePopulation(model)
        ? read(series, Map.of(model, Map.of("population", population)))
        : shared;
  }

  private Choices read(SeriesKey series, Map<String, Object> defaults) {
    Map<String, Object> region = regionLayer(series.region());
    String path = series.region().isEmpty() ? "" : "regions." + series.region();
    refuseFileKeys(path, region, "diseases");
    String disease =
        series.disease().isEmpty()
            ? String.valueOf(merge(merge(tree, region), flags).getOrDefault("disease", ""))
            : series.disease();
    Map<String, Object> general = diseaseLayer(tree, disease);
    Map<String, Object> local = diseaseLayer(region, disease);
    if (!general.isEmpty() || !local.isEmpty()) {
      path += (path.isEmpty() ? "" : ".") + "diseases." + disease;
      refuseFileKeys(path, merge(general, local), "");
    }
    return Choices.read(
        path,
        Stream.of(tree, general, region, local, flags).reduce(defaults, Configuration::merge),
        series.disease());
  }

  private static Map<String, Object> diseaseLayer(Map<String, Object> level, String disease) {
    // A subtype without settings of its own takes those of its pathogen.
    for (String name : List.of(Diseases.canonical(disease), Diseases.presetName(disease))) {
      for (var entry : map("diseases", level.get("diseases")).entrySet()) {
        if (Diseases.canonical(entry.getKey()).equals(name)) {
          return map("diseases." + entry.getKey(), entry.getValue());
        }
      }
    }
    return Map.of();
  }

  private static void refuseFileKeys(String path, Map<String, Object> layer, String except) {
    for (String key : FILE_KEYS) {
      if (layer.containsKey(key) && !key.equals(except)) {
        throw new InputException(path + "." + key + " belongs at the top level of the settings");
      }
    }
  }

  private static Map<String, Object> merge(Map<String, Object> under, Map<String, Object> over) {
    Map<String, Object> merged = new LinkedHashMap<>(under);
    over.forEach(
        (key, value) -> {
          // A list of probabilities and a mean are two forms of one value, so neither amends the
          // other.
          boolean amends =
              under.get(key) instanceof Map<?, ?> a
                  && value instanceof Map<?, ?> b
                  && a.containsKey("probabilities") == b.containsKey("probabilities");
          merged.put(key, amends ? merge(map(key, under.get(key)), map(key, value)) : value);
        });
    return merged;
  }

  private static Map<String, Object> map(String path, @Nullable Object value) {
    Map<String, Object> copy = new LinkedHashMap<>();
    if (value instanceof Map<?, ?> map) {
      map.forEach(
          (key, item) -> {
            if (item != null) {
              copy.put(String.valueOf(key), item);
            }
          });
    } else if (value != null) {
      throw new InputException(path + " is " + value + "; it must hold keys and values");
    }
    return copy;
  }
}
