package org.rtstream.bench;

import static org.rtstream.bench.Timer.print;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Random;
import org.rtstream.testing.Scratch;

/**
 * Times {@code ./rtstream check}, which reads a whole feed and examines every region, in a heap of
 * 1 GB.
 */
final class FeedBench {
  private static final int DAYS = 1000;
  private static final int RUNS = 3;

  private FeedBench() {}

  static void run() throws IOException, InterruptedException {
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
    Path feed = Scratch.folder().resolve("feed.txt");
    write(feed, regions, json);
    // check fails unless it can read every row.
    return Timer.seconds(RUNS, "-Xmx1g", "./rtstream", "check", feed);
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
}
