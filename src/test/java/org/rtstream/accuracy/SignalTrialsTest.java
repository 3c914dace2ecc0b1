package org.rtstream.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rtstream.accuracy.SignalTrial.Result;
import org.rtstream.testing.Needs;

/** Holds the main results of the benchmark {@code signals}, on one seed. */
class SignalTrialsTest {
  private static final int SEED = 1;

  /** Adding a signal may make the WIS of a series' forecasts so many times as large. */
  private static final double MOST_HARM = 1.05;

  private final SignalTrials trials = new SignalTrials(Needs.shared("data"));

  @Test
  void wastewater_givesTheROfTheCounts_andDoesNoHarm() {
    for (SignalTrial trial :
        List.of(trials.zurich2020(), trials.zurich2022(), trials.zurichInfluenza())) {
      holds(trial, 0.9, 0.08, MOST_HARM);
    }
  }

  @Test
  void emergencyVisits_improveForecastsOfAdmissions() {
    holds(trials.covidVisits("Colorado"), 0.8, 0.04, 1);
  }

  @Test
  void anIliRate_doesNoHarm_thoughOtherIllnessesMoveIt() {
    holds(until("2025-04-27", trials.ili("Spain")), 0.8, 0.06, MOST_HARM);
  }

  @Test
  void positivity_improvesForecasts_thoughOmicronChangesSeverity() {
    holds(until("2022-03-31", trials.italy()), 0.8, 0.055, 0.95);
  }

  /** A long series is cut short, to keep the test quick. */
  private static SignalTrial until(String date, SignalTrial whole) {
    return new SignalTrial(
        whole.name(),
        whole.from(),
        LocalDate.parse(date),
        whole.settings(),
        whole.counts(),
        whole.signal());
  }

  private static void holds(
      SignalTrial trial, double leastCorrelation, double mostDifference, double mostWisRatio) {
    Result result = trial.run(SEED);
    String row = trial.name() + " | " + result;
    assertThat(result.correlation()).as(row).isGreaterThan(leastCorrelation);
    assertThat(result.difference()).as(row).isLessThan(mostDifference);
    assertThat(result.oneWeek()).as(row).isLessThan(mostWisRatio);
    assertThat(result.twoWeeks()).as(row).isLessThan(mostWisRatio);
  }
}
