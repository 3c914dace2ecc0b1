package org.rtstream.feed.layout.series;

import java.util.List;
import org.rtstream.feed.Messages;

/**
 * How a measure's values move, over all its curves: the evidence on whether it is a running total.
 *
 * <p>New counts fall about as often as they rise, so values that hardly ever fall are a total, with
 * two exceptions. Fast growth outruns the noise, and then the two forms look alike (and give about
 * the same R). And counts that were made by a formula have no noise at all.
 */
final class CurveShape {
  private static final int CLEAR_RISES = 14;

  /** Growth per step at which new counts can rise every day. */
  private static final double FAST = 0.015;

  /** The least noise of a weekly count beyond Poisson's, as a part of the count. */
  private static final double WEEKLY_NOISE = 0.03;

  /** New counts that should fall this often never do so only one time in a hundred. */
  private static final double FALLS_MISSED = 4.6;

  private long rises;
  private long falls;
  private double risen;
  private double fallen;
  private long values;
  private long fractions;
  private long nextDays;
  private long negatives;
  private long nextWeeks;
  private long curvesSeen;
  private double sum;
  private double largest;

  /** How many falls new counts with these steps would have, from their noise alone. */
  private double expectedFalls;

  /** The falls that are too large, or too soon after another, for a total's corrections. */
  private long realFalls;

  // Each curve votes with its number of rises.
  private long uneven;
  private long growing;
  private long fromZero;
  private long linear;

  public CurveShape(List<Curve> curves) {
    for (Curve curve : curves) {
      double[] latest = new double[curve.size()];
      int previousDay = 0;
      int size = 0;
      for (int i = 0; i < latest.length; i++) {
        double value = curve.values()[i];
        if (curve.isLatest(i) && !Double.isNaN(value) && (size > 0 || value != 0)) {
          latest[size++] = value;
          negatives += value < 0 ? 1 : 0;
          sum += value;
          largest = Math.max(largest, Math.abs(value));
          nextWeeks += size > 1 && curve.days()[i] - previousDay == 7 ? 1 : 0;
          previousDay = curve.days()[i];
          nextDays += i > 0 && curve.days()[i - 1] == curve.days()[i] - 1 ? 1 : 0;
          fractions += Math.abs(value - Math.rint(value)) > 1e-6 ? 1 : 0;
        }
      }
      values += size;
      add(latest, size);
    }
  }

  /** Whether most values come the day after another. */
  boolean isDaily() {
    return 2 * nextDays > values;
  }

  boolean isMostlyNegative() {
    return negatives >= 7 && 2 * negatives > values;
  }

  boolean looksLikeRates() {
    return fractions > 0.3 * values;
  }

  /** Whether every value lies between 0 and 1, as no counts or means of counts worth reading do. */
  boolean looksLikeProportions() {
    return looksLikeRates() && largest <= 1;
  }

  double largest() {
    return largest;
  }

  /** What it amounts to under each reading. */
  String bothReadings() {
    return "as new counts its sum is "
        + Messages.number(Math.rint(sum))
        + ", and as a running total it rises by "
        + Messages.number(Math.rint(risen - fallen));
  }

  /** Whether weekly counts could rise like this: a wave may climb for months without one fall. */
  boolean couldBeWeeklyCounts() {
    return 2 * nextWeeks > values - curvesSeen
        && 2 * linear <= rises
        && (expectedFalls - 2 * falls) / Math.sqrt((double) curvesSeen) < FALLS_MISSED;
  }

  /** Whether it climbs, and each of its falls is as slight and lone as a correction. */
  boolean onlyCorrectsItself() {
    return rises >= CLEAR_RISES && falls >= 3 && realFalls == 0 && fallen <= 0.1 * risen;
  }

  /** Whether it falls too often and too far for corrections to a running total. */
  boolean goesUpAndDown() {
    return falls >= 2 && falls >= 0.25 * (rises + falls) && fallen >= 0.3 * risen;
  }

  /** Whether it falls no more than corrections would explain, in so many rises at least. */
  boolean keepsRising(int leastRises) {
    return rises >= leastRises
        && (falls <= 0.05 * rises || (falls <= 0.15 * rises && fallen <= 0.15 * risen));
  }

  boolean keepsRising() {
    return keepsRising(CLEAR_RISES);
  }

  /** Whether no series of new counts, real or made up, would move like this. */
  boolean isSurelyTotal() {
    return movesLikeTotal() && !couldBeWeeklyCounts();
  }

  boolean movesLikeTotal() {
    return keepsRising() && 2 * uneven > rises && 2 * growing < rises;
  }

  /** Whether it climbs evenly from nothing, as the sum of a steady count would. */
  boolean isEvenSum() {
    return keepsRising() && 2 * fromZero > rises && 2 * growing < rises && !couldBeWeeklyCounts();
  }

  boolean hasFallen() {
    return falls > 0;
  }

  /**
   * Whether a series bends by as much as Poisson counts of its size would, and as they do, takes
   * each stray step back on the next day.
   */
  private static boolean hasPoissonNoise(double[] series, int size) {
    double bends = 0;
    double widerBends = 0;
    boolean fell = false;
    for (int i = 3; i < size; i++) {
      double step = series[i] - series[i - 1];
      bends += Math.pow(step - (series[i - 1] - series[i - 2]), 2) / (6 * series[i]);
      widerBends += Math.pow(step - (series[i - 2] - series[i - 3]), 2) / (6 * series[i]);
      fell |= step < 0;
    }
    return bends > 0.3 * size && bends < 2.5 * size && (fell || bends > 1.1 * widerBends);
  }

  private void add(double[] series, int size) {
    int up = 0;
    int down = 0;
    int slowdowns = 0;
    int calm = 0;
    for (int i = 1; i < size; i++) {
      double step = series[i] - series[i - 1];
      up += step > 0 ? 1 : 0;
      down += step < 0 ? 1 : 0;
      risen += step > 0 ? step : 0;
      fallen -= step < 0 ? step : 0;
      double level = Math.abs(series[i]) + 1;
      double noise = Math.sqrt(2 * (level + Math.pow(WEEKLY_NOISE * level, 2)));
      // The logistic curve is close to the normal one. A large count seldom comes twice running.
      expectedFalls +=
          step == 0 && level > 50 ? 2 : 1 / (1 + Math.exp(1.7 * Math.abs(step) / noise));
      realFalls +=
          step < 0 && (-step > 0.15 * Math.sqrt(level) || (i > 1 && series[i - 1] < series[i - 2]))
              ? 1
              : 0;
      if (i > 1) {
        double bend = step - (series[i - 1] - series[i - 2]);
        slowdowns += bend <= -2 ? 1 : 0;
        // Poisson noise alone bends new counts by sqrt(6 count), and by less one time in four.
        calm += bend * bend < 0.1 * 6 * series[i] ? 1 : 0;
      }
    }
    rises += up;
    falls += down;
    curvesSeen += size > 0 ? 1 : 0;
    if (size < 4) {
      return;
    }
    int third = size / 3;
    double late = Math.log(series[size - 1] / series[size - 1 - third]) / third;
    double middle = Math.log(series[size - 1 - third] / series[size - 1 - 2 * third]) / third;
    boolean quieterThanCounts = calm > 0.6 * size;
    boolean noisy = slowdowns >= 0.15 * up;
    boolean exponential = late > 0.75 * middle;
    uneven += noisy ? up : 0;
    boolean fast =
        late > FAST && (noisy ? !quieterThanCounts && (size < 90 || exponential) : exponential);
    growing +=
        fast || (2 * down < up && late > 0.5 * middle && hasPoissonNoise(series, size)) ? up : 0;
    // A total of steady counts starts at about one step, and its later steps are no larger.
    double firstStep = (series[third] - series[0]) / third;
    linear += series[0] <= 2 * firstStep && series[size - 1] <= 1.6 * size * firstStep ? up : 0;
    fromZero += series[0] <= 1.5 * (series[1] - series[0]) ? up : 0;
  }
}
