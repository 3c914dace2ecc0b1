package org.rtstream.stream.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.Forecast;

/** The records on the public result topics. */
public final class ResultRecords {
  public static final Json.Layout ESTIMATE = new Json.Layout(Estimate.COLUMNS, Estimate::numeric);
  public static final Json.Layout ALERT = new Json.Layout(Alert.COLUMNS, Alert::numeric);
  public static final Json.Layout FORECAST = new Json.Layout(Forecast.COLUMNS, Forecast::numeric);

  private static final Json.Layout FORECAST_HEAD =
      new Json.Layout(
          List.of("region", "disease", "as_of", "model", "method", "settings_id"),
          Forecast::numeric);
  private static final Json.Layout FORECAST_ROW =
      new Json.Layout(
          Forecast.COLUMNS.stream()
              .filter(column -> !FORECAST_HEAD.columns().contains(column))
              .toList(),
          Forecast::numeric);

  private ResultRecords() {}

  public static byte[] estimate(Estimate estimate) {
    return ESTIMATE.object(estimate.cells()).getBytes(UTF_8);
  }

  public static byte[] alert(Alert alert) {
    return ALERT.object(alert.cells()).getBytes(UTF_8);
  }

  /** One record for a whole forecast: what its rows share, and then the rest of each. */
  public static byte @Nullable [] forecast(List<Forecast> rows) {
    if (rows.isEmpty()) {
      return null;
    }
    String head = part(FORECAST_HEAD, rows.get(0));
    return rows.stream()
        .map(row -> part(FORECAST_ROW, row))
        .collect(
            Collectors.joining(",", head.substring(0, head.length() - 1) + ",\"rows\":[", "]}"))
        .getBytes(UTF_8);
  }

  /** The cells of each row in a record that {@link #forecast} wrote. */
  public static List<List<String>> forecastRows(byte[] record) {
    List<List<String>> rows = new ArrayList<>();
    Map<String, String> fields = new HashMap<>();
    try (JsonParser json = Json.MAPPER.getFactory().createParser(record)) {
      while (json.nextToken() != null) {
        if (json.currentToken().isScalarValue()) {
          fields.put(json.currentName(), json.hasToken(JsonToken.VALUE_NULL) ? "" : json.getText());
        } else if (json.hasToken(JsonToken.END_OBJECT) && json.getParsingContext().inArray()) {
          rows.add(
              Forecast.COLUMNS.stream().map(column -> fields.getOrDefault(column, "")).toList());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return rows;
  }

  private static String part(Json.Layout layout, Forecast row) {
    List<String> cells = row.cells();
    List<String> chosen = new ArrayList<>();
    layout.columns().forEach(column -> chosen.add(cells.get(Forecast.COLUMNS.indexOf(column))));
    return layout.object(chosen);
  }
}
