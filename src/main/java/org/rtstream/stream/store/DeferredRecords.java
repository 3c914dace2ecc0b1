package org.rtstream.stream.store;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.InboxRecord;
import org.rtstream.stream.wire.RecordKeys;

/** A queue of records for each series, which outlasts transactions and crashes. */
public final class DeferredRecords {
  private final KeyValueStore<byte[], byte[]> store;
  private final Map<SeriesKey, Places> queues = new LinkedHashMap<>();

  /** The places in use: from {@code head} up to but not including {@code tail}. */
  private static final class Places {
    long head;
    long tail;

    Places(long first) {
      head = first;
      tail = first;
    }
  }

  public DeferredRecords(KeyValueStore<byte[], byte[]> store) {
    this.store = store;
    try (var stored = store.all()) {
      while (stored.hasNext()) {
        RecordKeys.Key key = RecordKeys.parse(stored.next().key);
        long place = Long.parseLong(key.part());
        queues.computeIfAbsent(key.series(), series -> new Places(place)).tail = place + 1;
      }
    }
  }

  /** The series that have any, those that have waited longest first. */
  public Set<SeriesKey> series() {
    return Collections.unmodifiableSet(queues.keySet());
  }

  public void add(SeriesKey series, InboxRecord record) {
    Places places = queues.computeIfAbsent(series, absent -> new Places(0));
    store.put(key(series, places.tail++), record.toBytes());
  }

  public @Nullable InboxRecord peek(SeriesKey series) {
    Places places = queues.get(series);
    return places == null ? null : InboxRecord.fromBytes(store.get(key(series, places.head)));
  }

  public void remove(SeriesKey series) {
    Places places = requireNonNull(queues.get(series));
    store.put(key(series, places.head++), null);
    if (places.head == places.tail) {
      queues.remove(series);
    }
  }

  /** Lets the other series go first. */
  public void yieldTurn(SeriesKey series) {
    Places places = queues.remove(series);
    if (places != null) {
      queues.put(series, places);
    }
  }

  private static byte[] key(SeriesKey series, long place) {
    String digits = Long.toString(place);
    return RecordKeys.part(series, "0".repeat(19 - digits.length()) + digits);
  }
}
