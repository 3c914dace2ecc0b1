package org.rtstream.stream;

import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;

/** Where an outgoing record goes: its topic, the series that picks its partition, and its key. */
record Address(Topic topic, @Nullable SeriesKey series, byte @Nullable [] key) {
  static final Address REJECTED = new Address(Topic.REJECTED, null, null);

  /** Keyed by the series alone. */
  static Address of(Topic topic, SeriesKey series) {
    return new Address(topic, series, Keys.series(series));
  }
}
