package org.rtstream.stream.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.RecordKeys;

/** Reads a range of a store a page at a time, so that none is too long for one transaction. */
public final class RangeCursor {
  private static final int PAGE_BYTES = 256 << 10;

  private final KeyValueStore<byte[], byte[]> store;
  private final byte[] to;
  private byte[] from;
  private boolean finished;

  RangeCursor(KeyValueStore<byte[], byte[]> store, byte[] from, byte[] to) {
    this.store = store;
    this.from = from;
    this.to = to;
  }

  public boolean finished() {
    return finished;
  }

  public List<KeyValue<byte[], byte[]>> nextPage() {
    List<KeyValue<byte[], byte[]>> page = new ArrayList<>();
    try (var records = store.range(from, to)) {
      for (int bytes = 0; bytes < PAGE_BYTES && records.hasNext(); ) {
        KeyValue<byte[], byte[]> record = records.next();
        page.add(record);
        bytes += record.value.length;
      }
      finished = !records.hasNext();
    }
    from = page.isEmpty() ? from : successor(page.get(page.size() - 1).key);
    return page;
  }

  /** Every series that has a record in a store, found with one seek each. */
  static List<SeriesKey> series(KeyValueStore<byte[], byte[]> store) {
    List<SeriesKey> found = new ArrayList<>();
    byte[] from = {0};
    while (true) {
      try (var records = store.range(from, null)) {
        if (!records.hasNext()) {
          return found;
        }
        byte[] key = records.next().key;
        SeriesKey series = RecordKeys.ownerOf(key);
        if (series != null && Arrays.compareUnsigned(RecordKeys.afterPrefix(series), key) > 0) {
          found.add(series);
          from = RecordKeys.afterPrefix(series);
        } else {
          from = successor(key);
        }
      }
    }
  }

  private static byte[] successor(byte[] key) {
    return Arrays.copyOf(key, key.length + 1);
  }
}
