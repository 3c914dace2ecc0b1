package org.rtstream.stream.runtime;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import org.rtstream.settings.InputException;

/** The daemon's folder, held by one process at a time. */
public final class DataDirectory implements AutoCloseable {
  private static final String FORMAT_VERSION = "1";

  private final Path root;
  private final FileChannel lock;

  private DataDirectory(Path root, FileChannel lock) {
    this.root = root;
    this.lock = lock;
  }

  /** Creates the folder if need be, and locks it. */
  public static DataDirectory open(Path path) {
    Path root = path.toAbsolutePath().normalize();
    if (root.toString().contains(",")) {
      throw new InputException(
          "the data directory " + root + " has a comma in its path, which Kafka takes for a list");
    }
    try {
      Files.createDirectories(root);
      FileChannel lock =
          FileChannel.open(
              root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      try {
        if (!acquire(lock)) {
          throw new IllegalStateException(
              "the data directory "
                  + root
                  + " is locked: another rtstream uses it; stop that one, or choose another with"
                  + " --data");
        }
        String version = readOrCreate(root.resolve("format"), FORMAT_VERSION);
        if (!version.equals(FORMAT_VERSION)) {
          throw new InputException(
              "the data directory "
                  + root
                  + " has format "
                  + version
                  + ", which needs a newer rtstream");
        }
        return new DataDirectory(root, lock);
      } catch (IOException | RuntimeException e) {
        lock.close();
        throw e;
      }
    } catch (IOException e) {
      String cause =
          e instanceof FileAlreadyExistsException
              ? "it is a file"
              : e instanceof AccessDeniedException ? "permission is denied" : e.getMessage();
      throw new InputException("cannot use " + root + " as the data directory: " + cause, e);
    }
  }

  public DiskSpace disk() {
    return DiskSpace.of(root);
  }

  /** The embedded broker's log: the only part that cannot be rebuilt. */
  public Path broker() {
    return root.resolve("kafka");
  }

  /**
   * Local copies of the stores. They are kept apart by cluster, as offsets mean nothing elsewhere.
   */
  public Path state(String clusterId) {
    return root.resolve("state").resolve(clusterId.replaceAll("[^\\w-]", "_"));
  }

  /** Names this instance across restarts, so that it gets its regions back without a wait. */
  public String instanceId() {
    try {
      return readOrCreate(root.resolve("instance"), UUID.randomUUID().toString().substring(0, 8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private static boolean acquire(FileChannel lock) throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private static String readOrCreate(Path file, String initial) throws IOException {
    if (!Files.exists(file) || Files.size(file) == 0) {
      Files.writeString(file, initial + "\n");
    }
    return Files.readString(file).strip();
  }
}
