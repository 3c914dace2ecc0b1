package org.rtstream.stream.view;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.HistoryRecord;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Results;
import org.rtstream.stream.wire.Smoothed;
import org.rtstream.stream.wire.Status;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.Estimate;

/** This instance's copy of the history and the results of every series, kept up from the topics. */
public final class View {
  private static final int METHOD = Estimate.COLUMNS.indexOf("method");

  private final Map<SeriesKey, SeriesView> series = new ConcurrentHashMap<>();
  private final List<List<String>> alerts = new ArrayList<>();
  private final AtomicLong revision = new AtomicLong();

  /** Rises with every change to any series. */
  public long revision() {
    return revision.get();
  }

  /** The series that have observations, by region and disease. */
  public List<SeriesView> all() {
    return select(key -> true);
  }

  public List<SeriesView> select(Predicate<SeriesKey> wanted) {
    return series.values().stream()
        .filter(one -> wanted.test(one.key()) && one.observed())
        .sorted(Comparator.comparing(SeriesView::key))
        .toList();
  }

  /** Null unless the series has observations. */
  public @Nullable SeriesView get(SeriesKey key) {
    SeriesView found = series.get(key);
    return found != null && found.observed() ? found : null;
  }

  public int size() {
    return series.size();
  }

  /** Every announcement, oldest first, as cells in the order of {@link Alert#COLUMNS}. */
  public List<List<String>> alerts() {
    synchronized (alerts) {
      return List.copyOf(alerts);
    }
  }

  /** Also those that are deleted but still have results. */
  public Collection<SeriesView> everyTrace() {
    return series.values();
  }

  /** Takes in one record. Only one thread may call this. */
  public void accept(Topic topic, byte[] key, byte @Nullable [] value) throws IOException {
    if (topic == Topic.ALERTS) {
      List<String> cells = Results.ALERT.cells(requireNonNull(value));
      synchronized (alerts) {
        alerts.add(cells);
      }
      revision.incrementAndGet();
      return;
    }
    // An estimate repeats its key's fields, and there are too many to parse both.
    List<String> row =
        topic == Topic.ESTIMATES && value != null ? Results.ESTIMATE.cells(value) : null;
    List<String> fields = row != null ? row : RecordKeys.FIELDS.cells(key);
    SeriesView one =
        series.computeIfAbsent(new SeriesKey(fields.get(0), fields.get(1)), SeriesView::new);
    switch (topic) {
      case ESTIMATES ->
          one.putEstimate(fields.get(row != null ? METHOD : 3), date(fields.get(2)), row);
      case HISTORY ->
          one.putDay(
              date(fields.get(2)),
              fields.get(4).isEmpty() ? null : date(fields.get(4)),
              HistoryRecord.decode(value));
      case FORECASTS -> one.putForecast(value);
      case STATUS -> one.putStatus(value == null ? Status.NEW : Status.fromBytes(value));
      case SMOOTHED -> one.putSmoothed(value == null ? Smoothed.NONE : Smoothed.fromBytes(value));
      default -> throw new IllegalArgumentException(topic + " is no part of the view");
    }
    one.revise(revision.incrementAndGet());
    if (value == null && one.isEmpty()) {
      series.remove(one.key());
    }
  }

  /** Reads a date that the daemon wrote, several times faster than {@link LocalDate#parse}. */
  static LocalDate date(String text) {
    return LocalDate.of(
        Integer.parseInt(text, 0, 4, 10),
        Integer.parseInt(text, 5, 7, 10),
        Integer.parseInt(text, 8, 10, 10));
  }
}
