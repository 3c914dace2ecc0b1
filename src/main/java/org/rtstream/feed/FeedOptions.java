package org.rtstream.feed;

import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Section;
import org.rtstream.settings.Spelling;

/**
 * What the user tells the reader. Immutable. An option has one name, whether it is given as a flag,
 * as a query parameter or under {@code feed} in the settings; see {@link #with}.
 */
public final class FeedOptions {
  /** The names that {@link #with} takes. A hyphen may be written as an underscore. */
  public static final List<String> NAMES =
      List.of(
          "column",
          "region",
          "disease",
          "signal",
          "from",
          "to",
          "reported-on",
          "date-order",
          "weeks",
          "day-one",
          "decimal",
          "encoding",
          "sheet",
          "skip-bad-rows");

  /** What to do where the headers or labels speak of a disease that no column gives. */
  public enum DiseaseUse {
    /** Name the flag, and leave the series' name as it may already be stored. */
    WARN,
    /** Name the series after it, so that it gets that disease's timings. */
    NAME_SERIES,
    /** The timings have been given. */
    IGNORE;

    /** A daemon never renames a series, and warns only if its timings are the default ones. */
    public static DiseaseUse ofDaemon(boolean statesTimings) {
      return statesTimings ? IGNORE : WARN;
    }
  }

  private static final Map<String, List<String>> CHOICES =
      Map.of(
          "date-order", List.of("dmy", "mdy", "ymd"),
          "weeks", List.of("iso", "mmwr"),
          "decimal", List.of("point", "comma"),
          "skip-bad-rows", List.of("true", "false"));
  private static final Set<String> DATES = Set.of("from", "to", "reported-on", "day-one");
  private static final long DEFAULT_MAX_BYTES = 2L << 30;

  private final Map<String, String> values = new LinkedHashMap<>();
  private final Map<String, String> columns = new LinkedHashMap<>();
  private final List<String> regions = new ArrayList<>();

  /** The names that {@link #with} has mapped, as against those of the settings. */
  private final Set<String> givenColumns = new HashSet<>();

  private DiseaseUse diseaseUse = DiseaseUse.WARN;
  private boolean oneOfSeveral;
  private Set<String> extraSignals = Set.of();
  private Set<String> knownRegions = Set.of();
  private Set<String> relatedRegions = Set.of();
  private BiConsumer<String, String> codes = (region, code) -> {};
  private @Nullable LocalDate today;
  private long maxBytes = DEFAULT_MAX_BYTES;
  private @Nullable FeedOptions fromSettings;

  private FeedOptions() {}

  /** Leaves everything to be told from the feed. */
  public static FeedOptions defaults() {
    return new FeedOptions();
  }

  /** Reads and checks the {@code feed} section of the settings. */
  public static FeedOptions from(Section feed) {
    FeedOptions options = defaults();
    Section columns = feed.section("columns");
    for (String name : columns.keys()) {
      options = options.withColumn(name, columns.text(name, ""));
    }
    for (String name : NAMES) {
      if (name.equals("column") || name.equals("reported-on")) {
        continue;
      }
      for (String value : feed.texts(name)) {
        try {
          options = options.with(name, value);
        } catch (InputException e) {
          feed.reject(name, "is wrong: " + e.getMessage());
        }
      }
    }
    feed.check();
    FeedOptions configured = options.copy();
    configured.fromSettings = options;
    return configured;
  }

  /**
   * Sets one of {@link #NAMES} from text. {@code column} (as {@code NAME=HEADER}) and {@code
   * region} add to those already set.
   *
   * @throws InputException if the name is unknown or the value does not suit it
   */
  public FeedOptions with(String option, String value) {
    String name = option.replace('_', '-');
    if (!NAMES.contains(name)) {
      throw new InputException(option + " is not an option; " + Spelling.hint(name, NAMES));
    }
    if (name.equals("column")) {
      int equals = value.indexOf('=');
      if (equals < 1) {
        throw new InputException(
            "column is \"" + value + "\"; it must be NAME=HEADER, such as cases=positives");
      }
      return withGivenColumn(
          columnName(value.substring(0, equals)), value.substring(equals + 1).strip());
    }
    String checked = checked(name, value.strip());
    FeedOptions copy = copy();
    if (name.equals("region")) {
      copy.regions.add(checked);
    } else {
      copy.values.put(name, checked);
    }
    return copy;
  }

  /** A repeated {@code split} adds a column; any other repeat would be dropped unseen. */
  private FeedOptions withGivenColumn(String name, String header) {
    String earlier = givenColumns.contains(name) ? columns.getOrDefault(name, header) : header;
    if (!earlier.equals(header) && !name.equals("split")) {
      throw new InputException(
          "column "
              + name
              + " is given twice, as \""
              + earlier
              + "\" and as \""
              + header
              + "\"; keep one, or join them with +");
    }
    FeedOptions copy = withColumn(name, earlier.equals(header) ? header : earlier + "+" + header);
    copy.givenColumns.add(name);
    return copy;
  }

  private static String columnName(String name) {
    return name.strip().toLowerCase(Locale.ROOT).replace('-', '_');
  }

  /** Reads a field or signal from the column with this header; with an empty header, from none. */
  public FeedOptions withColumn(String name, String header) {
    FeedOptions copy = copy();
    copy.columns.put(columnName(name), header.strip());
    return copy;
  }

  /** Selects these regions in place of any set before, or names the one of a feed without any. */
  public FeedOptions withRegions(List<String> names) {
    FeedOptions copy = copy();
    copy.regions.clear();
    names.forEach(name -> copy.regions.add(checked("region", name.strip())));
    return copy;
  }

  /** Selects these too, where regions are selected, but does not miss them. */
  public FeedOptions withRelatedRegions(Set<String> names) {
    FeedOptions copy = copy();
    copy.relatedRegions = names;
    return copy;
  }

  /** Where several columns could name the regions, prefers one that holds these. */
  public FeedOptions withKnownRegions(Set<String> names) {
    FeedOptions copy = copy();
    copy.knownRegions = names;
    return copy;
  }

  /** Is told each region's name and code, where the feed has a column of each. */
  public FeedOptions withCodesTo(BiConsumer<String, String> sink) {
    FeedOptions copy = copy();
    copy.codes = sink;
    return copy;
  }

  public Set<String> relatedRegions() {
    return relatedRegions;
  }

  public Set<String> knownRegions() {
    return knownRegions;
  }

  public BiConsumer<String, String> codes() {
    return codes;
  }

  /** Names the disease of a feed without such a column, and otherwise selects it. */
  public FeedOptions withDisease(String disease) {
    return with("disease", disease);
  }

  /** Stamps every value that has no day of publication of its own. */
  public FeedOptions withReportedOn(LocalDate day) {
    return with("reported-on", day.toString());
  }

  /** Sets the day after which dates lie in the future; by default, today in UTC. */
  public FeedOptions withToday(LocalDate day) {
    FeedOptions copy = copy();
    copy.today = day;
    return copy;
  }

  /** Also accepts these signals, which the models in use declare. */
  public FeedOptions withExtraSignals(Set<String> signals) {
    FeedOptions copy = copy();
    copy.extraSignals = Set.copyOf(signals);
    return copy;
  }

  /** Refuses a feed that is larger than this once unpacked; by default, 2 GiB. */
  public FeedOptions withMaxBytes(long bytes) {
    FeedOptions copy = copy();
    copy.maxBytes = bytes;
    return copy;
  }

  /** Without what the settings say of the agency's own files. */
  FeedOptions withoutSettings() {
    FeedOptions copy = copy();
    if (fromSettings != null) {
      copy.values.entrySet().removeAll(fromSettings.values.entrySet());
      copy.columns.entrySet().removeAll(fromSettings.columns.entrySet());
      if (regions.equals(fromSettings.regions)) {
        copy.regions.clear();
      }
    }
    return copy;
  }

  /**
   * Whether a flag such as {@code --weeks iso} only restates the settings, which serve many files.
   */
  public boolean isFromSettings(String flag) {
    FeedOptions settings = fromSettings;
    return settings != null
        && (settings.values.keySet().stream()
                .anyMatch(
                    name ->
                        flag.startsWith("--" + name + " ")
                            && settings.text(name).equals(text(name)))
            || settings.columns.entrySet().stream()
                .anyMatch(
                    column -> flag.equals(ReadNotes.flag(column.getKey(), column.getValue()))));
  }

  public FeedOptions withDiseaseUse(DiseaseUse use) {
    FeedOptions copy = copy();
    copy.diseaseUse = use;
    return copy;
  }

  /** For one of several files, where a column that it lacks may be meant for another. */
  public FeedOptions asOneOfSeveral() {
    FeedOptions copy = copy();
    copy.oneOfSeveral = true;
    return copy;
  }

  public DiseaseUse diseaseUse() {
    return diseaseUse;
  }

  public boolean isOneOfSeveral() {
    return oneOfSeveral;
  }

  public Map<String, String> columns() {
    return Collections.unmodifiableMap(columns);
  }

  public List<String> regions() {
    return Collections.unmodifiableList(regions);
  }

  public Set<String> extraSignals() {
    return extraSignals;
  }

  public LocalDate today() {
    return today != null ? today : LocalDate.now(ZoneOffset.UTC);
  }

  public long maxBytes() {
    return maxBytes;
  }

  public boolean skipBadRows() {
    return text("skip-bad-rows").equals("true");
  }

  /** An option's value; empty if it is not set. */
  public String text(String name) {
    return values.getOrDefault(name, "");
  }

  public @Nullable LocalDate date(String name) {
    return text(name).isEmpty() ? null : LocalDate.parse(text(name));
  }

  private static String checked(String name, String value) {
    String given = name + " is \"" + value + "\"; ";
    List<String> choices = CHOICES.get(name);
    if (choices != null) {
      if (!choices.contains(value.toLowerCase(Locale.ROOT))) {
        throw new InputException(given + "the choices are " + String.join(", ", choices));
      }
      return value.toLowerCase(Locale.ROOT);
    }
    String fault = value.isEmpty() && name.equals("region") ? "is empty" : Limits.nameFault(value);
    if (fault != null) {
      throw new InputException(name + " " + fault);
    }
    try {
      if (DATES.contains(name)) {
        return LocalDate.parse(value).toString();
      }
      return name.equals("encoding") ? Charset.forName(value).name() : value;
    } catch (DateTimeParseException e) {
      throw new InputException(given + "it must be a date such as 2024-03-01", e);
    } catch (IllegalArgumentException e) {
      throw new InputException(given + "it must be a name such as UTF-8 or windows-1250", e);
    }
  }

  private FeedOptions copy() {
    FeedOptions copy = new FeedOptions();
    copy.values.putAll(values);
    copy.columns.putAll(columns);
    copy.regions.addAll(regions);
    copy.extraSignals = extraSignals;
    copy.knownRegions = knownRegions;
    copy.relatedRegions = relatedRegions;
    copy.codes = codes;
    copy.today = today;
    copy.givenColumns.addAll(givenColumns);
    copy.diseaseUse = diseaseUse;
    copy.oneOfSeveral = oneOfSeveral;
    copy.maxBytes = maxBytes;
    copy.fromSettings = fromSettings;
    return copy;
  }
}
