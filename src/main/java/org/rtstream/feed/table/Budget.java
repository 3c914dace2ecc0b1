package org.rtstream.feed.table;

import org.rtstream.settings.InputException;

/** The memory that one feed may take, so that a huge one is refused before the heap is gone. */
public final class Budget {
  private static final long LEAST = 64L << 20;
  private static final int GROWTH = 16;

  private final long maxBytes;
  private long left;
  private long unpacked;

  /** For a feed of at most so many bytes. */
  public Budget(long maxBytes) {
    this.maxBytes = maxBytes;
    long heap = Runtime.getRuntime().maxMemory() / 10 * 7;
    left = Math.min(heap, LEAST + GROWTH * Math.min(maxBytes, heap));
  }

  /** Takes bytes from the budget, or throws if they are not there. */
  public void spend(long bytes) {
    left -= bytes;
    if (left < 0) {
      throw new InputException(
          "it is too large for the memory at hand; split it, or give Java more, as with"
              + " JAVA_OPTS=-Xmx4g");
    }
  }

  /** Counts bytes that came out of an archive, and throws once they are over the limit together. */
  void unpack(long bytes) {
    unpacked += bytes;
    if (unpacked > maxBytes) {
      throw Bytes.tooLarge(maxBytes);
    }
  }

  void refund(long bytes) {
    left += bytes;
  }
}
