package org.rtstream.stream.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.Topic;

/**
 * The keys of the view's store: texts, each ended by a zero byte, which no name may hold. A series'
 * keys begin with its region, its disease and the topic. Those of no series begin with an empty
 * text.
 */
final class ViewKeys {
  private static final long ORDINAL_BASE = 10_000_000_000L;

  private ViewKeys() {}

  static byte[] of(String... fields) {
    return (String.join("\0", fields) + '\0').getBytes(UTF_8);
  }

  static byte[] of(SeriesKey series, Topic topic, String... rest) {
    StringBuilder key = new StringBuilder(64);
    key.append(series.region()).append('\0').append(series.disease()).append('\0');
    key.append(topic.name()).append('\0');
    for (String field : rest) {
      key.append(field).append('\0');
    }
    return key.toString().getBytes(UTF_8);
  }

  /** Sorts just after every key that begins with this one. */
  static byte[] after(byte[] prefix) {
    byte[] bound = prefix.clone();
    bound[bound.length - 1] = 1;
    return bound;
  }

  static String field(byte[] key, int index) {
    return new String(key, UTF_8).split("\0", -1)[index];
  }

  /** A number as a text that sorts as the number does. */
  static String ordinal(int number) {
    return Long.toString(ORDINAL_BASE + number);
  }

  static int number(String ordinal) {
    return (int) (Long.parseLong(ordinal) - ORDINAL_BASE);
  }
}
