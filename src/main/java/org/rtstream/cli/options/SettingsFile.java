package org.rtstream.cli.options;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.io.TextFiles;
import org.rtstream.settings.InputException;
import org.rtstream.tracking.geography.Geography;
import org.rtstream.tracking.geography.GeographyReader;

/**
 * Reads a YAML file into maps, lists and texts. Scalars stay as typed, so that a region named
 * {@code 06} or {@code NO} keeps its name; {@code Section} turns them into numbers.
 */
public final class SettingsFile {
  private final Path file;

  private final Consumer<Path> named;

  private SettingsFile(Path file, Consumer<Path> named) {
    this.file = file;
    this.named = named;
  }

  public static Map<String, Object> read(Path file) {
    return read(file, other -> {});
  }

  /** Tells of each file that this one names, before reading it. */
  static Map<String, Object> read(Path file, Consumer<Path> named) {
    try (YAMLParser parser = new YAMLFactory().createParser(TextFiles.read(file))) {
      JsonToken first = parser.nextToken();
      if (first == null || first == JsonToken.VALUE_NULL) {
        return Map.of();
      }
      if (first != JsonToken.START_OBJECT) {
        throw new InputException(file + " must hold keys and values, such as \"model: renewal\"");
      }
      SettingsFile reader = new SettingsFile(file, named);
      Map<String, Object> tree = reader.map(parser, "");
      if (tree.get("geography") instanceof String other) {
        tree.put("geography", geography(reader.sibling(other)));
      }
      return tree;
    } catch (JsonProcessingException e) {
      throw new InputException(
          file + " is not valid YAML: " + e.getOriginalMessage().replace(" in 'reader',", " at"),
          e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * A delay's daily probabilities from a file: one column from day 0, or a day and its probability.
   */
  static Map<String, Object> probabilities(Path file) {
    List<List<Double>> rows = TextFiles.numbers(file);
    List<Double> weights = new ArrayList<>();
    for (List<Double> row : rows) {
      double day = row.size() == 1 ? weights.size() : row.get(0);
      if (row.size() > 2 || day != Math.rint(day) || day < weights.size() || day > 365) {
        throw new InputException(
            file
                + " must list a day (0 to 365, rising) and its probability on each line, but has "
                + row);
      }
      weights.addAll(Collections.nCopies((int) day - weights.size(), 0.0));
      weights.add(row.get(row.size() - 1));
    }
    return Map.of("probabilities", weights);
  }

  static Geography geography(Path file) {
    return GeographyReader.read(TextFiles.bytes(file), file.toString());
  }

  private Map<String, Object> map(YAMLParser parser, String name) throws IOException {
    Map<String, Object> map = new LinkedHashMap<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      if (map.containsKey(key)) {
        throw fault(parser, "\"" + key + "\" is given twice");
      }
      parser.nextToken();
      Object value = value(parser, name.equals("delays") ? name + "." + key : key);
      if (value != null) {
        map.put(key, value);
      }
    }
    boolean isDelay = name.equals("generation-time") || name.startsWith("delays.");
    return isDelay && map.size() == 1 && map.get("file") instanceof String other
        ? probabilities(sibling(other))
        : map;
  }

  private @Nullable Object value(YAMLParser parser, String name) throws IOException {
    if (parser.isCurrentAlias()) {
      throw fault(
          parser,
          "aliases such as *" + parser.getText() + " are not supported; write the value out");
    }
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      return map(parser, name);
    }
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Object> list = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        Object item = value(parser, "");
        list.add(item == null ? "" : item);
      }
      return list;
    }
    return parser.currentToken() == JsonToken.VALUE_NULL || parser.getText().isEmpty()
        ? null
        : parser.getText();
  }

  private Path sibling(String name) {
    Path other = file.resolveSibling(name);
    named.accept(other);
    return other;
  }

  private InputException fault(JsonParser parser, String cause) {
    return new InputException(
        file + ", line " + parser.currentTokenLocation().getLineNr() + ": " + cause);
  }
}
