package org.rtstream.stream.runtime;

import java.io.File;
import java.nio.file.Path;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The room left for the data directory. Writes are refused well before it is used up, as each count
 * that has been acknowledged still grows to several times its size in results.
 */
public final class DiskSpace {
  private static final long MB = 1 << 20;
  private static final long LARGEST_RESERVE = 1024 * MB;
  private static final long SMALLEST_RESERVE = 64 * MB;

  private final Path directory;
  private final LongSupplier usableBytes;
  private final long reserve;
  private volatile long usable;

  public DiskSpace(Path directory, long totalBytes, LongSupplier usableBytes) {
    this.directory = directory;
    this.usableBytes = usableBytes;
    reserve = Math.max(SMALLEST_RESERVE, Math.min(LARGEST_RESERVE, totalBytes / 10));
    usable = usableBytes.getAsLong();
  }

  public static DiskSpace of(Path directory) {
    File file = directory.toFile();
    // A file system that gives no size gives no free space either.
    return new DiskSpace(
        directory,
        file.getTotalSpace(),
        file.getTotalSpace() == 0 ? () -> Long.MAX_VALUE : file::getUsableSpace);
  }

  /** The other methods answer from the last call of this. */
  public void measure() {
    usable = usableBytes.getAsLong();
  }

  /** Why writes are refused, or null while they are not. */
  public @Nullable String shortage() {
    long left = usable;
    return left >= reserve
        ? null
        : "the disk of "
            + directory
            + " is nearly full: "
            + left / MB
            + " MB are left, and writes are refused below "
            + reserve / MB
            + " MB";
  }

  /** Whether work on what has been accepted must wait too. */
  public boolean exhausted() {
    return usable < reserve / 2;
  }
}
