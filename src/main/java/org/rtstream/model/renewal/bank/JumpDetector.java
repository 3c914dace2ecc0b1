package org.rtstream.model.renewal.bank;

import java.util.List;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.renewal.ensemble.StateReader;
import org.rtstream.model.renewal.ensemble.StateWriter;
import org.rtstream.model.renewal.observation.Report;
import org.rtstream.signal.Signal;

/**
 * Says whether the last days' counts are far above what was forecast before they rose. It asks no
 * hypothesis why, so it speaks before R can.
 */
public final class JumpDetector {
  /** A jump is a report of so many times the forecast, and so many standard deviations above it. */
  private static final double FACTOR = 3;

  private static final double SDS = 4;

  /** Fewer counts are no jump, however few were due. */
  private static final double FEWEST = 10;

  /** A jump is news for a week, unless the counts fall back sooner. */
  private static final int DAYS = 7;

  private int signal;
  private int daysLeft;

  /** The log of the daily count that was forecast when the jump began. */
  private double baseline;

  public boolean jump() {
    return daysLeft > 0;
  }

  /** Takes in a day. */
  public void note(FilterBank bank, List<FilterBank.Outcome> outcomes) {
    daysLeft = Math.max(0, daysLeft - 1);
    for (FilterBank.Outcome outcome : outcomes) {
      Report report = outcome.report();
      Signal kind = bank.feeds().get(outcome.signal()).model().signal();
      // Single samples of wastewater are too often wild.
      if (outcome.innovation() == 0 || kind == Signal.WASTEWATER) {
        continue;
      }
      double perDay =
          Math.log(Vectors.mean(outcome.operator().dayWeights()) * report.cover().length);
      double daily =
          bank.feeds().get(outcome.signal()).model().likelihood().linked(report) - perDay;
      double threshold =
          Math.max(Math.log(FACTOR), SDS * Math.sqrt(Math.min(outcome.innovationVariance(), 0.5)));
      if (outcome.innovation() > threshold
          && (report.track().intervals() == null ? report.value() >= FEWEST : report.value() > 0)) {
        baseline = jump() && signal == outcome.signal() ? baseline : daily - outcome.innovation();
        signal = outcome.signal();
        daysLeft = DAYS;
      } else if (outcome.signal() == signal && daily - baseline < Math.log(FACTOR)) {
        daysLeft = 0;
      }
    }
  }

  public void write(StateWriter out) {
    out.numbers(signal, daysLeft, baseline);
  }

  public void read(StateReader in) {
    signal = in.integer();
    daysLeft = in.integer();
    baseline = in.number();
  }
}
