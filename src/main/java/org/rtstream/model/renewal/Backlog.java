package org.rtstream.model.renewal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Decides which days a count belongs to. A zero or a trickle may be a closed office, so it waits,
 * and the next count is compared with the sum over the waiting days. How often the feed holds
 * counts back is learned, so that the true zeros of a sparse feed count at once.
 *
 * <p>A cover is a weight for each of today, yesterday and so on: the part of that day's count which
 * a report includes.
 */
final class Backlog {
  /** The longest period that one report may cover. */
  static final int LONGEST_SPAN = 62;

  private static final int LONGEST_WAIT = 21;
  private static final int USUAL_WAIT = 7;
  private static final double TRICKLE = 0.4;
  private static final double SURE_TRICKLE = 0.25;
  private static final double ZERO_WHEN_HELD = 0.7;
  private static final double LOG_ODDS_OF_LOSS = Math.log(0.05);
  private static final double LOG_ODDS_OF_GAP_INCLUDED = Math.log(0.05);
  private static final double LEARNING_RATE = 1 / 21.0;

  /** A count, and the days that it is compared with. */
  record Batch(double count, double[] cover) {
    /** More than a week of nothing. */
    boolean silent() {
      return count == 0 && days() > USUAL_WAIT;
    }

    int days() {
      return (int) Arrays.stream(cover).filter(weight -> weight > 0).count();
    }
  }

  /** What the ensemble expects, roughly: enough to choose between readings of a count. */
  record Guess(ToDoubleFunction<double[]> expected, CountNoise noise, double logVariance) {
    double logProbability(Batch batch) {
      return CountNoise.logProbability(
          batch.count(),
          expected.applyAsDouble(batch.cover()),
          noise.dispersion() / batch.days() + logVariance);
    }
  }

  private double[] waiting = {};
  private double waitingCount;
  private int missingDays;

  /** A bit for each of the last days, today lowest, on which the report waited. */
  private int waited;

  private double heldShare = 0.2;

  /**
   * The run of low days before today, whether or not they waited, and the odds that they were held.
   */
  private int lowDays;

  private double lowCount;
  private double lowLogOdds;

  /** Starts a day. */
  void nextDay() {
    waited <<= 1;
    if (waiting.length > LONGEST_WAIT) {
      clear();
    } else if (waiting.length > 0) {
      double[] older = new double[waiting.length + 1];
      System.arraycopy(waiting, 0, older, 1, waiting.length);
      waiting = older;
    }
  }

  /** Today has no report. */
  void missing() {
    missingDays++;
  }

  /** Today's report is of no use, and belongs to no later one. */
  void discarded() {
    missingDays = 0;
  }

  /** The zeros that are waiting, if there is more than a week of them. */
  @Nullable Batch silence() {
    Batch all = new Batch(waitingCount, waiting);
    return waiting.length > USUAL_WAIT && all.silent() ? all : null;
  }

  /**
   * Whether a batch covers a day that waited, although its weekday did not in the two weeks before.
   */
  boolean coversHoliday(Batch batch) {
    int covered = (1 << Math.min(USUAL_WAIT, batch.cover().length)) - 1;
    return (covered & waited & ~(waited >>> 7) & ~(waited >>> 14)) != 0;
  }

  /** Returns what to assimilate today, or null if the count waits. */
  @Nullable Batch report(Batch own, Guess guess) {
    int gap = missingDays + 1 - own.cover().length;
    missingDays = 0;
    double expected = guess.expected().applyAsDouble(own.cover());
    Batch all =
        waiting.length == 0
            ? own
            : new Batch(own.count() + waitingCount, union(waiting, own.cover()));
    if (own.count() < TRICKLE * expected) {
      double whenHeld =
          own.count() == 0 ? ZERO_WHEN_HELD : (1 - ZERO_WHEN_HELD) / (TRICKLE * expected + 1);
      double logOdds = Math.log(heldShare * whenHeld / (1 - heldShare)) - guess.logProbability(own);
      lowDays++;
      lowCount += own.count();
      lowLogOdds += logOdds;
      boolean held = logOdds > 0 || (expected > 20 && own.count() < SURE_TRICKLE * expected);
      if (held && mayWait(all, guess)) {
        waiting = all.cover();
        waitingCount = all.count();
        waited |= 1;
        return null;
      }
      clear();
      return all;
    }
    learn(own, guess);
    Batch best = all;
    if (waiting.length > 0 || gap > 0) {
      best = likeliest(own, all, gap, guess);
    }
    clear();
    return best;
  }

  /** The waiting days may have been lost, and days without a report may be included. */
  private Batch likeliest(Batch own, Batch all, int gap, Guess guess) {
    Batch best = all;
    double bestScore = guess.logProbability(all);
    if (waiting.length > 0 && guess.logProbability(own) + LOG_ODDS_OF_LOSS > bestScore) {
      best = own;
      bestScore = guess.logProbability(own) + LOG_ODDS_OF_LOSS;
    }
    if (gap > 0 && gap < 2 * USUAL_WAIT) {
      Batch filled =
          new Batch(
              all.count(), union(all.cover(), whole(gap + own.cover().length, own.cover()[0])));
      best = guess.logProbability(filled) + LOG_ODDS_OF_GAP_INCLUDED > bestScore ? filled : best;
    }
    return best;
  }

  /** Over a week of low days is real, unless they are zeros where several counts a day were due. */
  private boolean mayWait(Batch all, Guess guess) {
    int days = Math.max(all.cover().length, lowDays);
    return days <= USUAL_WAIT
        || (days < LONGEST_WAIT
            && all.count() == 0
            && guess.expected().applyAsDouble(all.cover()) > 2 * all.cover().length);
  }

  /** A full count shows whether the low days before it were held back. */
  private void learn(Batch own, Guess guess) {
    if (lowDays > 0 && lowDays <= USUAL_WAIT && own.cover().length == 1) {
      Batch caughtUp = new Batch(own.count() + lowCount, whole(lowDays + 1, own.cover()[0]));
      double held =
          1
              / (1
                  + Math.exp(
                      guess.logProbability(own) - guess.logProbability(caughtUp) - lowLogOdds));
      heldShare += (1 - Math.pow(1 - LEARNING_RATE, lowDays)) * (held - heldShare);
    }
    heldShare = Math.max(0.01, heldShare * (1 - LEARNING_RATE));
    lowDays = 0;
    lowCount = 0;
    lowLogOdds = 0;
  }

  private void clear() {
    waiting = new double[0];
    waitingCount = 0;
  }

  /** The cover of so many days up to today. */
  static double[] whole(int days, double share) {
    double[] cover = new double[days];
    Arrays.fill(cover, share);
    return cover;
  }

  private static double[] union(double[] first, double[] second) {
    double[] union = Arrays.copyOf(first, Math.max(first.length, second.length));
    for (int age = 0; age < second.length; age++) {
      union[age] = union[age] > 0 ? union[age] : second[age];
    }
    return union;
  }

  void write(Archive out) {
    out.addNumbers(waiting)
        .addNumbers(waitingCount, missingDays, heldShare, lowDays, lowCount, lowLogOdds, waited);
  }

  void read(ByteBuffer in) {
    waiting = Archive.numbers(in);
    double[] numbers = Archive.numbers(in);
    waitingCount = numbers[0];
    missingDays = (int) numbers[1];
    heldShare = numbers[2];
    lowDays = (int) numbers[3];
    lowCount = numbers[4];
    lowLogOdds = numbers[5];
    waited = (int) numbers[6];
  }
}
