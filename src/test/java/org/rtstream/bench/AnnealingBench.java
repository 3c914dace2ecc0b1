package org.rtstream.bench;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.rtstream.model.compartment.Results;
import org.rtstream.testing.Program;
import org.rtstream.testing.Scratch;

/** Times the base twin of seir-detection as a whole process. Run it from the project's root. */
public final class AnnealingBench {
  private static final String CONFIG = "--config=docs/examples/detection-twins.yaml";

  private AnnealingBench() {}

  public static void main(String[] args) {
    Path folder = Scratch.folder();
    run("simulate", CONFIG, "--days=201", "--region=base", "--out", folder);
    long start = System.nanoTime();
    run("estimate", CONFIG, folder.resolve("feed.csv"), "--out", folder);
    double seconds = (System.nanoTime() - start) / 1e9;
    print("annealing, base twin, 10 starts of 39 steps | %.1f s | under 120 s", seconds);
    print("its symptomatic share | %.4f | 0.5 within 0.01", share(folder, "symptomatic_share"));
    print("its severe share | %.4f | 0.3 within 0.01", share(folder, "severe_share"));
  }

  private static void run(Object... args) {
    try (Program program = Program.rtstream(Map.of(), args)) {
      if (program.status() != 0) {
        throw new IllegalStateException(program.output());
      }
    }
  }

  private static double share(Path folder, String name) {
    return Results.table(folder.resolve("parameters.csv")).stream()
        .filter(row -> name.equals(row.get("name")) && "posterior".equals(row.get("stage")))
        .mapToDouble(row -> Results.number(row, "mean"))
        .findFirst()
        .orElseThrow();
  }

  private static void print(String format, double value) {
    System.out.println(String.format(Locale.ROOT, format, value));
  }
}
