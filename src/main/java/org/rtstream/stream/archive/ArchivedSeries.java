package org.rtstream.stream.archive;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.archive.ArchivedBatch.Change;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.wire.HistoryRecord;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.ResultRecords;
import org.rtstream.stream.wire.Smoothed;
import org.rtstream.stream.wire.Status;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.History;

/** A series as it stood at a past time. Each call reads from the archive only what it needs. */
final class ArchivedSeries implements SeriesView {
  private final TopicReplica archive;
  private final SeriesKey key;
  private final String lineage;
  private final long timeMs;
  private @Nullable Status status;

  ArchivedSeries(TopicReplica archive, SeriesKey key, String lineage, long timeMs) {
    this.archive = archive;
    this.key = key;
    this.lineage = lineage;
    this.timeMs = timeMs;
  }

  @Override
  public SeriesKey key() {
    return key;
  }

  @Override
  public Status status() {
    if (status == null) {
      status = newest(Topic.STATUS).map(Change::value).map(Status::fromBytes).orElse(Status.NEW);
    }
    return status;
  }

  @Override
  public @Nullable String smootherProblem() {
    return smoothed().problem();
  }

  @Override
  public String verdict() {
    return smoothed().verdict();
  }

  @Override
  public History history() {
    History history = new History(key);
    standing(Topic.HISTORY, "")
        .forEach(day -> HistoryRecord.decode(day.value()).forEach(history::put));
    return history;
  }

  @Override
  public List<LocalDate> dates() {
    History history = history();
    return history.isEmpty() ? List.of() : List.of(history.firstDate(), history.lastDate());
  }

  @Override
  public @Nullable LocalDate lastDate() {
    Change last = lastStanding(Topic.HISTORY, "");
    if (last != null) {
      return last.fields().date();
    }
    // A parent that is the sum of its children has results, but no counts of its own.
    Status.Published published = status().published();
    return published == null ? null : published.last();
  }

  @Override
  public List<String> methods() {
    return Stream.of(filterMethod(), smoothed().method())
        .filter(method -> !method.isEmpty())
        .distinct()
        .sorted()
        .toList();
  }

  @Override
  public List<List<String>> estimates(String method, LocalDate from, LocalDate to) {
    SortedMap<LocalDate, List<String>> rows = new TreeMap<>();
    for (Change row : standing(Topic.ESTIMATES, from.toString())) {
      RecordKeys.Key fields = row.fields();
      LocalDate date = fields.date();
      if (fields.method().equals(method) && !date.isBefore(from) && !date.isAfter(to)) {
        rows.put(date, cells(row));
      }
    }
    return List.copyOf(rows.values());
  }

  @Override
  public @Nullable List<String> latest() {
    String method = filterMethod();
    Change last = method.isEmpty() ? null : lastStanding(Topic.ESTIMATES, method);
    return last == null ? null : cells(last);
  }

  @Override
  public List<List<String>> forecast() {
    return newest(Topic.FORECASTS)
        .map(Change::value)
        .map(ResultRecords::forecastRows)
        .orElse(List.of());
  }

  /** When its status had last changed; very early if it had none in this lineage. */
  long changedAtMs() {
    return newest(Topic.STATUS).map(Change::timeMs).orElse(Long.MIN_VALUE);
  }

  private Smoothed smoothed() {
    return newest(Topic.SMOOTHED).map(Change::value).map(Smoothed::fromBytes).orElse(Smoothed.NONE);
  }

  /** The last change of a topic that has one record for a series. */
  private Optional<Change> newest(Topic topic) {
    return batches(topic).flatMap(this::changes).findFirst();
  }

  /** The values that stood, from the batches that reach a date. */
  private List<Change> standing(Topic topic, String fromDate) {
    Set<String> seen = new HashSet<>();
    return batches(topic)
        .filter(batch -> batch.latestDate().compareTo(fromDate) >= 0)
        .flatMap(this::changes)
        .filter(change -> seen.add(change.key()) && change.value() != null)
        .toList();
  }

  /** Of the values that stood, the one with the latest date. Few batches need be unpacked. */
  private @Nullable Change lastStanding(Topic topic, String method) {
    Set<String> seen = new HashSet<>();
    Change last = null;
    String lastDate = "";
    // A series that was at rest and in order had nothing after its last published date.
    Status.Published published = status().published();
    String end =
        published == null || status().pending() || status().problem() != null
            ? null
            : published.lastDate();
    for (Iterator<ArchivedBatch> batches = batches(topic).iterator();
        !lastDate.equals(end) && batches.hasNext(); ) {
      ArchivedBatch batch = batches.next();
      if (batch.latestDate().compareTo(lastDate) <= 0) {
        continue;
      }
      for (Change change : changes(batch).toList()) {
        if (seen.add(change.key()) && change.value() != null) {
          RecordKeys.Key fields = change.fields();
          if (fields.method().equals(method) && fields.dateText().compareTo(lastDate) > 0) {
            last = change;
            lastDate = fields.dateText();
          }
        }
      }
    }
    return last;
  }

  /** Those that had begun, newest first. */
  private Stream<ArchivedBatch> batches(Topic topic) {
    return archive
        .descending(ArchivedBatch.prefix(key, lineage, topic))
        .map(ArchivedBatch::new)
        .filter(batch -> batch.firstMs() <= timeMs);
  }

  /** Those that had been made, newest first. */
  private Stream<Change> changes(ArchivedBatch batch) {
    List<Change> changes = batch.changes();
    Collections.reverse(changes);
    return changes.stream().filter(change -> change.timeMs() <= timeMs);
  }

  private static List<String> cells(Change row) {
    try {
      return ResultRecords.ESTIMATE.cells(requireNonNull(row.value()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
