package org.rtstream.tracking.geography;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.Limits;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Labels;
import org.rtstream.feed.table.Table;
import org.rtstream.feed.table.Tables;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Spelling;

/** Reads a geography from GeoJSON, or from a table in any form that a feed may have. */
public final class GeographyReader {
  private static final List<String> FIELDS =
      List.of("region", "name", "parent", "population", "holidays");
  private static final Set<String> AREAS = Set.of("Polygon", "MultiPolygon");

  private GeographyReader() {}

  /**
   * Reads a whole file.
   *
   * @param source begins each message
   * @throws InputException naming the line or feature, and the cause
   */
  public static Geography read(byte[] bytes, String source) {
    try {
      // Without its zero bytes, the ASCII in UTF-16 reads like that of any other encoding.
      String text = new String(bytes, StandardCharsets.ISO_8859_1).replace("\0", "");
      boolean geoJson = text.contains("\"FeatureCollection\"") || text.contains("\"Topology\"");
      List<Region> regions = geoJson ? features(bytes) : rows(bytes);
      if (regions.isEmpty()) {
        throw new InputException("it lists no regions");
      }
      // R writes NA for no parent, but a region may have that name too.
      Set<String> ids = regions.stream().map(Region::id).collect(Collectors.toSet());
      regions.replaceAll(
          r ->
              r.parent() != null && Vocabulary.isMissing(r.parent()) && !ids.contains(r.parent())
                  ? new Region(r.id(), r.name(), null, r.population(), r.holidays(), r.shape())
                  : r);
      return new Geography(regions);
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : " on line " + e.getLocation().getLineNr();
      throw new InputException(
          source + ": it is not valid JSON" + line + ": " + e.getOriginalMessage(), e);
    } catch (IOException | InputException e) {
      throw new InputException(source + ": " + e.getMessage(), e);
    }
  }

  private static List<Region> rows(byte[] bytes) throws IOException {
    for (Table table : Tables.read(new ByteArrayInputStream(bytes), FeedOptions.defaults())) {
      if (!table.broken().isEmpty()) {
        var first = table.broken().get(0);
        throw new InputException("line " + first.line() + ": " + first.reason());
      }
      List<String> header = table.keys().stream().map(GeographyReader::field).toList();
      List<Region> regions = new ArrayList<>();
      for (int row = 0; row < table.rows(); row++) {
        List<String> cells = table.cells(row);
        if (!header.contains("region")) {
          header = cells.stream().map(GeographyReader::field).toList();
        } else if (!cells.get(0).matches("(#|```).*")
            && !cells.stream().map(GeographyReader::field).toList().equals(header)) {
          regions.add(
              region("line " + table.line(row), byField(header, cells, table.line(row)), null));
        }
      }
      if (header.contains("region")) {
        refuseMisspelled(header);
        return regions;
      }
    }
    throw new InputException(
        "it needs a column \"region\", beside any of " + FIELDS.subList(1, FIELDS.size()));
  }

  private static Map<String, String> byField(List<String> header, List<String> cells, int line) {
    Map<String, String> values = new HashMap<>();
    int named = header.size();
    while (header.get(named - 1).isEmpty()) {
      named--;
    }
    for (int i = 0; i < cells.size(); i++) {
      if (i < named) {
        values.put(header.get(i), cells.get(i));
      } else if (!cells.get(i).isBlank()) {
        throw new InputException(
            "line "
                + line
                + " has more cells than the header; put quotes around a cell with commas");
      }
    }
    return values;
  }

  /** Other columns are passed over, so a slip in a header would lose a column in silence. */
  private static void refuseMisspelled(List<String> header) {
    List<String> absent = FIELDS.stream().filter(field -> !header.contains(field)).toList();
    for (String given : header) {
      String hint = Spelling.hint(given, absent);
      if (FIELDS.contains(given) && header.indexOf(given) != header.lastIndexOf(given)) {
        throw new InputException("it has the column \"" + given + "\" twice");
      } else if (!FIELDS.contains(given) && given.length() > 4 && hint.endsWith("?")) {
        throw new InputException("it has a column \"" + given + "\"; " + hint);
      }
    }
  }

  private static List<Region> features(byte[] bytes) throws IOException {
    JsonNode root = new ObjectMapper().readTree(bytes);
    if (!root.path("features").isArray()) {
      throw new InputException("it is no GeoJSON FeatureCollection; convert TopoJSON first");
    }
    List<Region> regions = new ArrayList<>();
    for (JsonNode feature : root.path("features")) {
      Map<String, String> values = new HashMap<>(Map.of("region", text(feature.path("id"))));
      feature
          .path("properties")
          .properties()
          .forEach(p -> values.put(field(p.getKey()), text(p.getValue())));
      String place = "feature " + (regions.size() + 1);
      JsonNode geometry = feature.path("geometry");
      boolean area = AREAS.contains(geometry.path("type").asText());
      if (area
          && !isRings(
              geometry.path("coordinates"),
              geometry.path("type").asText().equals("Polygon") ? 3 : 4)) {
        throw new InputException(place + ": its coordinates are not those of its type");
      }
      regions.add(region(place, values, area ? geometry.toString() : null));
    }
    return regions;
  }

  /** Whether lists nest so deep, with a pair of numbers in each of the innermost. */
  private static boolean isRings(JsonNode node, int depth) {
    return depth == 1
        ? node.path(0).isNumber() && node.path(1).isNumber()
        : node.isArray() && node.valueStream().allMatch(item -> isRings(item, depth - 1));
  }

  private static String text(JsonNode value) {
    if (value.isArray()) {
      return String.join(" ", value.valueStream().map(JsonNode::asText).toList());
    }
    return value.isFloatingPointNumber() ? "" + Math.round(value.asDouble()) : value.asText("");
  }

  private static Region region(String place, Map<String, String> values, @Nullable String shape) {
    String id = Labels.tidy(values.getOrDefault("region", ""));
    String name = Labels.tidy(values.getOrDefault("name", ""));
    String parent = Labels.tidy(values.getOrDefault("parent", ""));
    String holidays = values.getOrDefault("holidays", "");
    String fault = id.isEmpty() ? "is empty" : Limits.nameFault(id);
    if (fault != null) {
      throw new InputException(place + ": the region " + fault);
    }
    String where = place + " (" + id + "): ";
    fault = Limits.nameFault(parent);
    if (fault != null) {
      throw new InputException(where + "the parent " + fault);
    }
    List<String> days;
    try {
      days = Vocabulary.isMissing(holidays) ? List.of() : new Holidays(List.of(holidays)).entries();
    } catch (InputException e) {
      throw new InputException(where + "holidays " + e.getMessage(), e);
    }
    return new Region(
        id,
        name.isEmpty() ? id : name,
        parent.isEmpty() ? null : parent,
        population(where, values.getOrDefault("population", "").strip()),
        days,
        shape);
  }

  /** People come whole, so a mark before three digits is one of thousands. */
  private static double population(String where, String text) {
    if (Vocabulary.isMissing(text)) {
      return Double.NaN;
    }
    char first = text.matches(".*\\d\\.\\d{3}(,\\d*)?") ? ',' : '.';
    double people = NumberText.parse(text, first);
    people = Double.isNaN(people) ? NumberText.parse(text, first == '.' ? ',' : '.') : people;
    if (!(people >= 1 && people <= Limits.MAX_COUNT)) {
      throw new InputException(
          where + "the population is \"" + text + "\"; it must be a number of people, or empty");
    }
    return Math.rint(people);
  }

  private static String field(String header) {
    return Labels.tidy(header).toLowerCase(Locale.ROOT);
  }
}
