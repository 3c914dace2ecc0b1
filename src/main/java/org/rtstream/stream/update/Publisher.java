package org.rtstream.stream.update;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Status;
import org.rtstream.stream.wire.StoredFormat;
import org.rtstream.stream.wire.Topic;

/**
 * Sends what an update changed, and tombstones for what it ended. It remembers a hash of each
 * published row, in chunks of dates, so that an update touches only the chunks near its rows.
 */
final class Publisher {
  private static final int CHUNK_DAYS = 32;

  private final KeyValueStore<byte[], byte[]> hashes;
  private final BiConsumer<Destination, byte @Nullable []> out;

  Publisher(KeyValueStore<byte[], byte[]> hashes, BiConsumer<Destination, byte @Nullable []> out) {
    this.hashes = hashes;
    this.out = out;
  }

  /** False once the hashes have been lost, and with them the knowledge of what was sent. */
  boolean remembers(SeriesKey series, Status.Published published) {
    long index = Math.floorDiv(published.last().toEpochDay(), CHUNK_DAYS);
    return hashes.get(RecordKeys.part(series, index)) != null;
  }

  /**
   * Returns the number of estimates sent.
   *
   * @param afresh whether to send everything, whatever the hashes say
   */
  int publish(Update update, Status.@Nullable Published before, boolean afresh) {
    SeriesKey series = update.series();
    Status.Published now = update.published();
    Chunks chunks = new Chunks(series);
    if (before != null) {
      for (LocalDate date : ended(before, now)) {
        chunks.replace(date, 0);
        out.accept(destination(series, date, before.method()), null);
      }
    }
    int sent = 0;
    for (Update.Line row : update.rows()) {
      if (chunks.replace(row.date(), row.hash()) || afresh) {
        out.accept(destination(series, row.date(), requireNonNull(now).method()), row.json());
        sent++;
      }
    }
    chunks.save();
    long forecastHash = now == null ? 0 : now.forecastHash();
    if (forecastHash != (before == null ? 0 : before.forecastHash())
        || (afresh && forecastHash != 0)) {
      out.accept(Destination.of(Topic.FORECASTS, series), update.forecast());
    }
    return sent;
  }

  private static List<LocalDate> ended(Status.Published before, Status.@Nullable Published now) {
    LocalDate end = before.last().plusDays(1);
    if (now == null || !now.method().equals(before.method())) {
      return before.first().datesUntil(end).toList();
    }
    LocalDate first = now.first();
    LocalDate last = now.last();
    if (!first.isAfter(before.first()) && !last.isBefore(before.last())) {
      return List.of();
    }
    return before
        .first()
        .datesUntil(end)
        .filter(date -> date.isBefore(first) || date.isAfter(last))
        .toList();
  }

  private static Destination destination(SeriesKey series, LocalDate date, String method) {
    return new Destination(Topic.ESTIMATES, series, RecordKeys.estimate(series, date, method));
  }

  /** The chunks that one update has read. Each is a version byte and a hash for each date. */
  private final class Chunks {
    private final SeriesKey series;
    private final Map<Long, ByteBuffer> read = new HashMap<>();
    private final Map<Long, ByteBuffer> changed = new HashMap<>();

    Chunks(SeriesKey series) {
      this.series = series;
    }

    boolean replace(LocalDate date, long hash) {
      long index = Math.floorDiv(date.toEpochDay(), CHUNK_DAYS);
      ByteBuffer chunk = read.computeIfAbsent(index, this::load);
      int at = 1 + Math.floorMod(date.toEpochDay(), CHUNK_DAYS) * Long.BYTES;
      if (chunk.getLong(at) == hash) {
        return false;
      }
      changed.put(index, chunk.putLong(at, hash));
      return true;
    }

    void save() {
      changed.forEach(
          (index, chunk) ->
              hashes.put(
                  RecordKeys.part(series, index),
                  Arrays.equals(bytes(chunk), empty()) ? null : bytes(chunk)));
    }

    @SuppressWarnings("ByteBufferBackingArray") // every chunk wraps a whole array
    private static byte[] bytes(ByteBuffer chunk) {
      return chunk.array();
    }

    private ByteBuffer load(long index) {
      byte[] stored = hashes.get(RecordKeys.part(series, index));
      return ByteBuffer.wrap(
          stored == null || stored[0] != StoredFormat.ROW_HASHES.version()
              ? empty()
              : stored.clone());
    }

    private static byte[] empty() {
      byte[] chunk = new byte[1 + CHUNK_DAYS * Long.BYTES];
      chunk[0] = (byte) StoredFormat.ROW_HASHES.version();
      return chunk;
    }
  }
}
