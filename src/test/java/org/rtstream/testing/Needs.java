package org.rtstream.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What a test needs beyond a JDK. Without it the test is skipped, and says why. */
public final class Needs {
  private Needs() {}

  /** A file of the reference material that may lie beside the source tree. */
  public static Path shared(String relative) {
    Path path = Path.of("..", "shared", relative).toAbsolutePath().normalize();
    assumeTrue(Files.exists(path), "needs ../shared/" + relative);
    return path;
  }

  /** A test that takes too long for every build. */
  public static void slow() {
    assumeTrue(System.getProperty("slow") != null, "needs -Dslow");
  }

  /** A program on the PATH, under the first of its names found there. */
  public static Path tool(String... names) {
    for (String name : names) {
      for (String directory : System.getenv("PATH").split(File.pathSeparator)) {
        if (Files.isExecutable(Path.of(directory, name))) {
          return Path.of(directory, name);
        }
      }
    }
    return missing(names[0]);
  }

  /** A Python that has numpy: the first on the PATH, or else the system's. */
  public static Path numpy() throws InterruptedException {
    for (String python : new String[] {"python3", "/usr/bin/python3"}) {
      try {
        if (new ProcessBuilder(python, "-c", "import numpy").start().waitFor() == 0) {
          return Path.of(python);
        }
      } catch (IOException e) {
        // It is not installed.
      }
    }
    return missing("python3 with numpy");
  }

  /** Skips the test for want of something installable. CI installs it, so there the test fails. */
  public static <T> T missing(String what) {
    return "true".equals(System.getenv("CI"))
        ? fail("CI must install " + what)
        : abort("needs " + what);
  }
}
