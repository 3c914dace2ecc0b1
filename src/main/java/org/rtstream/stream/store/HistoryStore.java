package org.rtstream.stream.store;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.HistoryRecord;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.StoredFormat;
import org.rtstream.stream.wire.Topic;

/**
 * The merged history of a task's series. A record holds one date as published on one day, so a
 * change costs the same however old the series is.
 */
public final class HistoryStore {
  /** Keeps a day's record far below Kafka's limit on size. */
  private static final int MAX_VALUES_A_DAY = 2000;

  private final KeyValueStore<byte[], byte[]> store;
  private final BiConsumer<Destination, byte @Nullable []> out;

  private record Slot(String signal, String age) {}

  public HistoryStore(
      KeyValueStore<byte[], byte[]> store, BiConsumer<Destination, byte @Nullable []> out) {
    this.store = store;
    this.out = out;
  }

  /** Every series that has a record. */
  public List<SeriesKey> series() {
    return RangeCursor.series(store);
  }

  /** The first and last dates of a series; empty if it has none. */
  public List<LocalDate> dates(SeriesKey series) {
    byte[] from = RecordKeys.prefix(series);
    byte[] to = RecordKeys.afterPrefix(series);
    try (var first = store.range(from, to)) {
      if (!first.hasNext()) {
        return List.of();
      }
      try (var last = store.reverseRange(from, to)) {
        return List.of(
            RecordKeys.parse(first.next().key).date(), RecordKeys.parse(last.next().key).date());
      }
    }
  }

  /** The records of a series from a date on, or all of them. */
  public RangeCursor cursor(SeriesKey series, @Nullable LocalDate from) {
    return new RangeCursor(
        store,
        from == null ? RecordKeys.prefix(series) : RecordKeys.beforeDay(series, from),
        RecordKeys.afterPrefix(series));
  }

  /** The record that a value belongs to. The store is not asked if it is known to have none. */
  public Day day(Observation value, boolean absent) {
    byte[] key = RecordKeys.day(value.series(), value.date(), value.reportedOn());
    return new Day(value.series(), key, absent ? null : store.get(key));
  }

  public Day day(SeriesKey series, KeyValue<byte[], byte[]> record) {
    return new Day(series, record.key, record.value);
  }

  /** One record, open for any number of changes until it is saved. */
  public final class Day {
    private final SeriesKey series;
    private final byte[] key;
    private final byte @Nullable [] stored;
    private @Nullable Map<Slot, Observation> values;
    private boolean changed;

    private Day(SeriesKey series, byte[] key, byte @Nullable [] stored) {
      this.series = series;
      this.key = key;
      this.stored = stored;
    }

    public int storedBytes() {
      return stored == null ? 0 : stored.length;
    }

    /**
     * Merges one message.
     *
     * @throws InputException if the day would hold too much; then nothing has changed
     */
    public void merge(List<Observation> message) {
      Map<Slot, Observation> day = values();
      int size = day.size();
      for (Observation value : message) {
        size += (value.withdrawn() ? 0 : 1) - (day.containsKey(slot(value)) ? 1 : 0);
      }
      if (size > MAX_VALUES_A_DAY) {
        throw new InputException(
            "one date of a series may hold at most "
                + MAX_VALUES_A_DAY
                + " counts, over all ages and signals");
      }
      for (Observation value : message) {
        if (value.withdrawn()) {
          changed |= day.remove(slot(value)) != null;
        } else {
          Observation old = day.put(slot(value), value);
          changed |= old == null || old.value() != value.value() || old.days() != value.days();
        }
      }
    }

    public void removeIf(Predicate<Observation> doomed) {
      boolean removed = values().values().removeIf(doomed);
      changed |= removed;
    }

    public boolean isEmpty() {
      return values().isEmpty();
    }

    /** Stores and sends the record if it has changed, and returns whether it has. */
    public boolean save() {
      if (changed) {
        byte[] record = isEmpty() ? null : HistoryRecord.encode(new ArrayList<>(values().values()));
        store.put(key, record);
        out.accept(new Destination(Topic.HISTORY, series, key), record);
      }
      return changed;
    }

    private Map<Slot, Observation> values() {
      if (values == null) {
        values = new HashMap<>();
        try {
          for (Observation value : HistoryRecord.decode(stored)) {
            values.put(slot(value), value);
          }
        } catch (StoredFormat.TooNewException e) {
          throw e;
        } catch (RuntimeException e) {
          // Sending the date again, or deleting the series, is how a damaged record is mended.
          changed = true;
        }
      }
      return values;
    }

    private static Slot slot(Observation value) {
      return new Slot(value.signal(), value.age());
    }
  }
}
