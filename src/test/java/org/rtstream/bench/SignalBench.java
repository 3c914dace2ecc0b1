package org.rtstream.bench;

import static org.rtstream.bench.Timer.print;

import java.util.ArrayList;
import java.util.List;
import org.rtstream.accuracy.SignalTrial;
import org.rtstream.accuracy.SignalTrial.Result;
import org.rtstream.accuracy.SignalTrials;
import org.rtstream.testing.Needs;

/** Prints what wastewater, percentages, rates and tests say beside counts. */
final class SignalBench {
  private static final List<Integer> SEEDS = List.of(1, 2);

  private SignalBench() {}

  static void run() {
    SignalTrials trials = new SignalTrials(Needs.shared("data"));
    print("data | correlation | difference | same side | overlap | WIS ratio, 1 and 2 weeks");
    trials.development().forEach(SignalBench::row);
    trials.heldOut().forEach(SignalBench::row);
  }

  private static void row(String name, List<SignalTrial> trials) {
    List<Result> results = new ArrayList<>();
    for (SignalTrial trial : trials) {
      Result result = Result.mean(SEEDS.stream().map(trial::run).toList());
      results.add(result);
      if (trials.size() > 1) {
        print("  %s | %s", trial.name(), result);
      }
    }
    print("%s | %s", name, Result.mean(results));
  }
}
