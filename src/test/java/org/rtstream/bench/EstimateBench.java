package org.rtstream.bench;

import static org.rtstream.bench.Timer.print;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.rtstream.accuracy.Scoreboard;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Scratch;

/** Times {@code estimate} beside EpiEstim's script, as whole processes on the same feeds. */
final class EstimateBench {
  private EstimateBench() {}

  static void run() throws IOException, InterruptedException {
    Path one = feed("--families", "clean", "--regions", "1", "--days", "1000");
    print(
        "1 region x 1,000 days | %.2f s, EpiEstim %.2f s | under 1 s", ours(9, one), peer(5, one));
    Path board = feed();
    print(
        "the scoreboard's 64 regions | %.2f s, EpiEstim %.2f s | half",
        ours(5, board), peer(3, board));

    // The script would take minutes on the large feed. A tenth is enough to hide its start-up.
    Path few = feed("--regions", "13", "--days", "1000");
    double peerRate = rows(few) / peer(1, few);
    Path large = feed("--regions", "125", "--days", "1000");
    double whole = ours(3, large);
    print(
        "1,000 regions x 1,000 days | %.1f s, %.0f rows/s, %.1f times EpiEstim's %.0f | 30 times",
        whole, rows(large) / whole, rows(large) / whole / peerRate, peerRate);
    double together = ours(1, large, "--geography", geography(large).toString());
    print(
        "the same in 20 groups of 50 | %.1f s, %.0f rows/s, %.1f times EpiEstim's | 15 times",
        together, rows(large) / together, rows(large) / together / peerRate);
    double base = ours(3, feed("--regions", "50", "--days", "105"));
    double longer = ours(3, feed("--regions", "50", "--days", "1050"));
    print("ten times the days | %.1f times | at most 12", longer / base);
    double wider = ours(3, feed("--regions", "500", "--days", "105"));
    print("ten times the regions | %.1f times | at most 12", wider / base);
    print("the scoreboard by esmda | %.1f s | -", ours(3, board, "--method", "esmda"));
  }

  private static Path feed(String... flags) throws IOException, InterruptedException {
    return Scoreboard.simulate(Needs.numpy(), Scratch.folder(), 1, flags).resolve("feed.csv");
  }

  private static double ours(int runs, Path feed, String... flags)
      throws IOException, InterruptedException {
    String timing =
        "--generation-time 5,2.5 --delay cases=6,3 --delay admissions=10,4 --delay deaths=20,8";
    return Timer.seconds(
        runs,
        "-Xmx1g",
        Stream.of(new Object[] {"./rtstream", "estimate", feed}, timing.split(" "), flags)
            .flatMap(Stream::of)
            .toArray());
  }

  private static double peer(int runs, Path feed) throws IOException, InterruptedException {
    return Timer.seconds(
        runs,
        "-Xmx1g",
        Needs.tool("Rscript"),
        "src/test/scoreboard/epiestim.R",
        feed,
        Scratch.folder());
  }

  /** Groups of 50, in the order of the feed. */
  private static Path geography(Path feed) throws IOException {
    List<String> lines = new ArrayList<>(List.of("region,parent"));
    try (Stream<String> rows = Files.lines(feed)) {
      rows.skip(1)
          .map(row -> row.split(",")[0])
          .distinct()
          .forEach(region -> lines.add(region + ",group-" + (lines.size() - 1) / 50));
    }
    return Files.write(feed.resolveSibling("geography.csv"), lines);
  }

  private static long rows(Path feed) throws IOException {
    try (Stream<String> lines = Files.lines(feed)) {
      return lines.count() - 1;
    }
  }
}
