package org.rtstream.feed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.rtstream.settings.InputException;

/** Reads a feed into observations. */
public final class FeedReader {
  private FeedReader() {}

  /**
   * Passes on the observations of every good row, and lists the bad rows in the report.
   *
   * @throws InputException if the feed as a whole is unreadable or ambiguous
   */
  public static ReadReport read(
      InputStream in, String sourceName, FeedOptions options, Consumer<Observation> sink) {
    List<ReadReport.Rejection> rejected = new ArrayList<>();
    long accepted = 0;
    long passed = 0;
    long line = 1;
    for (Map<String, String> row : rows(in, sourceName)) {
      line++;
      try {
        List<Observation> observations = observations(row, options);
        observations.forEach(sink);
        passed += observations.size();
        accepted++;
      } catch (DateTimeParseException | NumberFormatException e) {
        rejected.add(new ReadReport.Rejection(line, String.valueOf(e.getMessage())));
      }
    }
    if (accepted + rejected.size() == 0) {
      throw new InputException(sourceName + ": there are no rows");
    }
    return new ReadReport(List.of(), List.of(), accepted, passed, rejected.size(), rejected);
  }

  private static List<Observation> observations(Map<String, String> given, FeedOptions options) {
    Map<String, String> row = new HashMap<>(given);
    options.columns().forEach((name, header) -> row.remove(header));
    options.columns().forEach((name, header) -> row.put(name, given.getOrDefault(header, "")));
    List<String> regions = options.regions();
    SeriesKey series =
        new SeriesKey(
            row.getOrDefault("region", regions.isEmpty() ? Limits.DEFAULT_REGION : regions.get(0)),
            row.getOrDefault("disease", options.text("disease")));
    LocalDate date = LocalDate.parse(row.getOrDefault("date", ""));
    LocalDate from = options.date("from");
    LocalDate to = options.date("to");
    List<Observation> observations = new ArrayList<>();
    if ((!regions.isEmpty() && !regions.contains(series.region()))
        || (from != null && date.isBefore(from))
        || (to != null && date.isAfter(to))) {
      return observations;
    }
    String reported = row.getOrDefault("reported_on", options.text("reported-on"));
    String days = row.getOrDefault("days", "");
    row.forEach(
        (name, cell) -> {
          if (!cell.isEmpty()
              && (Limits.SIGNALS.contains(name) || options.extraSignals().contains(name))) {
            observations.add(
                new Observation(
                    series,
                    row.getOrDefault("age", Observation.ALL_AGES),
                    date,
                    name,
                    cell.equals("null") ? Double.NaN : Double.parseDouble(cell),
                    days.isEmpty() ? 0 : Integer.parseInt(days),
                    reported.isEmpty() ? null : LocalDate.parse(reported)));
          }
        });
    return observations;
  }

  private static List<Map<String, String>> rows(InputStream in, String sourceName) {
    try {
      String text = new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
      List<Map<String, String>> rows = new ArrayList<>();
      if (text.startsWith("[") || text.startsWith("{")) {
        for (JsonNode node :
            new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(text).readAll()) {
          Map<String, String> row = new HashMap<>();
          node.properties().forEach(field -> row.put(field.getKey(), field.getValue().asText()));
          rows.add(row);
        }
      } else {
        CsvReader.builder().ofNamedCsvRecord(text).forEach(row -> rows.add(row.getFieldsAsMap()));
      }
      return rows;
    } catch (IOException e) {
      throw new InputException(sourceName + ": " + e.getMessage(), e);
    }
  }
}
