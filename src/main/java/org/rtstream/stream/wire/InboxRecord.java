package org.rtstream.stream.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * An inbox record with its origin, on the way to its series' partition.
 *
 * @param message null asks for the series to be deleted
 */
public record InboxRecord(
    int partition, long offset, long appendedMs, Kind kind, byte @Nullable [] message) {
  private static final int HEADER_BYTES = 1 + Integer.BYTES + 2 * Long.BYTES;
  private static final int MAX_KEPT_BYTES = 256 * 1024;

  /** What a record holds. The ordinals are stored. */
  public enum Kind {
    ORDINARY,
    /** Counts from a backup, which were judged when they first came. */
    COUNTS,
    /** An {@link Announced} from a backup. */
    ANNOUNCED;

    /** The header that names any kind but the first, on the inbox. */
    public static final String HEADER = "restored";

    public byte[] header() {
      return name().toLowerCase(Locale.ROOT).getBytes(UTF_8);
    }

    public static Kind of(Headers headers) {
      Header header = headers.lastHeader(HEADER);
      return header == null
          ? ORDINARY
          : Arrays.equals(header.value(), ANNOUNCED.header()) ? ANNOUNCED : COUNTS;
    }
  }

  /** Version 2 adds the kind. An ordinary record keeps version 1, which every release reads. */
  public byte[] toBytes() {
    byte[] body = message == null ? new byte[0] : message;
    byte[] opening =
        kind == Kind.ORDINARY
            ? new byte[] {1}
            : new byte[] {
              (byte) StoredFormat.KEYED.version(), (byte) List.of(Kind.values()).indexOf(kind)
            };
    return ByteBuffer.allocate(opening.length + HEADER_BYTES - 1 + body.length)
        .put(opening)
        .putInt(partition)
        .putLong(offset)
        .putLong(appendedMs)
        .put(body)
        .array();
  }

  public static InboxRecord fromBytes(byte[] bytes) {
    // A text begins with a printable character, and no version will reach those.
    if (bytes.length < HEADER_BYTES || bytes[0] >= ' ') {
      throw new IllegalArgumentException("it is no record of the filter's");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    byte version = in.get();
    StoredFormat.KEYED.check(version);
    Kind kind = version == 1 ? Kind.ORDINARY : Kind.values()[in.get()];
    return new InboxRecord(
        in.getInt(),
        in.getLong(),
        in.getLong(),
        kind,
        in.hasRemaining() ? Arrays.copyOfRange(bytes, in.position(), bytes.length) : null);
  }

  /** The record for the topic of rejections. */
  public byte[] rejection(String inbox, String reason) {
    ObjectNode json =
        Json.MAPPER
            .createObjectNode()
            .put("reason", reason)
            .put("topic", inbox)
            .put("partition", partition)
            .put("offset", offset)
            .put("timestamp", Instant.ofEpochMilli(appendedMs).toString());
    byte[] whole = message == null ? new byte[0] : message;
    byte[] kept = Arrays.copyOf(whole, Math.min(whole.length, MAX_KEPT_BYTES));
    return Json.write(
        json.put("size", whole.length)
            .put("value", new String(kept, UTF_8))
            .put("value_base64", kept));
  }
}
