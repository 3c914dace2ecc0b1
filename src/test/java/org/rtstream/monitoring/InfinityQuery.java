package org.rtstream.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.rtstream.testing.Api;

/**
 * Runs a query as Grafana's Infinity data source would. It knows as much of that as the dashboards
 * use, and fails on anything else.
 */
record InfinityQuery(JsonNode target, UnaryOperator<String> variables) {
  private static final String ROW_IF_EMPTY =
      "$count($) > 0 ? $ : [{'region': '', 'disease': '', 'name': '', 'age': ''}]";
  private static final Pattern COMPARISON = Pattern.compile("(\\w+) (==|!=) '([^']*)'");

  /** The rows that pass the filter, by field name. There are some, and no field is all empty. */
  List<Map<String, JsonNode>> run(Api api) {
    assertThat(List.of("type", "source", "parser", "format"))
        .map(key -> target.path(key).asText())
        .containsExactly("json", "url", "backend", "table");
    // Infinity gives an empty array no fields, which a variable's query must have.
    assertThat(target.path("root_selector").asText())
        .isEqualTo(target.path("refId").asText().equals("variable") ? ROW_IF_EMPTY : "");
    String url =
        target
            .at("/url_options/params")
            .valueStream()
            .map(p -> p.path("key").asText() + "=" + Api.encode(text(p.path("value"))))
            .collect(Collectors.joining("&", target.path("url").asText() + "?", ""));
    HttpResponse<String> answer = api.get(url);
    assertThat(answer.statusCode()).as("%s: %s", url, answer.body()).isEqualTo(200);
    List<Map<String, JsonNode>> rows = new ArrayList<>();
    for (JsonNode object : Api.json(answer.body())) {
      Map<String, JsonNode> row = new LinkedHashMap<>();
      for (JsonNode column : target.path("columns")) {
        JsonNode value = object.path(column.path("selector").asText());
        assertThat(fits(value, column)).as("%s in %s from %s", column, object, url).isTrue();
        row.put(column.path("text").asText(), value);
      }
      if (passes(row)) {
        rows.add(row);
      }
    }
    assertThat(rows).as("rows of %s", url).isNotEmpty();
    for (String field : rows.get(0).keySet()) {
      assertThat(rows).as("%s from %s", field, url).anyMatch(row -> !row.get(field).isNull());
    }
    return rows;
  }

  private static boolean fits(JsonNode value, JsonNode column) {
    return switch (column.path("type").asText()) {
      case "number" -> value.isNumber() || value.isNull();
      case "string" -> value.isTextual();
      case "timestamp" ->
          column.path("timestampFormat").asText().equals("2006-01-02")
              && value.asText().matches("\\d{4}-\\d\\d-\\d\\d");
      default -> false;
    };
  }

  private boolean passes(Map<String, JsonNode> row) {
    if (!target.has("filterExpression")) {
      return true;
    }
    boolean passes = true;
    for (String term : text(target.path("filterExpression")).split(" && ")) {
      Matcher comparison = COMPARISON.matcher(term);
      assertThat(comparison.matches()).as(term).isTrue();
      assertThat(row).containsKey(comparison.group(1));
      boolean equal = row.get(comparison.group(1)).asText().equals(comparison.group(3));
      passes &= equal == comparison.group(2).equals("==");
    }
    return passes;
  }

  private String text(JsonNode template) {
    return variables.apply(template.asText());
  }
}
