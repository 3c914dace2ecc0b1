package org.rtstream.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.opentest4j.TestAbortedException;

/** Runs the benchmarks that are named, or all, from the project's root. */
public final class Benchmarks {
  private interface Part {
    void run() throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    Map<String, Part> parts = new LinkedHashMap<>();
    parts.put("scoreboard", AccuracyBench::scoreboard);
    parts.put("hard-boards", AccuracyBench::hardBoards);
    parts.put("real-data", AccuracyBench::realData);
    parts.put("signals", SignalBench::run);
    parts.put("estimate", EstimateBench::run);
    parts.put("kernels", Benchmarks::kernels);
    parts.put("feed", FeedBench::run);
    parts.put("models", ModelBench::run);
    parts.put("annealing", () -> AnnealingBench.main(new String[0]));
    parts.put("daemon", () -> DaemonBench.continent(10_000, 730));
    parts.put("daemon-scaling", () -> DaemonBench.scaling(200, 365));
    parts.put("daemon-small", () -> DaemonBench.continent(500, 365));
    List<String> chosen = List.of(String.join(",", args).split(","));
    if (args.length > 0 && !parts.keySet().containsAll(chosen)) {
      System.err.println("the benchmarks are " + parts.keySet());
      System.exit(2);
    }
    // The first run builds the jar, which must not be timed.
    Timer.seconds(1, "-Xmx1g", "./rtstream", "--version");
    for (String name : args.length == 0 ? parts.keySet() : chosen) {
      Timer.print("== %s", name);
      try {
        parts.get(name).run();
      } catch (TestAbortedException e) {
        Timer.print("skipped: %s", e.getMessage());
      }
    }
    // The browser's threads would keep the JVM alive.
    System.exit(0);
  }

  /** A loop is vectorised if it slows down when the JIT is told not to. */
  private static void kernels() throws RunnerException {
    for (String flag : List.of("-XX:+UseSuperWord", "-XX:-UseSuperWord")) {
      var options = new OptionsBuilder().jvmArgsAppend(flag).verbosity(VerboseMode.SILENT);
      for (var run : new Runner(options.build()).run()) {
        var result = run.getPrimaryResult();
        Timer.print(
            "%s %s | %.3f %s", result.getLabel(), flag, result.getScore(), result.getScoreUnit());
      }
    }
  }
}
