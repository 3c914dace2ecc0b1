package org.rtstream.stream.wire;

import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;

/** Where an outgoing record goes: its topic, the series that picks its partition, and its key. */
public record Destination(Topic topic, @Nullable SeriesKey series, byte @Nullable [] key) {
  public static final Destination REJECTED = new Destination(Topic.REJECTED, null, null);

  /** Keyed by the series alone. */
  public static Destination of(Topic topic, SeriesKey series) {
    return new Destination(topic, series, RecordKeys.series(series));
  }
}
