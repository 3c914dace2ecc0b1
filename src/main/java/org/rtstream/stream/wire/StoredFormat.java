package org.rtstream.stream.wire;

import java.util.Locale;

/**
 * Each format of the daemon's own records, with the version that this release writes. It reads that
 * and every earlier one. A field that an older release can pass over needs no new version.
 */
public enum StoredFormat {
  KEYED(2),
  HISTORY(1),
  STATUS(1),
  SMOOTHED(1),
  ROW_HASHES(1),
  SENT_COPIES(1),
  ARCHIVE(1),
  WRITES(1);

  /** A record of a later release, which must be neither read nor overwritten. */
  public static final class TooNewException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    private TooNewException(String message) {
      super(message);
    }
  }

  private final int version;

  StoredFormat(int version) {
    this.version = version;
  }

  public int version() {
    return version;
  }

  /** Throws unless this release can read a record of that version. */
  public void check(int found) {
    if (found >= 1 && found <= version) {
      return;
    }
    String record = "a stored " + name().toLowerCase(Locale.ROOT).replace('_', ' ') + " record";
    if (found > version) {
      throw new TooNewException(record + " has format " + found + ", which needs a newer rtstream");
    }
    throw new IllegalArgumentException(record + " has no format version");
  }
}
