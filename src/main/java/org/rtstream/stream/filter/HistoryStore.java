package org.rtstream.stream.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.HistoryRecord;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.History;

/**
 * The merged history of a task's series. A record holds one date as published on one day, so a
 * change writes the same few bytes however old the series is.
 */
final class HistoryStore {
  /** Keeps a day's record far below Kafka's limit on size. */
  static final int MAX_VALUES_A_DAY = 2000;

  private final KeyValueStore<byte[], byte[]> store;
  private final BiConsumer<Destination, byte @Nullable []> out;

  HistoryStore(
      KeyValueStore<byte[], byte[]> store, BiConsumer<Destination, byte @Nullable []> out) {
    this.store = store;
    this.out = out;
  }

  /** Every series that has a record, found with one seek each. */
  List<SeriesKey> series() {
    List<SeriesKey> found = new ArrayList<>();
    byte[] from = {0};
    while (true) {
      try (var records = store.range(from, null)) {
        if (!records.hasNext()) {
          return found;
        }
        SeriesKey series = RecordKeys.seriesOf(records.next().key);
        found.add(series);
        from = RecordKeys.prefix(series);
        from[from.length - 1]++;
      }
    }
  }

  History load(SeriesKey series) {
    History history = new History(series);
    records(series).forEach(record -> HistoryRecord.decode(record.value).forEach(history::put));
    return history;
  }

  /**
   * Merges one message into the store and into its series' history, and returns whether that
   * changed anything.
   *
   * @throws InputException if the day would hold too much; then nothing has changed
   */
  boolean merge(History history, List<Observation> message) {
    List<Observation> changes = new ArrayList<>();
    for (Observation observation : message) {
      if (history.put(observation)) {
        changes.add(observation);
      }
    }
    if (changes.isEmpty()) {
      return false;
    }
    byte[] key =
        RecordKeys.day(history.series(), changes.get(0).date(), changes.get(0).reportedOn());
    List<Observation> before = HistoryRecord.decode(store.get(key));
    List<Observation> day = new ArrayList<>(before);
    for (Observation change : changes) {
      day.removeIf(old -> old.signal().equals(change.signal()) && old.age().equals(change.age()));
      if (!change.withdrawn()) {
        day.add(change);
      }
    }
    if (day.size() > MAX_VALUES_A_DAY) {
      changes.forEach(change -> history.put(withdrawal(change)));
      before.forEach(history::put);
      throw new InputException(
          "one date of a series may hold at most "
              + MAX_VALUES_A_DAY
              + " counts, over all ages and signals");
    }
    byte[] record = day.isEmpty() ? null : HistoryRecord.encode(day);
    store.put(key, record);
    out.accept(new Destination(Topic.HISTORY, history.series(), key), record);
    return true;
  }

  static Observation withdrawal(Observation old) {
    return new Observation(
        old.series(), old.age(), old.date(), old.signal(), Double.NaN, 0, old.reportedOn());
  }

  private List<KeyValue<byte[], byte[]>> records(SeriesKey series) {
    List<KeyValue<byte[], byte[]>> records = new ArrayList<>();
    try (var scan = store.prefixScan(RecordKeys.prefix(series), new ByteArraySerializer())) {
      scan.forEachRemaining(records::add);
    }
    return records;
  }
}
