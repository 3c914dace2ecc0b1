package org.rtstream.tracking.estimation;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.format.Fingerprint;

/**
 * A series' ensemble after so many days, with a hash of the settings and counts that led to it. It
 * is derived, so one that is lost, outdated or of another format only costs a replay.
 */
public final class Checkpoint {
  private static final byte FORMAT_VERSION = 1;
  private static final int HEADER_BYTES = 2 + Integer.BYTES + Long.BYTES;

  private final int days;
  private final long digest;
  private final Alert.State alertState;
  private final byte[] filter;

  private Checkpoint(int days, long digest, Alert.State alertState, byte[] filter) {
    this.days = days;
    this.digest = digest;
    this.alertState = alertState;
    this.filter = filter;
  }

  static Checkpoint of(
      Settings settings, Counts counts, int days, Alert.State alertState, byte[] filter) {
    return new Checkpoint(days, digest(settings, counts, days), alertState, filter);
  }

  /** Null for a format that this release does not know. */
  public static @Nullable Checkpoint fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length < HEADER_BYTES || in.get() != FORMAT_VERSION) {
      return null;
    }
    int days = in.getInt();
    long digest = in.getLong();
    byte initial = in.get();
    byte[] filter = new byte[in.remaining()];
    in.get(filter);
    for (Alert.State state : Alert.State.values()) {
      if (initial(state) == initial) {
        return new Checkpoint(days, digest, state, filter);
      }
    }
    return null;
  }

  public byte[] toBytes() {
    return ByteBuffer.allocate(HEADER_BYTES + filter.length)
        .put(FORMAT_VERSION)
        .putInt(days)
        .putLong(digest)
        .put(initial(alertState))
        .put(filter)
        .array();
  }

  /** Whether a run from the first day would pass through this very state. */
  boolean fits(Settings settings, Counts counts) {
    return days < counts.days() && digest == digest(settings, counts, days);
  }

  int days() {
    return days;
  }

  Alert.State alertState() {
    return alertState;
  }

  ByteBuffer filter() {
    return ByteBuffer.wrap(filter);
  }

  private static long digest(Settings settings, Counts counts, int days) {
    return counts.digest(days) ^ Fingerprint.of(settings.id());
  }

  private static byte initial(Alert.State state) {
    return state.name().getBytes(StandardCharsets.US_ASCII)[0];
  }
}
