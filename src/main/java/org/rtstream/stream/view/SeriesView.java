package org.rtstream.stream.view;

import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.Results;
import org.rtstream.stream.wire.Smoothed;
import org.rtstream.stream.wire.Status;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Span;

/**
 * What the topics say about one series. It is safe for any thread, and hands out copies. Rows are
 * lists of printed cells, in the order of their type's {@code COLUMNS}.
 */
public final class SeriesView {
  private final SeriesKey key;
  private final History history;
  private final Map<String, PackedRows> estimates = new TreeMap<>();

  /** Every signal and age met so far, so that a day's record can withdraw those that it lacks. */
  private final Set<Column> columns = new HashSet<>();

  private Status status = Status.NEW;
  private Smoothed smoothed = Smoothed.NONE;
  private byte @Nullable [] forecast;
  private volatile long revision;

  private record Column(String signal, String age) {
    boolean holds(Observation observation) {
      return observation.signal().equals(signal) && observation.age().equals(age);
    }
  }

  SeriesView(SeriesKey key) {
    this.key = key;
    history = new History(key);
  }

  public SeriesKey key() {
    return key;
  }

  /** Rises whenever anything here changes. It means nothing to another instance. */
  public long revision() {
    return revision;
  }

  public synchronized Status status() {
    return status;
  }

  /** Why the smoother's last run failed, if it did. */
  public synchronized @Nullable String smootherProblem() {
    return smoothed.windows().stream()
        .map(Smoothed.Window::problem)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** Everything stored. It may be empty. */
  public synchronized History history() {
    return history.copy();
  }

  /** The history that the estimates are made from: without the strays that {@link Span} drops. */
  public History usableHistory() {
    return Span.usable(history());
  }

  /** The first and last dates observed; empty if there are none. */
  public synchronized List<LocalDate> dates() {
    return history.isEmpty() ? List.of() : List.of(history.firstDate(), history.lastDate());
  }

  /** The methods that have estimates. */
  public synchronized List<String> methods() {
    return List.copyOf(estimates.keySet());
  }

  /** The filter's method; empty while it has published nothing. */
  public synchronized String filterMethod() {
    Status.Published published = status.published();
    return published == null ? "" : published.method();
  }

  /** One method's rows from one date to another, both included. */
  public synchronized List<List<String>> estimates(String method, LocalDate from, LocalDate to) {
    PackedRows rows = estimates.get(method);
    return rows == null ? List.of() : rows.between(from, to);
  }

  /** The filter's row for the newest date. */
  public synchronized @Nullable List<String> latest() {
    PackedRows rows = estimates.get(filterMethod());
    return rows == null ? null : rows.last();
  }

  public synchronized List<List<String>> forecast() {
    return forecast == null ? List.of() : Results.forecastRows(forecast);
  }

  public synchronized Smoothed smoothed() {
    return smoothed;
  }

  synchronized boolean observed() {
    return !history.isEmpty();
  }

  synchronized boolean isEmpty() {
    return history.isEmpty()
        && estimates.isEmpty()
        && forecast == null
        && status.equals(Status.NEW)
        && smoothed.equals(Smoothed.NONE);
  }

  synchronized void putDay(LocalDate date, @Nullable LocalDate reportedOn, List<Observation> day) {
    for (Column column : columns) {
      if (day.stream().noneMatch(column::holds)) {
        history.put(
            new Observation(key, column.age(), date, column.signal(), Double.NaN, 0, reportedOn));
      }
    }
    for (Observation observation : day) {
      history.put(observation);
      columns.add(new Column(observation.signal(), observation.age()));
    }
  }

  synchronized void putEstimate(String method, LocalDate date, @Nullable List<String> cells) {
    PackedRows rows = estimates.computeIfAbsent(method, absent -> new PackedRows());
    if (cells == null) {
      rows.remove(date);
    } else {
      rows.put(date, cells);
    }
    if (rows.isEmpty()) {
      estimates.remove(method);
    }
  }

  synchronized void putForecast(byte @Nullable [] record) {
    forecast = record;
  }

  synchronized void putStatus(Status newer) {
    status = newer;
  }

  synchronized void putSmoothed(Smoothed newer) {
    smoothed = newer;
  }

  void revise(long newer) {
    revision = newer;
  }
}
