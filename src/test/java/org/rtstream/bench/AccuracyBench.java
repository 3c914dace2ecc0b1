package org.rtstream.bench;

import static org.rtstream.bench.Timer.print;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rtstream.accuracy.Agencies;
import org.rtstream.accuracy.Backtest;
import org.rtstream.accuracy.HardBoard;
import org.rtstream.accuracy.LateReports;
import org.rtstream.accuracy.Score;
import org.rtstream.accuracy.Scoreboard;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Scratch;

/** Prints the accuracy on simulated epidemics beside EpiEstim's, and on real feeds. */
final class AccuracyBench {
  /** None of these was used to choose a constant. */
  private static final List<Integer> SEEDS = List.of(101, 102, 103, 104, 105, 106);

  private AccuracyBench() {}

  static void scoreboard() throws IOException, InterruptedException {
    List<Path> folders = new ArrayList<>();
    for (int seed : SEEDS) {
      Path folder = Scoreboard.simulate(Needs.numpy(), Scratch.folder(), seed);
      folders.add(folder);
      for (String window : List.of("7", "14")) {
        Timer.seconds(
            1,
            "-Xmx1g",
            Needs.tool("Rscript"),
            "src/test/scoreboard/epiestim.R",
            folder.resolve("feed.csv"),
            folder.resolve(window),
            window);
      }
    }
    Scoreboard board = Scoreboard.read(folders);
    for (String stage : List.of("lag0", "lag7", "final")) {
      Integer lag = stage.equals("final") ? null : Integer.valueOf(stage.substring(3));
      row("etkf, " + stage, board.ours(Map.of(), lag));
      row("enkf, " + stage, board.ours(Map.of("method", "enkf"), lag));
      row("EpiEstim 7, " + stage, board.peer("7/" + stage + ".csv"));
      row("EpiEstim 14, " + stage, board.peer("14/" + stage + ".csv"));
    }
    row("esmda, final", board.ours(Map.of("method", "esmda"), null));
    for (String thresholds : List.of("0.6,0.4", "0.65,0.4", "0.75,0.25", "0.9,0.25")) {
      print("alerts at %s | %s", thresholds, board.ourAlerts(thresholds));
    }
    print("alerts of EpiEstim 7 | %s", board.peerAlerts("7/alerts.csv"));
    print("alerts of EpiEstim 14 | %s", board.peerAlerts("14/alerts.csv"));
  }

  static void hardBoards() throws IOException, InterruptedException {
    for (List<String> timing : List.of(List.of("5,2.5", "6,3"), List.of("2.8,1.3", "3,1.5"))) {
      HardBoard shocks = HardBoard.shocks(Scratch.folder(), SEEDS, timing.get(0), timing.get(1));
      for (int lag : List.of(0, 7)) {
        row("shocks at " + timing + ", lag " + lag, shocks.scores(lag, false));
      }
      for (double margin : List.of(0.0, 0.05)) {
        print(
            "alerts a year at a margin of %.2f | plateau %.1f, dip %.1f",
            margin, shocks.alertsPerYear("plateau", margin), shocks.alertsPerYear("dip", margin));
      }
    }
    HardBoard districts = HardBoard.districts(Scratch.folder(), SEEDS);
    row("districts alone, lag 7", districts.scores(7, false));
    row("districts together, lag 7", districts.scores(7, true));
  }

  static void realData() throws IOException {
    Path data = Needs.shared("data");
    print("forecasts, US states | %s | 0.85", Backtest.of(Backtest.states(data), Map.of()));
    print("forecasts, Italy's regions | %s | 0.75", Backtest.of(Backtest.italy(data), Map.of()));
    vintages("German hospital triangle", LateReports.triangle(data));
    vintages("German daily releases", LateReports.releases(data));
    Agencies.compare(data).forEach(agreement -> print("%s", agreement));
  }

  private static void vintages(String name, List<LateReports.Day> days) {
    print(
        "%s | %d days, bias %.3f, mean absolute error %.3f | 0.03, 0.06",
        name, days.size(), LateReports.bias(days), LateReports.meanAbsoluteError(days));
  }

  private static void row(String name, Map<String, Score> families) {
    print("%s | %s | %s", name, Score.total(families.values()), families);
  }
}
