package org.rtstream.bench;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;

/**
 * Times the published cases of Norway and Tokyo as whole processes, in a heap of 512 MB, and checks
 * that the JIT vectorises the hot loops. Run it from the project's root.
 */
public final class ModelBench {
  private static final int RUNS = 5;
  private static final String DATA = "../shared/data/";
  private static final String NORWAY =
      DATA + "evensen/norway/observations.csv --config docs/examples/norway.yaml";
  private static final String TOKYO =
      DATA + "japan/toyokeizai_prefectures.csv --config docs/examples/tokyo.yaml --region Tokyo";

  private ModelBench() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    if (!Files.isDirectory(Path.of(DATA))) {
      System.out.println("Norway and Tokyo | skipped: they need " + DATA + " | -");
      return;
    }
    print("Tokyo, seir-asymptomatic | %.2f s | under 3 s", seconds(TOKYO, ""));
    double norway = seconds(NORWAY, "");
    print("Norway, seir-age, 5,000 members, 32 steps, 512 MB heap | %.2f s | at most 5 s", norway);
    print(
        "Norway without vectorisation (-XX:-UseSuperWord) | %.2f times as long | well above 1",
        seconds(NORWAY, "-XX:-UseSuperWord") / norway);
  }

  /** The median wall time of the whole process. */
  private static double seconds(String arguments, String flags)
      throws IOException, InterruptedException {
    double[] times = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      ProcessBuilder estimate =
          new ProcessBuilder(("./rtstream estimate " + arguments).split(" "))
              .redirectOutput(Redirect.DISCARD)
              .redirectError(Redirect.DISCARD);
      estimate.environment().put("JAVA_OPTS", "-Xmx512m " + flags);
      long start = System.nanoTime();
      if (estimate.start().waitFor() != 0) {
        throw new IllegalStateException("this failed: ./rtstream estimate " + arguments);
      }
      times[run] = (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(times);
    return times[RUNS / 2];
  }

  private static void print(String format, double value) {
    System.out.println(String.format(Locale.ROOT, format, value));
  }
}
