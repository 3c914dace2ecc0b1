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
import org.jspecify.annotations.Nullable;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.Forecast;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.forecasts.TrackRecord;
import org.rtstream.tracking.forecasts.WeeklySeries;
import org.rtstream.tracking.forecasts.Weeks;

/**
 * What the view draws of one series, as JSON. Whatever runs over dates is a track: its first day,
 * counted from 1970, and an array for each column with an entry for every day, null where there is
 * none. Rows are printed cells, in the order of their type's {@code COLUMNS}.
 */
final class Sheet {
  private static final List<String> QUANTILES = List.of("q025", "q25", "q50", "q75", "q975");
  private static final int GLANCE_WEEKS = 12;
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

  /** The last weeks of a series, for its line in the table; empty if it has none. */
  static ObjectNode glance(@Nullable WeeklySeries weekly) {
    return weeks(weekly, GLANCE_WEEKS);
  }

  static ObjectNode scores(List<TrackRecord.Outcome> outcomes) {
    TrackRecord.Scores scores = TrackRecord.Scores.of(outcomes);
    return JsonNodeFactory.instance
        .objectNode()
        .put("forecasts", scores.forecasts())
        .put("wis", rounded(scores.wis()))
        .put("relative_wis", rounded(scores.relativeWis()))
        .put("cover50", rounded(scores.cover50()))
        .put("cover95", rounded(scores.cover95()));
  }

  Sheet weekly(@Nullable WeeklySeries weekly) {
    root.set("weekly", weeks(weekly, Integer.MAX_VALUE));
    return this;
  }

  /** For each signal its scores, and a track for each horizon. */
  Sheet trackRecord(TrackRecord record) {
    ArrayNode signals = root.putArray("record");
    for (List<TrackRecord.Outcome> all : groups(record.outcomes(), TrackRecord.Outcome::signal)) {
      ObjectNode signal =
          scores(all)
              .put("signal", all.get(0).signal())
              .put("summed", Weeks.isSummed(all.get(0).signal()));
      signals.add(signal);
      for (List<TrackRecord.Outcome> group : groups(all, TrackRecord.Outcome::horizon)) {
        ObjectNode node = scores(group).put("horizon", group.get(0).horizon());
        signal.withArrayProperty("horizons").add(node);
        new Track<>(node, group, TrackRecord.Outcome::end)
            .quantiles(
                one -> new double[] {one.q025(), one.q25(), one.q50(), one.q75(), one.q975()})
            .column("observed", one -> rounded(one.observed()));
      }
    }
    return this;
  }

  /**
   * The fit, the compartments, the parameters, the diagnostic curves, the notes and the weeks to
   * come.
   */
  Sheet details(Study study, List<Forecast> weeks) {
    ArrayNode ahead = root.putArray("weeks");
    for (List<Forecast> group : groups(weeks, week -> List.of(week.signal(), week.scenario()))) {
      Forecast first = group.get(0);
      ObjectNode node =
          ahead
              .addObject()
              .put("signal", first.signal())
              .put("scenario", first.scenario())
              .put("summed", Weeks.isSummed(first.signal()));
      new Track<>(node, group, Forecast::date)
          .quantiles(one -> new double[] {one.q025(), one.q25(), one.q50(), one.q75(), one.q975()});
    }
    ArrayNode states = root.putArray("states");
    groups(study.states(), state -> List.of(state.name(), state.age()))
        .forEach(group -> state(states.addObject(), group, study));
    ArrayNode parameters = root.putArray("parameters");
    for (List<Study.Parameter> stages : groups(study.parameters(), Study.Parameter::name)) {
      ObjectNode parameter = parameters.addObject().put("name", stages.get(0).name());
      for (Study.Parameter stage : stages) {
        ObjectNode band = parameter.putObject(stage.stage());
        for (int q = 0; q < QUANTILES.size(); q++) {
          band.put(QUANTILES.get(q), rounded(quantiles(stage.value())[q]));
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

  private static ObjectNode weeks(@Nullable WeeklySeries weekly, int most) {
    ObjectNode node = JsonNodeFactory.instance.objectNode();
    if (weekly != null) {
      node.put("signal", weekly.signal())
          .put("summed", Weeks.isSummed(weekly.signal()))
          .put("people", Signal.isCount(weekly.signal()))
          .put("end", weekly.end().toEpochDay())
          .put("estimated", weekly.estimated());
      ArrayNode values = node.putArray("values");
      Arrays.stream(weekly.values())
          .skip(Math.max(0, weekly.values().length - most))
          .forEach(value -> values.add(rounded(value)));
    }
    return node;
  }

  private static void state(ObjectNode node, List<Study.State> days, Study study) {
    String name = days.get(0).name();
    String age = days.get(0).age();
    node.put("name", name).put("age", age).put("summed", Weeks.isSummed(name));
    Track<Study.State> track = new Track<>(node, days, Study.State::date);
    track.quantiles(day -> quantiles(day.value()));
    if (days.stream().anyMatch(day -> !Double.isNaN(day.observed()))) {
      track.column("observed", day -> rounded(day.observed()));
      track.column(
          "span", day -> BigDecimal.valueOf(Weeks.span(study.outlook(), name, age, day.date())));
    }
    ObjectNode flags = node.putObject("flags");
    days.stream()
        .filter(day -> !day.flag().isEmpty())
        .forEach(day -> flags.put(String.valueOf(day.date().toEpochDay()), day.flag()));
  }

  private static double[] quantiles(Study.Band band) {
    return new double[] {band.q025(), band.q25(), band.q50(), band.q75(), band.q975()};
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

    Track<T> quantiles(Function<T, double[]> values) {
      for (int q = 0; q < QUANTILES.size(); q++) {
        int index = q;
        column(QUANTILES.get(q), row -> rounded(values.apply(row)[index]));
      }
      return this;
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
