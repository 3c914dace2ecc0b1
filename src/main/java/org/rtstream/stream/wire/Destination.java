package org.rtstream.stream.wire;

import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;

/**
 * Where an outgoing record goes, and its key.
 *
 * @param series picks its partition, unless {@code partition} names one
 */
public record Destination(
    Topic topic, @Nullable SeriesKey series, byte @Nullable [] key, @Nullable Integer partition) {
  public static final Destination REJECTED = new Destination(Topic.REJECTED, null, null);

  public Destination(Topic topic, @Nullable SeriesKey series, byte @Nullable [] key) {
    this(topic, series, key, null);
  }

  /** Keyed by the series alone. */
  public static Destination of(Topic topic, SeriesKey series) {
    return new Destination(topic, series, RecordKeys.series(series));
  }

  /** Null if any will do. */
  public @Nullable Integer partitionAmong(int partitions) {
    if (partition != null || series == null) {
      return partition;
    }
    return RecordKeys.partition(series, partitions);
  }
}
