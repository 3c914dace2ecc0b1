package org.rtstream.web.page;

import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A chart's line and a table's column in one form, so that they can be compared. */
final class Lines {
  /** A band's lines, in the order in which a chart holds them. */
  static final List<String> QUANTILES = List.of("q025", "q25", "q50", "q75", "q975");

  private Lines() {}

  /** Of {@link Browser#chart}; the first line is 1. */
  static Map<LocalDate, Double> drawn(JsonNode chart, int line) {
    return IntStream.range(0, chart.get(0).size())
        .filter(i -> chart.path(line).path(i).isNumber())
        .boxed()
        .collect(
            toMap(
                i -> LocalDate.ofEpochDay(chart.get(0).get(i).asLong()),
                i -> chart.get(line).get(i).asDouble()));
  }

  static Map<LocalDate, Double> column(List<Map<String, String>> rows, String name) {
    return rows.stream()
        .filter(row -> !row.get(name).isEmpty())
        .collect(
            toMap(row -> LocalDate.parse(row.get("date")), row -> Double.valueOf(row.get(name))));
  }
}
