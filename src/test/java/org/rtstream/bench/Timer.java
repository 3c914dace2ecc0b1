package org.rtstream.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.rtstream.testing.Scratch;

/** Times whole processes, and prints lines of "what | measured | target". */
final class Timer {
  private Timer() {}

  /** The median wall time of a command that must succeed. Its output is thrown away. */
  static double seconds(int runs, String javaOptions, Object... command)
      throws IOException, InterruptedException {
    Path log = Scratch.folder().resolve("log");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(log.toFile());
    builder.environment().put("JAVA_OPTS", javaOptions);
    double[] times = new double[runs];
    for (int run = 0; run < runs; run++) {
      long start = System.nanoTime();
      if (builder.start().waitFor() != 0) {
        throw new IOException(builder.command() + " failed: " + Files.readString(log));
      }
      times[run] = (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(times);
    return times[runs / 2];
  }

  static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
