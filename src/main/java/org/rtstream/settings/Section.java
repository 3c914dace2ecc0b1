package org.rtstream.settings;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One level of a settings tree of maps, lists, strings and numbers.
 *
 * <p>A getter never throws: it notes the fault and returns the fallback, so that {@link #check()}
 * reports all faults together. A key that no getter asked for is unknown. So read every key once,
 * whether or not it applies, and compute with the values only after {@code check}.
 */
public final class Section {
  private final String path;
  private final Map<String, Object> values = new LinkedHashMap<>();
  private final Set<String> asked = new HashSet<>();
  private final Map<String, Section> children = new LinkedHashMap<>();
  private final Map<String, String> read = new TreeMap<>();
  private final Set<String> faults;

  private Section(String path, Map<?, ?> tree, Set<String> faults) {
    this.path = path;
    this.faults = faults;
    tree.forEach(
        (key, value) -> {
          if (value != null) {
            values.put(String.valueOf(key), value);
          }
        });
  }

  public static Section of(Map<?, ?> tree) {
    return of("", tree);
  }

  /** Opens a tree whose faults are named as lying under {@code path}, such as {@code feed}. */
  public static Section of(String path, Map<?, ?> tree) {
    return new Section(path.isEmpty() ? "" : path + ".", tree, new LinkedHashSet<>());
  }

  public boolean has(String key) {
    return raw(key) != null;
  }

  /** The keys that were given, in order, for a section whose keys the user chooses. */
  public List<String> keys() {
    return List.copyOf(values.keySet());
  }

  /** The value as given, for a setting with several forms. It is no part of the fingerprint. */
  public @Nullable Object raw(String key) {
    asked.add(key);
    return values.get(key);
  }

  /** The map under a key; empty if absent. */
  public Section section(String key) {
    return child(key, raw(key));
  }

  /** The list of maps under a key; empty if absent. */
  public List<Section> sections(String key) {
    List<Section> sections = new ArrayList<>();
    for (Object item : items(raw(key))) {
      sections.add(child(key + "[" + (sections.size() + 1) + "]", item));
    }
    return sections;
  }

  public double number(String key, double fallback, Range range) {
    Object value = raw(key);
    return note(key, value == null ? fallback : toNumber(key, value, fallback, range));
  }

  public int integer(String key, int fallback, int min, int max) {
    double value = number(key, fallback, Range.between(min, max));
    if (value != Math.rint(value)) {
      reject(key, "is " + value + "; it must be a whole number");
    }
    return (int) value;
  }

  /** A list of numbers, also as one number or as text with commas. */
  public double[] numbers(String key, double[] fallback, Range range) {
    Object value = raw(key);
    double[] numbers = value == null ? fallback : toNumbers(key, value, range);
    note(key, Arrays.toString(numbers));
    return numbers;
  }

  /** A list of lists of numbers; empty if absent. The caller checks the shape. */
  public double[][] matrix(String key, Range range) {
    double[][] rows =
        items(raw(key)).stream().map(row -> toNumbers(key, row, range)).toArray(double[][]::new);
    note(key, Arrays.deepToString(rows));
    return rows;
  }

  public boolean flag(String key, boolean fallback) {
    return choice(key, String.valueOf(fallback), List.of("true", "false")).equals("true");
  }

  public String text(String key, String fallback) {
    Object value = raw(key);
    if (value instanceof Map || value instanceof List) {
      reject(key, "must be a single value");
      return fallback;
    }
    return note(key, value == null ? fallback : value.toString());
  }

  /** A list of texts, or one text; empty if absent. */
  public List<String> texts(String key) {
    return note(key, items(raw(key)).stream().map(String::valueOf).toList());
  }

  /** One of the lower-case {@code choices}, given in any case. */
  public String choice(String key, String fallback, Collection<String> choices) {
    String given = text(key, fallback);
    String value = given.toLowerCase(Locale.ROOT);
    if (!given.equals(fallback) && !choices.contains(value)) {
      reject(key, "is \"" + given + "\"; " + Spelling.hint(given, choices));
      return fallback;
    }
    return note(key, value);
  }

  /** A constant, spelled in lower case with hyphens. */
  public <E extends Enum<E>> E choice(String key, E fallback) {
    Map<String, E> choices = new LinkedHashMap<>();
    for (E constant : fallback.getDeclaringClass().getEnumConstants()) {
      choices.put(label(constant), constant);
    }
    return choices.getOrDefault(choice(key, label(fallback), choices.keySet()), fallback);
  }

  public @Nullable LocalDate date(String key) {
    String text = text(key, "");
    try {
      return text.isEmpty() ? null : LocalDate.parse(text);
    } catch (DateTimeParseException e) {
      reject(key, "is \"" + text + "\"; it must be a date such as 2024-03-01");
      return null;
    }
  }

  /** Notes a fault; {@code complaint} continues the sentence that the key's full name begins. */
  public void reject(String key, String complaint) {
    faults.add(path + key + " " + complaint);
  }

  /** Throws with every fault in the tree, and every unknown key from here down. */
  public void check() {
    findUnknownKeys();
    if (!faults.isEmpty()) {
      throw new InputException(String.join("\n", faults));
    }
  }

  /** Every value read from here down, defaults included, in a canonical form. */
  public String fingerprint() {
    Map<String, String> all = new TreeMap<>(read);
    children.forEach((key, child) -> all.put(key, child.fingerprint()));
    return all.toString();
  }

  /** The same for some keys only. */
  public String fingerprint(List<String> keys) {
    StringBuilder text = new StringBuilder();
    for (String key : keys) {
      Section child = children.get(key);
      text.append(child == null ? read.get(key) : child.fingerprint()).append(';');
    }
    return text.toString();
  }

  /** Reads a key's short form as if its long form had been given, so that faults name the part. */
  public Section derived(String key, Map<String, ?> longForm) {
    return new Section(path + key + ".", longForm, faults);
  }

  private static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private <T> T note(String key, T value) {
    read.put(key, String.valueOf(value));
    return value;
  }

  private Section child(String key, @Nullable Object value) {
    if (value != null && !(value instanceof Map)) {
      reject(key, "is " + value + "; it must hold keys and values");
    }
    Map<?, ?> tree = value instanceof Map<?, ?> map ? map : Map.of();
    return children.computeIfAbsent(key, k -> new Section(path + k + ".", tree, faults));
  }

  private static List<?> items(@Nullable Object value) {
    if (value == null) {
      return List.of();
    }
    return value instanceof List<?> list ? list : List.of(value);
  }

  private double[] toNumbers(String key, Object value, Range range) {
    List<?> items = value instanceof String text ? List.of(text.split(",", -1)) : items(value);
    return items.stream().mapToDouble(item -> toNumber(key, item, 1, range)).toArray();
  }

  private double toNumber(String key, @Nullable Object value, double fallback, Range range) {
    try {
      double number = Double.parseDouble(String.valueOf(value));
      if (range.holds(number)) {
        return number;
      }
      reject(key, "is " + value + "; it must be " + range.rule());
    } catch (NumberFormatException e) {
      reject(key, "is \"" + value + "\"; it must be a number");
    }
    return fallback;
  }

  private void findUnknownKeys() {
    for (String key : values.keySet()) {
      if (!asked.contains(key)) {
        reject(key, "is not a setting; " + Spelling.hint(key, asked));
      }
    }
    children.values().forEach(Section::findUnknownKeys);
  }
}
