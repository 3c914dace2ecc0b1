package org.rtstream.stream.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An inbox record with its origin, on the way to its series' partition.
 *
 * @param message null asks for the series to be deleted
 */
public record InboxRecord(int partition, long offset, long appendedMs, byte @Nullable [] message) {
  private static final int HEADER_BYTES = 1 + Integer.BYTES + 2 * Long.BYTES;
  private static final int MAX_KEPT_BYTES = 256 * 1024;

  public byte[] toBytes() {
    byte[] body = message == null ? new byte[0] : message;
    return ByteBuffer.allocate(HEADER_BYTES + body.length)
        .put((byte) Json.VERSION)
        .putInt(partition)
        .putLong(offset)
        .putLong(appendedMs)
        .put(body)
        .array();
  }

  public static InboxRecord fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    Json.checkVersion(in.get());
    return new InboxRecord(
        in.getInt(),
        in.getLong(),
        in.getLong(),
        in.hasRemaining() ? Arrays.copyOfRange(bytes, HEADER_BYTES, bytes.length) : null);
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
