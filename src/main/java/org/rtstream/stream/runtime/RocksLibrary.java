package org.rtstream.stream.runtime;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.RocksDB;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Left to itself, RocksDB unpacks 15 MB under a new temporary name, which each crash leaks. */
public final class RocksLibrary {
  private static final Logger LOG = LoggerFactory.getLogger(RocksLibrary.class);

  private RocksLibrary() {}

  /** Loads the native library, by way of a file in the directory. Later calls do nothing. */
  public static void load(Path directory) {
    try {
      NativeLibraryLoader.getInstance().loadLibrary(Files.createDirectories(directory).toString());
    } catch (IOException | UnsatisfiedLinkError e) {
      LOG.debug("RocksDB will be loaded from the temporary directory", e);
    }
    RocksDB.loadLibrary();
  }
}
