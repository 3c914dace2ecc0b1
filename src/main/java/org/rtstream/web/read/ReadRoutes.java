package org.rtstream.web.read;

import io.javalin.http.Context;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rtstream.feed.Exports;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.ResultRecords;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Forecast;
import org.rtstream.web.http.Parameters;

/** The tables: a JSON array or CSV, written a series at a time. */
public final class ReadRoutes {

  private final Daemon daemon;

  public ReadRoutes(Daemon daemon) {
    this.daemon = daemon;
  }

  public void regions(Context request) throws IOException {
    Query query = new Query(request, daemon);
    LocalDate today = query.today();
    int lastDate = RegionRow.LAYOUT.columns().indexOf("last_date");
    query
        .response()
        .write(
            RegionRow.LAYOUT,
            query.series(),
            series ->
                Stream.of(RegionRow.cells(series, today))
                    .filter(row -> query.covers(LocalDate.parse(row.get(lastDate)))));
  }

  public void estimates(Context request) throws IOException {
    Query query = new Query(request, daemon);
    query.response().write(ResultRecords.ESTIMATE, query.series(), query::estimates);
  }

  public void forecasts(Context request) throws IOException {
    Query query = new Query(request, daemon);
    int date = Forecast.COLUMNS.indexOf("date");
    int method = Forecast.COLUMNS.indexOf("method");
    query
        .response()
        .write(
            ResultRecords.FORECAST,
            query.series(),
            series ->
                series.forecast().stream()
                    .filter(
                        row ->
                            query.covers(LocalDate.parse(row.get(date)))
                                && query.wants(series, row.get(method))));
  }

  public void alerts(Context request) throws IOException {
    Parameters.of(request)
        .allowOnly(List.of("region", "disease", "from", "to", "method", "format"));
    Query query = new Query(request, daemon);
    int region = Alert.COLUMNS.indexOf("region");
    int disease = Alert.COLUMNS.indexOf("disease");
    int asOf = Alert.COLUMNS.indexOf("as_of");
    query
        .response()
        .write(
            ResultRecords.ALERT,
            daemon.view().alerts(),
            alert ->
                Stream.of(alert)
                    .filter(
                        row ->
                            query.selects(new SeriesKey(row.get(region), row.get(disease)))
                                && query.covers(LocalDate.parse(row.get(asOf)))));
  }

  /** Both forms can be sent to a daemon again as they are. */
  public void observations(Context request) throws IOException {
    Query query = new Query(request, daemon);
    List<SeriesView> selected = query.series();
    Function<SeriesView, List<Observation>> stored =
        series ->
            Messages.inRows(series.history().observations()).stream()
                .filter(one -> query.covers(one.date()))
                .toList();
    if (!query.response().csv()) {
      query
          .response()
          .writeObjects(
              selected,
              series -> {
                List<String> messages = new ArrayList<>();
                Messages.write(stored.apply(series), (key, message) -> messages.add(message));
                return messages.stream();
              });
      return;
    }
    SortedSet<String> fields = new TreeSet<>();
    selected.forEach(series -> fields.addAll(series.history().fieldNames()));
    List<String> columns = Exports.columns(fields);
    query
        .response()
        .write(
            new Json.Layout(columns, column -> false),
            selected,
            series -> Exports.rows(stored.apply(series), columns).stream());
  }
}
