package org.rtstream.stream.view;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.HistoryPieces;
import org.rtstream.stream.wire.HistoryRecord;
import org.rtstream.stream.wire.ResultRecords;
import org.rtstream.stream.wire.Smoothed;
import org.rtstream.stream.wire.Status;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Span;

/**
 * A series in the view's store. The heap holds only what a table of all series needs, which does
 * not grow with the days.
 */
public final class StoredSeries implements SeriesView {
  /** In a key, the first field after the region, the disease and the topic. */
  private static final int FIRST_FIELD = 3;

  private final SeriesKey key;
  private final ViewStore store;
  private final Function<SeriesKey, @Nullable StoredSeries> parents;
  private Status status = Status.NEW;
  private @Nullable String smootherProblem;
  private String verdict = "";
  private volatile long revision;
  private volatile long countsRevision;

  // Each of these is null until it is asked for, and again after a tombstone.
  private @Nullable List<LocalDate> dates;
  private @Nullable List<LocalDate> sumDates;
  private @Nullable Latest latest;

  private record Latest(String method, String date, byte @Nullable [] row) {}

  StoredSeries(
      SeriesKey key, ViewStore store, Function<SeriesKey, @Nullable StoredSeries> parents) {
    this.parents = parents;
    this.key = key;
    this.store = store;
  }

  @Override
  public SeriesKey key() {
    return key;
  }

  /**
   * Rises whenever anything here or in the parent changes. It means nothing to another instance.
   */
  public long revision() {
    StoredSeries parent = parents.apply(key);
    return parent == null ? revision : Math.max(revision, parent.revision);
  }

  /** The same for its counts and its parent's alone. */
  public long countsRevision() {
    StoredSeries parent = parents.apply(key);
    return parent == null ? countsRevision : Math.max(countsRevision, parent.countsRevision);
  }

  @Override
  public synchronized Status status() {
    return status;
  }

  @Override
  public synchronized @Nullable String smootherProblem() {
    return smootherProblem;
  }

  @Override
  public synchronized String verdict() {
    return verdict;
  }

  @Override
  public History history() {
    return history(LocalDate.MIN);
  }

  @Override
  public History history(LocalDate from) {
    History history = new History(key);
    byte[] all = ViewKeys.of(key, Topic.HISTORY);
    store.scan(
        ViewKeys.of(key, Topic.HISTORY, bound(from)),
        ViewKeys.after(all),
        (day, value) -> HistoryRecord.decode(value).forEach(history::put));
    return history;
  }

  @Override
  public History usableHistory() {
    StoredSeries parent = parents.apply(key);
    return Span.usable(countsOrSum().withParent(parent == null ? null : parent.countsOrSum()));
  }

  @Override
  public synchronized List<LocalDate> dates() {
    if (!ownDates().isEmpty()) {
      return ownDates();
    }
    if (sumDates == null) {
      History sum = sum();
      sumDates = sum.isEmpty() ? List.of() : List.of(sum.firstDate(), sum.lastDate());
    }
    return sumDates;
  }

  private History countsOrSum() {
    History own = history();
    return own.isEmpty() ? sum() : own;
  }

  private History sum() {
    List<byte[]> pieces = new ArrayList<>();
    byte[] all = ViewKeys.of(key, Topic.HIERARCHY);
    store.scan(all, ViewKeys.after(all), (name, piece) -> pieces.add(piece));
    return HistoryPieces.join(key, pieces);
  }

  private synchronized List<LocalDate> ownDates() {
    if (dates == null) {
      byte[] all = ViewKeys.of(key, Topic.HISTORY);
      ViewStore.Entry first = store.first(all, ViewKeys.after(all));
      ViewStore.Entry last = store.last(all, ViewKeys.after(all));
      dates = first == null || last == null ? List.of() : List.of(date(first), date(last));
    }
    return dates;
  }

  @Override
  public List<String> methods() {
    List<String> methods = new ArrayList<>();
    byte[] all = ViewKeys.of(key, Topic.ESTIMATES);
    for (ViewStore.Entry row = store.first(all, ViewKeys.after(all)); row != null; ) {
      String method = ViewKeys.field(row.key(), FIRST_FIELD);
      methods.add(method);
      row =
          store.first(
              ViewKeys.after(ViewKeys.of(key, Topic.ESTIMATES, method)), ViewKeys.after(all));
    }
    return methods;
  }

  @Override
  public List<List<String>> estimates(String method, LocalDate from, LocalDate to) {
    List<List<String>> rows = new ArrayList<>();
    if (!from.isAfter(to)) {
      store.scan(
          ViewKeys.of(key, Topic.ESTIMATES, method, bound(from)),
          ViewKeys.after(ViewKeys.of(key, Topic.ESTIMATES, method, bound(to))),
          (date, row) -> rows.add(cells(row)));
    }
    return rows;
  }

  @Override
  public synchronized @Nullable List<String> latest() {
    String method = filterMethod();
    if (latest == null || !latest.method().equals(method)) {
      byte[] all = ViewKeys.of(key, Topic.ESTIMATES, method);
      ViewStore.Entry last = store.last(all, ViewKeys.after(all));
      latest =
          last == null
              ? new Latest(method, "", null)
              : new Latest(method, ViewKeys.field(last.key(), FIRST_FIELD + 1), last.value());
    }
    byte[] row = latest.row();
    return row == null ? null : cells(row);
  }

  @Override
  public List<List<String>> forecast() {
    byte[] record = store.get(ViewKeys.of(key, Topic.FORECASTS));
    return record == null ? List.of() : ResultRecords.forecastRows(record);
  }

  public Smoothed smoothed() {
    byte[] record = store.get(ViewKeys.of(key, Topic.SMOOTHED));
    return record == null ? Smoothed.NONE : Smoothed.fromBytes(record);
  }

  boolean observed() {
    return !dates().isEmpty();
  }

  boolean isEmpty() {
    byte[] all = ViewKeys.of(key.region(), key.disease());
    return store.first(all, ViewKeys.after(all)) == null;
  }

  /** Reads what the heap keeps, from a store that has just been opened. */
  void load() {
    byte[] stored = store.get(ViewKeys.of(key, Topic.STATUS));
    statusStored(stored == null ? Status.NEW : Status.fromBytes(stored));
    smoothedStored(smoothed());
  }

  synchronized void dayStored(LocalDate date, boolean deleted) {
    if (dates == null || deleted) {
      dates = null;
    } else if (dates.isEmpty()) {
      dates = List.of(date, date);
    } else if (date.isAfter(dates.get(1))) {
      dates = List.of(dates.get(0), date);
    } else if (date.isBefore(dates.get(0))) {
      dates = List.of(date, dates.get(1));
    }
  }

  synchronized void estimateStored(String method, String date, byte @Nullable [] row) {
    if (latest != null && latest.method().equals(method) && date.compareTo(latest.date()) >= 0) {
      latest = row == null ? null : new Latest(latest.method(), date, row);
    }
  }

  synchronized void sumStored() {
    sumDates = null;
  }

  synchronized void statusStored(Status newer) {
    status = newer;
  }

  synchronized void smoothedStored(Smoothed newer) {
    verdict = newer.verdict();
    smootherProblem = newer.problem();
  }

  void revise(long newer, Topic topic) {
    revision = newer;
    if (topic == Topic.HISTORY || topic == Topic.HIERARCHY) {
      countsRevision = newer;
    }
  }

  private static LocalDate date(ViewStore.Entry day) {
    return LocalDate.parse(ViewKeys.field(day.key(), FIRST_FIELD));
  }

  /** Only years of four digits sort as their texts do. */
  private static String bound(LocalDate date) {
    return date.getYear() < 0 ? "0" : date.getYear() > 9999 ? "A" : date.toString();
  }

  private static List<String> cells(byte[] row) {
    try {
      return ResultRecords.ESTIMATE.cells(row);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
