package org.rtstream.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;
import org.rtstream.stream.runtime.Parts;

/** Folders that last as long as this JVM, for fixtures that outlive one test. */
public final class Scratch {
  private static final Parts AT_EXIT = new Parts();
  private static final Path ROOT = root();

  private Scratch() {}

  public static Path folder() {
    try {
      return Files.createTempDirectory(ROOT, "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Path file(String name, String text) {
    try {
      return Files.writeString(folder().resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Closes something when the JVM ends, before the folders go. */
  public static <T extends AutoCloseable> T closeAtExit(T resource) {
    return AT_EXIT.add(resource);
  }

  private static Path root() {
    try {
      Path root = Files.createTempDirectory("rtstream-test");
      AT_EXIT.add(() -> Utils.delete(root.toFile()));
      Runtime.getRuntime().addShutdownHook(new Thread(AT_EXIT::close));
      return root;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
