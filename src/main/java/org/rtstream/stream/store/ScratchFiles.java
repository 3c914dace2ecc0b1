package org.rtstream.stream.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Byte arrays that are dear to work out again, kept in files so that the heap does not grow with
 * them. They belong to one run of one task: a transaction that is aborted takes none of them back.
 * Any thread may use it, but only one at a time for each name.
 */
public final class ScratchFiles implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ScratchFiles.class);
  private static final String PREFIX = "scratch-";

  private final Path directory;

  /** Deletes those of earlier runs in the task's directory. */
  public ScratchFiles(Path taskDirectory) {
    try {
      try (var earlier =
          Files.newDirectoryStream(Files.createDirectories(taskDirectory), PREFIX + "*")) {
        earlier.forEach(ScratchFiles::delete);
      }
      directory = Files.createTempDirectory(taskDirectory, PREFIX);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns whether it could be written. */
  public boolean write(String name, byte[] bytes) {
    // In place, since some file systems answer a truncation by writing the file out at once.
    try (var file = new RandomAccessFile(directory.resolve(name).toFile(), "rw")) {
      file.write(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
      file.write(bytes);
      return true;
    } catch (IOException e) {
      LOG.debug("{} is not cached", name, e);
      return false;
    }
  }

  /** Null if it cannot be read. */
  public byte @Nullable [] read(String name) {
    try (var file = new RandomAccessFile(directory.resolve(name).toFile(), "r")) {
      byte[] length = new byte[Integer.BYTES];
      file.readFully(length);
      byte[] bytes = new byte[ByteBuffer.wrap(length).getInt()];
      file.readFully(bytes);
      return bytes;
    } catch (IOException e) {
      LOG.debug("{} is lost from the cache", name, e);
      return null;
    }
  }

  public void remove(String name) {
    delete(directory.resolve(name));
  }

  @Override
  public void close() {
    delete(directory);
  }

  private static void delete(Path path) {
    try {
      Utils.delete(path.toFile());
    } catch (IOException e) {
      LOG.debug("{} is left until the next start", path, e);
    }
  }
}
