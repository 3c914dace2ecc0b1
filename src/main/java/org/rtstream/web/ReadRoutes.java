package org.rtstream.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.Results;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Forecast;
import org.rtstream.tracking.tools.Csv;

/** The tables: a JSON array or CSV, written a series at a time. */
final class ReadRoutes {
  private static final List<String> OBSERVATION_FIELDS =
      List.of("region", "disease", "date", "age", "days", "reported_on");

  private final Daemon daemon;

  ReadRoutes(Daemon daemon) {
    this.daemon = daemon;
  }

  void regions(Context request) throws IOException {
    Query query = new Query(request, daemon);
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    int lastDate = RegionRow.LAYOUT.columns().indexOf("last_date");
    table(
        request,
        query,
        RegionRow.LAYOUT,
        query.series(),
        series ->
            Stream.of(RegionRow.cells(series, today))
                .filter(row -> query.covers(LocalDate.parse(row.get(lastDate)))));
  }

  void estimates(Context request) throws IOException {
    Query query = new Query(request, daemon);
    table(request, query, Results.ESTIMATE, query.series(), query::estimates);
  }

  void forecasts(Context request) throws IOException {
    Query query = new Query(request, daemon);
    int date = Forecast.COLUMNS.indexOf("date");
    int method = Forecast.COLUMNS.indexOf("method");
    table(
        request,
        query,
        Results.FORECAST,
        query.series(),
        series ->
            series.forecast().stream()
                .filter(
                    row ->
                        query.covers(LocalDate.parse(row.get(date)))
                            && query.wants(series, row.get(method))));
  }

  void alerts(Context request) throws IOException {
    Query query = new Query(request, daemon);
    int region = Alert.COLUMNS.indexOf("region");
    int disease = Alert.COLUMNS.indexOf("disease");
    int asOf = Alert.COLUMNS.indexOf("as_of");
    table(
        request,
        query,
        Results.ALERT,
        daemon.view().alerts(),
        alert ->
            Stream.of(alert)
                .filter(
                    row ->
                        query.selects(new SeriesKey(row.get(region), row.get(disease)))
                            && query.covers(LocalDate.parse(row.get(asOf)))));
  }

  /** Both forms can be sent to a daemon again as they are. */
  void observations(Context request) throws IOException {
    Query query = new Query(request, daemon);
    Function<SeriesView, List<Observation>> stored =
        series ->
            Messages.inRows(series.history().observations()).stream()
                .filter(one -> query.covers(one.date()))
                .toList();
    if (query.csv()) {
      List<String> signals =
          query.series().stream()
              .flatMap(series -> series.history().signals().stream())
              .distinct()
              .sorted()
              .toList();
      var layout =
          new Json.Layout(
              Stream.concat(OBSERVATION_FIELDS.stream(), signals.stream()).toList(),
              column -> false);
      table(
          request,
          query,
          layout,
          query.series(),
          series -> wide(stored.apply(series), signals).stream());
      return;
    }
    array(
        request,
        query.series(),
        series -> {
          List<String> messages = new ArrayList<>();
          Messages.write(stored.apply(series), (key, message) -> messages.add(message));
          return messages.stream();
        });
  }

  private static Collection<List<String>> wide(
      List<Observation> observations, List<String> signals) {
    Map<List<String>, List<String>> rows = new LinkedHashMap<>();
    for (Observation one : observations) {
      List<String> fields =
          List.of(
              one.series().region(),
              one.series().disease(),
              one.date().toString(),
              one.age(),
              one.days() == 0 ? "" : String.valueOf(one.days()),
              Objects.toString(one.reportedOn(), ""));
      List<String> row =
          rows.computeIfAbsent(
              fields,
              first ->
                  Stream.concat(first.stream(), signals.stream().map(signal -> ""))
                      .collect(Collectors.toCollection(ArrayList::new)));
      // A signal may have been added since the header was written.
      if (signals.contains(one.signal())) {
        row.set(fields.size() + signals.indexOf(one.signal()), Messages.number(one.value()));
      }
    }
    return rows.values();
  }

  static <T> void table(
      Context request,
      Query query,
      Json.Layout layout,
      List<T> parts,
      Function<T, Stream<List<String>>> rows)
      throws IOException {
    if (!query.csv()) {
      array(request, parts, part -> rows.apply(part).map(layout::object));
      return;
    }
    Writer out = body(request, "text/csv; charset=utf-8");
    out.write(Csv.line(layout.columns()));
    for (T part : parts) {
      for (List<String> row : rows.apply(part).toList()) {
        out.write(Csv.line(row));
      }
    }
    out.flush();
  }

  private static <T> void array(Context request, List<T> parts, Function<T, Stream<String>> objects)
      throws IOException {
    Writer out = body(request, "application/json");
    String separator = "";
    out.write('[');
    for (T part : parts) {
      for (String object : objects.apply(part).toList()) {
        out.append(separator).append(object);
        separator = ",\n";
      }
    }
    out.append("]\n").flush();
  }

  private static Writer body(Context request, String type) {
    return new BufferedWriter(
        new OutputStreamWriter(
            request.contentType(type).header("Cache-Control", "no-cache").outputStream(), UTF_8));
  }
}
