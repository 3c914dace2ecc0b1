package org.rtstream.web.page;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.Forecast;
import org.rtstream.tracking.estimation.Study;

/**
 * What the view draws of one series, as JSON. Whatever runs over dates is a track: its first day,
 * counted from 1970, and an array for each column with an entry for every day, null where there is
 * none. Rows are printed cells, in the order of their type's {@code COLUMNS}.
 */
final class Sheet {
  private static final List<String> QUANTILES = List.of("q025", "q25", "q50", "q75", "q975");
  private static final List<ToDoubleFunction<Study.Band>> OF_BAND =
      List.of(
          Study.Band::q025, Study.Band::q25, Study.Band::q50, Study.Band::q75, Study.Band::q975);
  private static final MathContext FIGURES = new MathContext(4);

  private final ObjectNode root = JsonNodeFactory.instance.objectNode();

  /** A row as the API would give it. */
  static ObjectNode object(List<String> columns, Predicate<String> numeric, List<String> cells) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    for (int i = 0; i < columns.size(); i++) {
      if (numeric.test(columns.get(i))) {
        object.put(columns.get(i), number(cells.get(i)));
      } else {
        object.put(columns.get(i), cells.get(i));
      }
    }
    return object;
  }

  Sheet text(String name, String text) {
    root.put(name, text);
    return this;
  }

  Sheet lines(String name, List<String> lines) {
    lines.forEach(root.withArrayProperty(name)::add);
    return this;
  }

  /** A track for each method, in the order in which they come. */
  Sheet estimates(List<List<String>> rows) {
    tracks("estimates", Estimate.COLUMNS, rows, List.of("method"), List.of("p_above_1"));
    return this;
  }

  Sheet forecasts(List<List<String>> rows) {
    tracks("forecasts", Forecast.COLUMNS, rows, List.of("signal", "scenario"), List.of());
    return this;
  }

  Sheet alerts(List<List<String>> rows) {
    ArrayNode alerts = root.putArray("alerts");
    rows.forEach(row -> alerts.add(object(Alert.COLUMNS, Alert::numeric, row)));
    return this;
  }

  /** The fit, the compartments, the parameters, the diagnostic curves and the notes. */
  Sheet details(Study study) {
    ArrayNode states = root.putArray("states");
    groups(study.states(), state -> List.of(state.name(), state.age()))
        .forEach(group -> state(states.addObject(), group));
    ArrayNode parameters = root.putArray("parameters");
    for (List<Study.Parameter> stages : groups(study.parameters(), Study.Parameter::name)) {
      ObjectNode parameter = parameters.addObject().put("name", stages.get(0).name());
      for (Study.Parameter stage : stages) {
        ObjectNode band = parameter.putObject(stage.stage());
        for (int q = 0; q < QUANTILES.size(); q++) {
          band.put(QUANTILES.get(q), rounded(OF_BAND.get(q).applyAsDouble(stage.value())));
        }
      }
    }
    ArrayNode curves = root.putArray("curves");
    study.curves().forEach(curve -> curve(curves.addObject(), curve));
    return lines("notes", study.notes());
  }

  String json() {
    return root.toString();
  }

  private void tracks(
      String name,
      List<String> columns,
      List<List<String>> rows,
      List<String> keys,
      List<String> extras) {
    ArrayNode tracks = root.putArray(name);
    int date = columns.indexOf("date");
    List<Integer> keyColumns = keys.stream().map(columns::indexOf).toList();
    for (List<List<String>> group : groups(rows, r -> keyColumns.stream().map(r::get).toList())) {
      var track = new Track<>(tracks.addObject(), group, row -> LocalDate.parse(row.get(date)));
      keys.forEach(key -> track.node.put(key, group.get(0).get(columns.indexOf(key))));
      for (List<String> numbers : List.of(QUANTILES, extras)) {
        for (String column : numbers) {
          int index = columns.indexOf(column);
          track.column(column, row -> number(row.get(index)));
        }
      }
    }
  }

  private static void state(ObjectNode node, List<Study.State> days) {
    node.put("name", days.get(0).name()).put("age", days.get(0).age());
    Track<Study.State> track = new Track<>(node, days, Study.State::date);
    for (int q = 0; q < QUANTILES.size(); q++) {
      ToDoubleFunction<Study.Band> quantile = OF_BAND.get(q);
      track.column(QUANTILES.get(q), day -> rounded(quantile.applyAsDouble(day.value())));
    }
    if (days.stream().anyMatch(day -> !Double.isNaN(day.observed()))) {
      track.column("observed", day -> rounded(day.observed()));
    }
    ObjectNode flags = node.putObject("flags");
    days.stream()
        .filter(day -> !day.flag().isEmpty())
        .forEach(day -> flags.put(String.valueOf(day.date().toEpochDay()), day.flag()));
  }

  private static void curve(ObjectNode node, Study.Curve curve) {
    node.put("chart", curve.chart())
        .put("axisX", curve.axisX())
        .put("axisY", curve.axisY())
        .put("label", curve.label());
    ArrayNode x = node.putArray("x");
    ArrayNode y = node.putArray("y");
    for (int i = 0; i < curve.x().length; i++) {
      x.add(curve.x()[i]);
      y.add(rounded(curve.y()[i]));
    }
  }

  private static <T> Collection<List<T>> groups(List<T> rows, Function<T, Object> key) {
    return rows.stream().collect(groupingBy(key, LinkedHashMap::new, toList())).values();
  }

  private static @Nullable BigDecimal number(String cell) {
    return cell.isEmpty() ? null : new BigDecimal(cell);
  }

  /** Four figures, or the whole number: all that a chart can show, and a much smaller report. */
  private static @Nullable BigDecimal rounded(double value) {
    if (!Double.isFinite(value)) {
      return null;
    }
    return Math.abs(value) >= 1000 && Math.abs(value) < 1e15
        ? BigDecimal.valueOf(Math.round(value))
        : new BigDecimal(value, FIGURES);
  }

  /** Lays rows out by day. */
  private static final class Track<T> {
    private final ObjectNode node;
    private final List<T> rows;
    private final int[] offsets;
    private final int length;

    Track(ObjectNode node, List<T> rows, Function<T, LocalDate> date) {
      this.node = node;
      this.rows = rows;
      offsets = rows.stream().mapToInt(row -> (int) date.apply(row).toEpochDay()).toArray();
      var days = Arrays.stream(offsets).summaryStatistics();
      Arrays.setAll(offsets, i -> offsets[i] - days.getMin());
      length = days.getMax() - days.getMin() + 1;
      node.put("first", days.getMin());
    }

    void column(String name, Function<T, @Nullable BigDecimal> value) {
      @Nullable BigDecimal[] values = new BigDecimal[length];
      for (int i = 0; i < offsets.length; i++) {
        values[offsets[i]] = value.apply(rows.get(i));
      }
      ArrayNode array = node.putArray(name);
      for (BigDecimal entry : values) {
        array.add(entry);
      }
    }
  }
}
