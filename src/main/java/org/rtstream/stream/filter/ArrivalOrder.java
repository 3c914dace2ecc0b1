package org.rtstream.stream.filter;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.streams.state.KeyValueStore;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.InboxRecord;
import org.rtstream.stream.wire.RecordKeys;

/**
 * Lets the later value win when the inbox has several partitions, whose records can overtake each
 * other. It costs a stored stamp for every value sent, so one partition, which is in order by
 * itself, is the default.
 */
final class ArrivalOrder {
  private final KeyValueStore<byte[], byte[]> stamps;

  ArrivalOrder(KeyValueStore<byte[], byte[]> stamps) {
    this.stamps = stamps;
  }

  /** Those of the observations that nothing appended later has replaced or deleted already. */
  List<Observation> current(
      SeriesKey series, List<Observation> observations, InboxRecord envelope) {
    byte[] stamp =
        ByteBuffer.allocate(2 * Long.BYTES + Integer.BYTES)
            .putLong(envelope.appendedMs())
            .putLong(envelope.offset())
            .putInt(envelope.partition())
            .array();
    byte[] deletion = RecordKeys.series(series);
    if (overtaken(deletion, stamp)) {
      return List.of();
    }
    if (envelope.message() == null) {
      stamps.put(deletion, stamp);
    }
    List<Observation> current = new ArrayList<>();
    for (Observation value : observations) {
      byte[] key =
          RecordKeys.part(
              series,
              value.date() + " " + value.reportedOn() + " " + value.signal() + " " + value.age());
      if (!overtaken(key, stamp)) {
        stamps.put(key, stamp);
        current.add(value);
      }
    }
    return current;
  }

  private boolean overtaken(byte[] key, byte[] stamp) {
    byte[] latest = stamps.get(key);
    return latest != null && Arrays.compareUnsigned(latest, stamp) > 0;
  }
}
