package org.rtstream.cli.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.tracking.Configuration;
import picocli.CommandLine.Option;

/** The settings file, and the flags that override it. */
public final class SettingsFlags {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "YAML settings: defaults, and overrides per region.")
  @Nullable Path config;

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description =
          "renewal (default), seir-age, seir-contact, seir-asymptomatic, sir, sitr or"
              + " seir-detection.")
  @Nullable String model;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "etkf, enkf, esmda, 4dvar or annealing. Each model has a default.")
  @Nullable String method;

  @Option(names = "--members", paramLabel = "N", description = "The size of the ensemble.")
  @Nullable String members;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of all random numbers (default 1).")
  @Nullable String seed;

  @Option(
      names = "--disease",
      paramLabel = "NAME",
      description =
          "The preset for series that name no disease: covid-19 (default), covid-19-delta,"
              + " covid-19-omicron, influenza, rsv, measles, mpox, ebola or sars.")
  @Nullable String disease;

  @Option(
      names = "--generation-time",
      paramLabel = "MEAN,SD",
      description = "In days; or a file of daily probabilities.")
  @Nullable String generationTime;

  @Option(
      names = "--delay",
      paramLabel = "SIGNAL=MEAN,SD",
      description =
          "Days from infection to the feed's date; or SIGNAL=FILE of daily probabilities.")
  Map<String, String> delays = new LinkedHashMap<>();

  @Option(
      names = "--alert-thresholds",
      paramLabel = "UPPER,LOWER",
      description = "The P(R > 1) at which the alert changes (default 0.75,0.25).")
  @Nullable String alertThresholds;

  @Option(
      names = "--alert-margin",
      paramLabel = "X",
      description = "Alert only when R is probably above 1 + X, such as 0.05 (default 0).")
  @Nullable Double alertMargin;

  @Option(
      names = "--geography",
      paramLabel = "FILE",
      description = "CSV or GeoJSON with each region's name, parent, population and holidays.")
  @Nullable Path geography;

  @Option(
      names = "--holidays",
      paramLabel = "WHEN",
      description =
          "Days with fewer reports (repeatable): US, DE-BY, or dates such as"
              + " 2021-04-26..2021-05-05.")
  List<String> holidays = new ArrayList<>();

  private final Set<Path> files = new LinkedHashSet<>();

  /** The files that the last load has read, or tried to. */
  public Set<Path> files() {
    return Set.copyOf(files);
  }

  /** Reads the files anew. */
  public Configuration load() {
    Configuration configuration = loadBeforeFeed();
    configuration.geography().refuseUnknownParents(Set.of());
    return configuration;
  }

  /** The same for a caller that checks the geography's parents against a feed. */
  public Configuration loadBeforeFeed() {
    files.clear();
    Stream.of(config, geography).filter(Objects::nonNull).forEach(files::add);
    Map<String, Object> flags = new LinkedHashMap<>();
    put(flags, "geography", geography == null ? null : SettingsFile.geography(geography));
    put(flags, "holidays", holidays.isEmpty() ? null : holidays);
    put(flags, "model", model);
    put(flags, "method", method);
    put(flags, "members", members);
    put(flags, "seed", seed);
    put(flags, "disease", disease);
    put(flags, "alert-thresholds", alertThresholds);
    put(flags, "alert-margin", alertMargin);
    put(flags, "generation-time", generationTime == null ? null : delay(generationTime));
    Map<String, Object> bySignal = new LinkedHashMap<>();
    delays.forEach((signal, text) -> bySignal.put(signal, delay(text)));
    flags.put("delays", bySignal);
    return Configuration.of(
        config == null ? Map.of() : SettingsFile.read(config, files::add), flags);
  }

  private Object delay(String text) {
    boolean file =
        Files.isRegularFile(Path.of(text))
            || (!text.contains(",") && text.chars().anyMatch(Character::isLetter));
    if (!file) {
      return text;
    }
    files.add(Path.of(text));
    return SettingsFile.probabilities(Path.of(text));
  }

  private static void put(Map<String, Object> flags, String key, @Nullable Object value) {
    if (value != null) {
      flags.put(key, value);
    }
  }
}
