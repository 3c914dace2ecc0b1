package org.rtstream.web.read;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rtstream.feed.Exports;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.Sample;
import org.rtstream.feed.SeriesKey;
import org.rtstream.signal.Signal;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.Results;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Forecast;

/** The tables: a JSON array or CSV, written a series at a time. */
public final class ReadRoutes {

  private final Daemon daemon;

  public ReadRoutes(Daemon daemon) {
    this.daemon = daemon;
  }

  public void regions(Context request) throws IOException {
    Query query = new Query(request, daemon);
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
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
    query.response().write(Results.ESTIMATE, query.series(), query::estimates);
  }

  public void forecasts(Context request) throws IOException {
    Query query = new Query(request, daemon);
    int date = Forecast.COLUMNS.indexOf("date");
    int method = Forecast.COLUMNS.indexOf("method");
    query
        .response()
        .write(
            Results.FORECAST,
            query.series(),
            series ->
                series.forecast().stream()
                    .filter(
                        row ->
                            query.covers(LocalDate.parse(row.get(date)))
                                && query.wants(series, row.get(method))));
  }

  public void alerts(Context request) throws IOException {
    Query query = new Query(request, daemon);
    int region = Alert.COLUMNS.indexOf("region");
    int disease = Alert.COLUMNS.indexOf("disease");
    int asOf = Alert.COLUMNS.indexOf("as_of");
    query
        .response()
        .write(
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
  public void observations(Context request) throws IOException {
    Query query = new Query(request, daemon);
    Function<SeriesView, List<Observation>> stored =
        series ->
            Messages.inRows(series.history().observations()).stream()
                .filter(one -> query.covers(one.date()))
                .toList();
    if (query.response().csv()) {
      List<String> signals =
          query.series().stream()
              .flatMap(series -> series.history().fieldNames().stream())
              .distinct()
              .sorted()
              .toList();
      boolean sampled =
          signals.stream().anyMatch(name -> Signal.ofField(name) == Signal.WASTEWATER);
      List<String> last = sampled ? Exports.SAMPLE_COLUMNS : List.of();
      var layout =
          new Json.Layout(
              Stream.of(Exports.KEY_COLUMNS, signals, last).flatMap(List::stream).toList(),
              column -> false);
      query
          .response()
          .write(
              layout,
              query.series(),
              series -> wide(stored.apply(series), signals, sampled).stream());
      return;
    }
    query
        .response()
        .writeObjects(
            query.series(),
            series -> {
              List<String> messages = new ArrayList<>();
              Messages.write(stored.apply(series), (key, message) -> messages.add(message));
              return messages.stream();
            });
  }

  private static Collection<List<String>> wide(
      List<Observation> observations, List<String> signals, boolean sampled) {
    Map<List<String>, List<String>> rows = new LinkedHashMap<>();
    for (Observation one : observations) {
      Sample sample = Sample.of(one);
      List<String> place =
          !sampled
              ? List.of()
              : sample == null
                  ? List.of("", "", "")
                  : List.of(sample.site(), sample.lab(), sample.target());
      List<String> fields =
          List.of(
              one.series().region(),
              one.series().disease(),
              one.date().toString(),
              sample == null ? one.age() : Observation.ALL_AGES,
              one.days() == 0 ? "" : String.valueOf(one.days()),
              Objects.toString(one.reportedOn(), ""));
      List<String> row =
          rows.computeIfAbsent(
              Stream.concat(fields.stream(), place.stream()).toList(),
              key ->
                  Stream.of(fields, Collections.nCopies(signals.size(), ""), place)
                      .flatMap(List::stream)
                      .collect(Collectors.toCollection(ArrayList::new)));
      if (!signals.contains(one.signal())) {
        throw new HttpResponseException(
            503, one.signal() + " arrived during the export; try again");
      }
      row.set(fields.size() + signals.indexOf(one.signal()), Messages.number(one.value()));
    }
    return rows.values();
  }
}
