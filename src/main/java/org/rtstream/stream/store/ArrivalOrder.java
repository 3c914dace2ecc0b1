package org.rtstream.stream.store;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.InboxRecord;
import org.rtstream.stream.wire.RecordKeys;

/**
 * Lets the later value win when the inbox has several partitions, whose records can overtake each
 * other. It costs a stored stamp for every value sent, so one partition, which is in order by
 * itself, is the default.
 */
public final class ArrivalOrder {
  private final @Nullable KeyValueStore<byte[], byte[]> stamps;

  /** Without a store, records count in the order in which they come. */
  public ArrivalOrder(@Nullable KeyValueStore<byte[], byte[]> stamps) {
    this.stamps = stamps;
  }

  /** Those of a message's values that nothing appended later has replaced or deleted already. */
  public List<Observation> admit(List<Observation> message, InboxRecord origin) {
    if (stamps == null) {
      return message;
    }
    if (overtaken(RecordKeys.series(message.get(0).series()), origin)) {
      return List.of();
    }
    List<Observation> current = message.stream().filter(one -> !sentAfter(one, origin)).toList();
    for (Observation value : current) {
      stamps.put(key(value), stamp(origin));
    }
    return current;
  }

  public void noteDeletion(SeriesKey series, InboxRecord origin) {
    if (stamps != null && !overtaken(RecordKeys.series(series), origin)) {
      stamps.put(RecordKeys.series(series), stamp(origin));
    }
  }

  /** Whether a stored value was appended to the inbox after this record. */
  public boolean sentAfter(Observation value, InboxRecord origin) {
    return stamps != null && overtaken(key(value), origin);
  }

  private boolean overtaken(byte[] key, InboxRecord origin) {
    byte[] latest = requireNonNull(stamps).get(key);
    return latest != null && Arrays.compareUnsigned(latest, stamp(origin)) > 0;
  }

  private static byte[] key(Observation value) {
    return RecordKeys.part(
        value.series(),
        value.date() + " " + value.reportedOn() + " " + value.signal() + " " + value.age());
  }

  private static byte[] stamp(InboxRecord origin) {
    return ByteBuffer.allocate(2 * Long.BYTES + Integer.BYTES)
        .putLong(origin.appendedMs())
        .putLong(origin.offset())
        .putInt(origin.partition())
        .array();
  }
}
