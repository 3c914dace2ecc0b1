package org.rtstream.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;

/**
 * Times {@code ./rtstream check}, which reads a whole feed and examines every region, in a heap of
 * 1 GB. Run it from the project's root.
 */
public final class FeedBench {
  private static final int DAYS = 1000;
  private static final int RUNS = 3;

  private FeedBench() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    double small = seconds(1, false);
    double tenth = seconds(300, false);
    double whole = seconds(3000, false);
    print("check, 1,000 rows of CSV | %.2f s | under 1 s", small);
    print("check, 300,000 rows of CSV | %.2f s | -", tenth);
    print("check, 3,000,000 rows of CSV, 1 GB heap | %.2f s | under 10 s", whole);
    print(
        "time for ten times the rows, without start-up | %.1f times | at most about 10",
        (whole - small) / (tenth - small));
    print("check, 3,000,000 JSON Lines, 1 GB heap | %.2f s | under 10 s", seconds(3000, true));
  }

  /** The median wall time of the whole process. */
  private static double seconds(int regions, boolean json)
      throws IOException, InterruptedException {
    Path feed = Files.createTempFile("feed", ".txt");
    Path report = Files.createTempFile("check", ".txt");
    try {
      write(feed, regions, json);
      double[] times = new double[RUNS];
      for (int run = 0; run < RUNS; run++) {
        ProcessBuilder check =
            new ProcessBuilder("./rtstream", "check", feed.toString())
                .redirectOutput(report.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        check.environment().put("JAVA_OPTS", "-Xmx1g");
        long start = System.nanoTime();
        int status = check.start().waitFor();
        times[run] = (System.nanoTime() - start) / 1e9;
        if (status != 0
            || !Files.readString(report).contains(regions * DAYS + " rows read, 0 bad")) {
          throw new IllegalStateException("check did not read every row; its status is " + status);
        }
      }
      Arrays.sort(times);
      return times[RUNS / 2];
    } finally {
      Files.delete(feed);
      Files.delete(report);
    }
  }

  private static void write(Path file, int regions, boolean json) throws IOException {
    Random random = new Random(1);
    String[] before =
        json
            ? new String[] {"{\"date\":\"", "\",\"region\":\"", "\",\"cases\":", ",\"deaths\":"}
            : new String[] {"", ",", ",", ","};
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(json ? "" : "date,region,cases,deaths\n");
      for (int day = 0; day < DAYS; day++) {
        String date = LocalDate.of(2020, 3, 1).plusDays(day).toString();
        for (int region = 0; region < regions; region++) {
          double mean = 200 * Math.exp(Math.sin(region + day / 40.0));
          long cases = Math.round(mean + Math.sqrt(mean) * random.nextGaussian());
          out.write(before[0] + date + before[1] + "District " + region);
          out.write(before[2] + cases + before[3] + random.nextInt(5) + (json ? "}\n" : "\n"));
        }
      }
    }
  }

  private static void print(String format, double value) {
    System.out.println(String.format(Locale.ROOT, format, value));
  }
}
