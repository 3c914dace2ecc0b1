package org.rtstream.stream.filter;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.store.ArrivalOrder;
import org.rtstream.stream.store.DeferredRecords;
import org.rtstream.stream.store.HistoryStore;
import org.rtstream.stream.store.RangeCursor;
import org.rtstream.stream.store.StoreNames;
import org.rtstream.stream.update.SeriesState;
import org.rtstream.stream.update.SeriesTable;
import org.rtstream.stream.wire.Announced;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.InboxRecord;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Status;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.Span;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Merges a task's records into the history, in their order.
 *
 * <p>Most are merged at once. Two kinds are deferred, and with them all that follows for the same
 * series: a deletion, which may need many transactions; and a count for a date that already holds
 * many, since to rewrite that record for each age group would cost the square of their number.
 */
final class HistoryWriter {
  private static final Logger LOG = LoggerFactory.getLogger(HistoryWriter.class);
  private static final int LARGE_DAY_BYTES = 2048;

  /** How long deferred records gather before they are merged. */
  private static final long GATHER_MS = 50;

  private final DaemonContext shared;
  private final SeriesTable table;
  private final HistoryStore histories;
  private final ArrivalOrder arrivals;
  private final DeferredRecords deferred;
  private final BiConsumer<Destination, byte @Nullable []> out;
  private final Consumer<SeriesState> outdated;
  private final Messages messages;
  private final Counter accepted;
  private final Counter rejected;

  /** The deletions under way. After a crash each begins again, with what is left. */
  private final Map<SeriesKey, RangeCursor> deletions = new HashMap<>();

  private long gatherUntilMs;
  private long nextWarningMs;

  private record DayKey(LocalDate date, @Nullable LocalDate reportedOn) {}

  /** Tells {@code outdated} of each series whose results may no longer be right. */
  HistoryWriter(
      DaemonContext shared,
      ProcessorContext<?, ?> context,
      SeriesTable table,
      HistoryStore histories,
      BiConsumer<Destination, byte @Nullable []> out,
      Consumer<SeriesState> outdated) {
    this.shared = shared;
    this.table = table;
    this.histories = histories;
    this.out = out;
    this.outdated = outdated;
    arrivals =
        new ArrivalOrder(
            shared.partitions(Topic.OBSERVATIONS) > 1
                ? context.getStateStore(StoreNames.ARRIVALS)
                : null);
    deferred = new DeferredRecords(context.getStateStore(StoreNames.DEFERRED));
    messages = new Messages(shared.configuration().extraSignals());
    accepted = shared.records("accepted");
    rejected = shared.records("rejected");
  }

  /** The series that have records still to merge. */
  Set<SeriesKey> unfinished() {
    return deferred.series();
  }

  void take(byte @Nullable [] key, InboxRecord record, long nowMs) {
    try {
      byte[] message = record.message();
      if (message != null && record.kind() != InboxRecord.Kind.ANNOUNCED) {
        takeCounts(messages.parseRestored(message), record, nowMs);
        return;
      }
      SeriesKey named = key == null ? null : RecordKeys.ownerOf(key);
      if (named == null) {
        throw new InputException("the record's key names no series");
      }
      SeriesState series = table.find(named);
      if (series != null && message == null) {
        defer(series, record, nowMs);
        return;
      }
      if (message == null) {
        arrivals.noteDeletion(named, record);
      } else if (series != null) {
        table.save(series, series.status.afterRestoring(Announced.fromBytes(message)));
        outdated.accept(series);
      } else {
        // Its counts, or its children's sum, are on their way.
        table.save(table.get(named), Status.NEW.afterRestoring(Announced.fromBytes(message)));
      }
      accepted.increment();
    } catch (InputException e) {
      reject(record, shared.cluster().name(Topic.OBSERVATIONS), e);
    }
  }

  void reject(InboxRecord record, String topic, RuntimeException reason) {
    rejected.increment();
    out.accept(Destination.REJECTED, record.rejection(topic, String.valueOf(reason.getMessage())));
  }

  /** Works on the deferred records while there is time, and on at least one step of them. */
  void catchUp(long nowMs, BooleanSupplier inTime) {
    if (nowMs < gatherUntilMs) {
      return;
    }
    while (!unfinished().isEmpty()) {
      SeriesState series = table.get(unfinished().iterator().next());
      InboxRecord next = requireNonNull(deferred.peek(series.key));
      if (next.message() == null) {
        deleteSome(series, next, nowMs);
      } else {
        mergeSome(series, nowMs, inTime);
      }
      outdated.accept(series);
      deferred.yieldTurn(series.key);
      if (!inTime.getAsBoolean()) {
        return;
      }
    }
  }

  private void takeCounts(List<Observation> message, InboxRecord record, long nowMs) {
    Observation first = message.get(0);
    SeriesState series = table.find(first.series());
    if (series == null) {
      table.checkRoom(first.series());
      series = table.get(first.series());
      series.dates = List.of();
      warnIfAlone(first.series(), nowMs);
      // If nothing comes to be stored, its update forgets it again.
      outdated.accept(series);
    }
    HistoryStore.Day day = unfinished().contains(series.key) ? null : open(series, first);
    if (day == null || day.storedBytes() > LARGE_DAY_BYTES) {
      defer(series, record, nowMs);
    } else {
      merge(series, day, message, record);
      if (save(series, day, first.date(), nowMs)) {
        outdated.accept(series);
      }
    }
  }

  /** At most once a minute, as a wrong file may bring thousands of such regions. */
  private void warnIfAlone(SeriesKey series, long nowMs) {
    Optional<String> warning =
        shared.configuration().geography().warningFor(List.of(series.region()));
    if (warning.isPresent() && nowMs >= nextWarningMs) {
      LOG.warn("{}", warning.get());
      nextWarningMs = nowMs + Duration.ofMinutes(1).toMillis();
    }
  }

  private void defer(SeriesState series, InboxRecord record, long nowMs) {
    if (unfinished().isEmpty()) {
      gatherUntilMs = nowMs + GATHER_MS;
    }
    deferred.add(series.key, record);
    outdated.accept(series);
  }

  private void mergeSome(SeriesState series, long nowMs, BooleanSupplier inTime) {
    Map<DayKey, HistoryStore.Day> days = new LinkedHashMap<>();
    InboxRecord record = deferred.peek(series.key);
    while (record != null && record.message() != null) {
      try {
        List<Observation> message = messages.parse(record.message(), LocalDate.MAX);
        Observation first = message.get(0);
        DayKey key = new DayKey(first.date(), first.reportedOn());
        merge(series, days.computeIfAbsent(key, absent -> open(series, first)), message, record);
      } catch (InputException e) {
        reject(record, shared.cluster().name(Topic.OBSERVATIONS), e);
      }
      deferred.remove(series.key);
      record = inTime.getAsBoolean() ? deferred.peek(series.key) : null;
    }
    days.forEach((key, day) -> save(series, day, key.date(), nowMs));
  }

  private void deleteSome(SeriesState series, InboxRecord deletion, long nowMs) {
    RangeCursor cursor = deletions.computeIfAbsent(series.key, key -> histories.cursor(key, null));
    for (var record : cursor.nextPage()) {
      HistoryStore.Day day = histories.day(series.key, record);
      day.removeIf(value -> !arrivals.sentAfter(value, deletion));
      day.save();
    }
    series.dates = null;
    series.copiedBefore = null;
    series.debouncer.touched(nowMs);
    if (cursor.finished()) {
      arrivals.noteDeletion(series.key, deletion);
      deletions.remove(series.key);
      deferred.remove(series.key);
      accepted.increment();
    }
  }

  private HistoryStore.Day open(SeriesState series, Observation value) {
    List<LocalDate> dates = series.dates;
    return histories.day(
        value, dates != null && (dates.isEmpty() || value.date().isAfter(dates.get(1))));
  }

  private void merge(
      SeriesState series, HistoryStore.Day day, List<Observation> message, InboxRecord record) {
    LocalDate date = message.get(0).date();
    boolean adds = !message.stream().allMatch(Observation::withdrawn);
    if (adds && record.kind() == InboxRecord.Kind.ORDINARY) {
      if (series.dates == null) {
        series.dates = histories.dates(series.key);
      }
      String fault =
          series.dates.isEmpty()
              ? null
              : Span.fault(date, series.dates.get(0), series.dates.get(1));
      if (fault != null) {
        throw new InputException(fault);
      }
    }
    day.merge(arrivals.admit(message, record));
    if (!day.isEmpty()) {
      series.cover(date);
    }
    accepted.increment();
  }

  private static boolean save(
      SeriesState series, HistoryStore.Day day, LocalDate date, long nowMs) {
    boolean changed = day.save();
    if (changed) {
      series.changed(date, day.isEmpty(), nowMs);
    }
    return changed;
  }
}
