package org.rtstream.accuracy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;

/** The epidemics of shocks.py or districts.py, estimated by the command. */
public record HardBoard(List<Path> folders, String generationTime, String delay) {
  private static final double SHOCK_YEARS = 130 / 365.0;

  public static HardBoard shocks(
      Path root, List<Integer> seeds, String generationTime, String delay)
      throws IOException, InterruptedException {
    return new HardBoard(
        simulate("shocks.py", root, seeds, "--generation-time", generationTime, "--delay", delay),
        generationTime,
        delay);
  }

  public static HardBoard districts(Path root, List<Integer> seeds)
      throws IOException, InterruptedException {
    return new HardBoard(simulate("districts.py", root, seeds), "5,2.5", "6,3");
  }

  /** By family. */
  public Map<String, Score> scores(int lag, boolean withGeography) throws IOException {
    for (Path folder : folders) {
      List<Object> flags = new ArrayList<>(List.of("--lag", lag));
      if (withGeography) {
        flags.addAll(List.of("--geography", folder.resolve("geography.csv")));
      }
      Files.writeString(folder.resolve("estimates.csv"), estimate(folder, flags));
    }
    return Scoreboard.read(folders).peer("estimates.csv");
  }

  /** The {@code above} alerts in a year of one region of a family of shocks.py. */
  public double alertsPerYear(String family, double margin) throws IOException {
    long alerts = 0;
    for (Path folder : folders) {
      Path file = folder.resolve("alerts.csv");
      estimate(folder, List.of("--alerts", file, "--alert-margin", margin));
      alerts +=
          Cli.parse(Files.readString(file)).stream()
              .filter(
                  row -> row.get("region").startsWith(family) && row.get("state").equals("above"))
              .count();
    }
    long regions =
        Scoreboard.read(folders).regions().stream()
            .filter(one -> one.family().equals(family))
            .count();
    return alerts / (regions * SHOCK_YEARS);
  }

  private String estimate(Path folder, List<Object> flags) throws IOException {
    List<Object> words = new ArrayList<>(List.of("estimate", folder.resolve("feed.csv")));
    words.addAll(List.of("--generation-time", generationTime, "--delay", "cases=" + delay));
    words.addAll(flags);
    Cli run = Cli.run(words.toArray());
    if (run.status() != 0) {
      throw new IOException(run.err());
    }
    return run.out();
  }

  private static List<Path> simulate(String script, Path root, List<Integer> seeds, String... flags)
      throws IOException, InterruptedException {
    List<Path> folders = new ArrayList<>();
    for (int seed : seeds) {
      folders.add(
          Scoreboard.simulate(script, Needs.numpy(), root.resolve("seed-" + seed), seed, flags));
    }
    return folders;
  }
}
