package org.rtstream.feed.layout.columns;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.table.Table;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Signal;

/** A table's columns, and the user's mapping of them. */
public final class Fields {
  /** The keys that only wastewater has. */
  public static final List<String> SAMPLE_KEYS = List.of("site", "lab", "target", "below_lod");

  /** What {@code --column} can name, beside the signals. */
  public static final List<String> KEYS =
      Stream.concat(
              Stream.of(
                  "date", "region", "disease", "age", "days", "reported_on", "signal", "split"),
              SAMPLE_KEYS.stream())
          .toList();

  public final Table table;
  public final FeedOptions options;
  public final ReadNotes notes;
  public final List<Field> all = new ArrayList<>();
  private final Map<String, List<Field>> mapped = new HashMap<>();

  public Fields(Table table, List<String> headers, FeedOptions options, ReadNotes notes) {
    this.table = table;
    this.options = options;
    this.notes = notes;
    for (int i = 0; i < headers.size(); i++) {
      all.add(new Field(headers.get(i), table.column(i), table.rows()));
    }
    for (Map.Entry<String, String> entry : options.columns().entrySet()) {
      String name = entry.getKey();
      addAlternatives(entry.getValue());
      List<Field> found = find(entry.getValue());
      if (KEYS.contains(name) && (!found.isEmpty() || entry.getValue().isEmpty())) {
        mapped.put(name, found);
      } else if (KEYS.contains(name)) {
        boolean optional = options.isOneOfSeveral() && SAMPLE_KEYS.contains(name);
        if (!optional && find(name).isEmpty()) {
          throw absent(name, entry.getValue());
        }
        notes.idleFlags.add(ReadNotes.flag(name, entry.getValue()));
      }
      for (Field field : found) {
        field.used = true;
      }
    }
  }

  /** Makes the column {@code A|B}, which holds B where A is empty, if both are there. */
  private void addAlternatives(String header) {
    List<Field> choices = new ArrayList<>();
    String[] parts = header.split("\\|", -1);
    for (int i = 0; parts.length > 1 && i < parts.length; i++) {
      Field choice = one(parts[i].strip());
      if (choice == null) {
        return;
      }
      choices.add(choice);
    }
    if (!choices.isEmpty()) {
      choices.forEach(choice -> choice.used = true);
      all.add(
          new Field(
              header,
              table.firstOf(choices.stream().map(choice -> choice.column).toList()),
              table.rows()));
    }
  }

  /** The column with a header, or those of {@code A+B}; empty unless all are there. */
  public List<Field> find(String header) {
    Field whole = one(header);
    if (whole != null || header.isEmpty()) {
      return whole == null ? List.of() : List.of(whole);
    }
    List<Field> parts = new ArrayList<>();
    for (String part : header.split("\\+", -1)) {
      Field field = one(part.strip());
      if (field == null) {
        return List.of();
      }
      parts.add(field);
    }
    return parts;
  }

  /** Whether it is JSON whose every key is a field of a message. */
  public boolean areMessages() {
    return table.form().startsWith("JSON")
        && all.stream()
            .allMatch(
                field -> KEYS.contains(field.header) || Signal.fieldNames().contains(field.header));
  }

  /** Whether the user has said which columns are this key's, if only that none is. */
  public boolean isMapped(String name) {
    return mapped.containsKey(name);
  }

  /** The columns that the user mapped to a key, or else the one that bears its name. */
  public List<Field> named(String name) {
    List<Field> found = mapped.get(name);
    if (found != null) {
      return found;
    }
    for (Field field : free()) {
      if (field.isNamed(name) && field.kind != Field.Kind.EMPTY) {
        return List.of(field);
      }
    }
    return List.of();
  }

  /** The columns that have no meaning yet. */
  public List<Field> free() {
    List<Field> free = new ArrayList<>();
    for (Field field : all) {
      if (!field.used) {
        free.add(field);
      }
    }
    return free;
  }

  public List<Field> free(Field.Kind kind) {
    List<Field> free = new ArrayList<>();
    for (Field field : free()) {
      if (field.kind == kind) {
        free.add(field);
      }
    }
    return free;
  }

  /** Gives a column its meaning, and says so. */
  public Field use(Field field, String meaning) {
    field.used = true;
    notes.how.add(
        field.isNamed(meaning) ? meaning : meaning + " from " + ReadNotes.quote(field.header));
    return field;
  }

  public InputException absent(String name, String header) {
    return new InputException(
        "it has no column "
            + ReadNotes.quote(header)
            + " to read "
            + name
            + " from; the columns are "
            + ReadNotes.list(all));
  }

  private @Nullable Field one(String header) {
    String key = Vocabulary.key(header);
    Field alike = null;
    for (Field field : all) {
      if (field.header.equals(header)) {
        return field;
      }
      alike =
          alike == null && !key.isEmpty() && field.key.equals(key) && !header.contains("*")
              ? field
              : alike;
    }
    return alike;
  }
}
