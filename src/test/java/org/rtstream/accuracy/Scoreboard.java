package org.rtstream.accuracy;

import static java.time.temporal.ChronoUnit.DAYS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.rtstream.feed.FeedOptions;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Histories;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.estimation.StudyRunner;

/** Simulated regions with a known R, in the eight families of src/test/scoreboard/simulate.py. */
public record Scoreboard(List<Region> regions) {
  static final int WARM_UP = 28;
  static final int TAIL = 21;

  private static final Map<String, Object> TIMING =
      Map.of(
          "generation-time",
          "5,2.5",
          "delays",
          Map.of("cases", "6,3", "admissions", "10,4", "deaths", "20,8"));

  /** One region, and the folder of its seed. */
  record Region(Path folder, History history, LocalDate start, double[] r) {
    String name() {
      return history.series().region();
    }

    String family() {
      return name().split("-")[0];
    }
  }

  /** Writes feed.csv and truth.csv into a folder, with a Python that has numpy. */
  public static Path simulate(Path python, Path folder, int seed, String... flags)
      throws IOException, InterruptedException {
    return simulate("simulate.py", python, folder, seed, flags);
  }

  /** The same with another script of src/test/scoreboard. */
  public static Path simulate(String script, Path python, Path folder, int seed, String... flags)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(python.toString(), "-B"));
    command.addAll(
        List.of("src/test/scoreboard/" + script, folder.toString(), "--seed", "" + seed));
    command.addAll(List.of(flags));
    if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
      throw new IOException(command + " failed");
    }
    return folder;
  }

  public static Scoreboard read(List<Path> folders) throws IOException {
    List<Region> regions = new ArrayList<>();
    for (Path folder : folders) {
      var truth = byRegion(folder.resolve("truth.csv"));
      for (History history : Histories.read(folder.resolve("feed.csv"), FeedOptions.defaults())) {
        var rows = truth.get(history.series().region());
        double[] r = rows.stream().mapToDouble(row -> Double.parseDouble(row.get("r"))).toArray();
        regions.add(new Region(folder, history, LocalDate.parse(rows.get(0).get("date")), r));
      }
    }
    return new Scoreboard(regions);
  }

  /** Our scores by family, at a lag or (with null) given all the data. */
  public Map<String, Score> ours(Map<String, ?> settings, Integer lag) {
    Configuration configuration = Configuration.of(TIMING, settings);
    return scores(
        region ->
            study(configuration, region, lag).estimates().stream()
                .map(e -> new double[] {e.q025(), e.q25(), e.q50(), e.q75(), e.q975()})
                .toList());
  }

  public AlertScore ourAlerts(String thresholds) {
    Configuration configuration = Configuration.of(TIMING, Map.of("alert-thresholds", thresholds));
    return alerts(
        region ->
            study(configuration, region, 0).alerts().stream()
                .filter(alert -> alert.state() == Alert.State.ABOVE)
                .map(Alert::asOf)
                .toList());
  }

  /** The scores of another tool's file of this name in each seed's folder. */
  public Map<String, Score> peer(String file) throws IOException {
    var rows = peerRows(file);
    List<String> columns = List.of("q025", "q25", "q50", "q75", "q975");
    return scores(
        region ->
            rows.apply(region).stream()
                .map(
                    row ->
                        columns.stream()
                            .map(row::get)
                            .mapToDouble(
                                cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                            .toArray())
                .toList());
  }

  public AlertScore peerAlerts(String file) throws IOException {
    var rows = peerRows(file);
    return alerts(
        region ->
            rows.apply(region).stream()
                .filter(row -> row.get("state").equals("above"))
                .map(row -> LocalDate.parse(row.get("as_of")))
                .toList());
  }

  private Map<String, Score> scores(Function<Region, List<double[]>> quantilesByDay) {
    return regions.parallelStream()
        .collect(
            Collectors.toMap(
                Region::family,
                region -> {
                  List<double[]> quantiles = quantilesByDay.apply(region);
                  List<Score> days = new ArrayList<>();
                  for (int day = WARM_UP; day < region.r().length - TAIL; day++) {
                    // A day without an estimate, as after four weeks of zeros, is not covered.
                    boolean estimated = !Double.isNaN(quantiles.get(day)[0]);
                    days.add(
                        estimated
                            ? Score.of(quantiles.get(day), region.r()[day])
                            : new Score(0, 0, 1));
                  }
                  return Score.total(days);
                },
                Score::plus,
                TreeMap::new));
  }

  private AlertScore alerts(Function<Region, List<LocalDate>> raised) {
    return regions.parallelStream()
        .map(
            region ->
                AlertScore.of(
                    region.r(),
                    raised.apply(region).stream()
                        .mapToInt(date -> (int) DAYS.between(region.start(), date))
                        .toArray()))
        .reduce(AlertScore.NONE, AlertScore::plus);
  }

  private Function<Region, List<Map<String, String>>> peerRows(String file) throws IOException {
    Map<Path, Map<String, List<Map<String, String>>>> byFolder = new HashMap<>();
    for (Path folder : regions.stream().map(Region::folder).distinct().toList()) {
      byFolder.put(folder, byRegion(folder.resolve(file)));
    }
    return region -> byFolder.get(region.folder()).getOrDefault(region.name(), List.of());
  }

  private static Study study(Configuration configuration, Region region, Integer lag) {
    History history = region.history();
    return StudyRunner.study(
        configuration.settingsFor(history.series()),
        history,
        new Request(lag, lag != null, false, List.of(), 0));
  }

  private static Map<String, List<Map<String, String>>> byRegion(Path file) throws IOException {
    return Cli.parse(Files.readString(file)).stream()
        .collect(Collectors.groupingBy(row -> row.get("region")));
  }
}
