package org.rtstream.model.renewal.observation;

import org.rtstream.assimilation.Vectors;
import org.rtstream.model.renewal.ensemble.StateReader;
import org.rtstream.model.renewal.ensemble.StateWriter;

/**
 * One feed's habit of holding counts back: it reports zero or a trickle, and catches up later. The
 * habit is learned for each weekday, from low days that a catch-up did or did not follow.
 */
final class BatchedReporting {
  /** No count is held back for longer: a fortnightly report that is a week late. */
  static final int LONGEST_WAIT_DAYS = 21;

  private static final int WEEK = 7;

  /** A report under this fraction of what is due may have been held back. Set by hand. */
  private static final double TRICKLE = 0.4;

  /** A trickle is exponential, with this mean fraction: Kansas had 2 to 10% in 2021. */
  private static final double USUAL_TRICKLE = 0.12;

  /** The probability that such a report is zero, rather than a trickle. */
  private static final double ZERO_WHEN_HELD = 0.7;

  /** The probability of holding back, before anything is known. */
  private static final double FIRST_PROBABILITY = 0.15;

  /** The same in a feed that has never done it. */
  private static final double LEAST_PROBABILITY = 0.005;

  /** The same on a holiday, or on the day after one that was held back. */
  private static final double LIKELY = 0.5;

  /** The weight of the latest week in a weekday's habit. */
  private static final double LEARNING_RATE = 0.27;

  private final double[] habits;

  /** The run of low days up to yesterday: its length and sum, and the log odds that it was held. */
  private int lowDays;

  private double lowCount;
  private double lowLogOdds;

  BatchedReporting() {
    this(Report.whole(WEEK, FIRST_PROBABILITY));
  }

  private BatchedReporting(double[] habits) {
    this.habits = habits;
  }

  /** How often this weekday has been held back of late. */
  double habit(long epochDay) {
    return habits[Math.floorMod(epochDay, WEEK)];
  }

  /** The prior probability that a day's count is held back. */
  double probability(long epochDay, boolean likely) {
    double usual = Math.max(habit(epochDay), Vectors.mean(habits) / 4);
    return Math.max(likely ? LIKELY : LEAST_PROBABILITY, Math.min(1 - LEAST_PROBABILITY, usual));
  }

  /** The probability of a count on a day that is held back. */
  static double likelihood(double count, double expected) {
    if (count >= TRICKLE * expected) {
      return 0;
    }
    return count == 0
        ? ZERO_WHEN_HELD
        : (1 - ZERO_WHEN_HELD)
            * Math.exp(-count / (USUAL_TRICKLE * expected + 1))
            / (USUAL_TRICKLE * expected + 1);
  }

  /**
   * Takes in a single day's count. One that is not low shows whether those before it were held.
   *
   * @param expected for this day alone
   * @param overdispersion with the uncertainty of what is expected
   */
  void learn(double count, double expected, double overdispersion, long epochDay) {
    double whenHeld = likelihood(count, expected);
    if (whenHeld > 0) {
      double prior = probability(epochDay, lowDays > 0);
      lowLogOdds +=
          Math.log(whenHeld * prior / (1 - prior))
              - NegativeBinomialLikelihood.logProbability(count, expected, overdispersion);
      lowDays++;
      lowCount += count;
      return;
    }
    if (lowDays > 0 && lowDays <= LONGEST_WAIT_DAYS) {
      int days = lowDays + 1;
      double logOdds =
          lowLogOdds
              + NegativeBinomialLikelihood.logProbability(
                  count + lowCount, days * expected, overdispersion)
              - NegativeBinomialLikelihood.logProbability(count, expected, overdispersion);
      for (int age = 1; age < days; age++) {
        note(epochDay - age, 1 / (1 + Math.exp(-logOdds)));
      }
    }
    note(epochDay, 0);
    lowDays = 0;
    lowCount = 0;
    lowLogOdds = 0;
  }

  private void note(long epochDay, double held) {
    habits[Math.floorMod(epochDay, WEEK)] += LEARNING_RATE * (held - habit(epochDay));
  }

  void write(StateWriter out) {
    out.array(habits).numbers(lowDays, lowCount, lowLogOdds);
  }

  static BatchedReporting read(StateReader in) {
    BatchedReporting read = new BatchedReporting(in.array());
    read.lowDays = in.integer();
    read.lowCount = in.number();
    read.lowLogOdds = in.number();
    return read;
  }
}
