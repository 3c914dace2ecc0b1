package org.rtstream.feed.layout.series;

import java.util.List;

/**
 * How a measure's values move, over all its curves: the evidence on whether it is a running total.
 *
 * <p>New counts fall about as often as they rise, so values that hardly ever fall are a total, with
 * two exceptions. Fast growth outruns the noise, and then the two forms look alike (and give about
 * the same R). And counts that were made by a formula have no noise at all.
 */
public final class CurveShape {
  private static final int CLEAR_RISES = 14;

  /** Growth per step at which new counts can rise every day. */
  private static final double FAST = 0.015;

  private long rises;
  private long falls;
  private double risen;
  private double fallen;
  private long values;
  private long fractions;
  private long nextDays;
  private long negatives;

  // Each curve votes with its number of rises.
  private long uneven;
  private long growing;
  private long fromZero;

  public CurveShape(List<Curve> curves) {
    for (Curve curve : curves) {
      double[] latest = new double[curve.size()];
      int size = 0;
      for (int i = 0; i < latest.length; i++) {
        double value = curve.values()[i];
        if (curve.isLatest(i) && !Double.isNaN(value) && (size > 0 || value != 0)) {
          latest[size++] = value;
          negatives += value < 0 ? 1 : 0;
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

  public boolean looksLikeRates() {
    return fractions > 0.3 * values;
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
    return keepsRising() && 2 * uneven > rises && 2 * growing < rises;
  }

  /** Whether it climbs evenly from nothing, as the sum of a steady count would. */
  boolean isEvenSum() {
    return keepsRising() && 2 * fromZero > rises && 2 * growing < rises;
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
      if (i > 1) {
        double bend = step - (series[i - 1] - series[i - 2]);
        slowdowns += bend <= -2 ? 1 : 0;
        // Poisson noise alone bends new counts by sqrt(6 count), and by less one time in four.
        calm += bend * bend < 0.1 * 6 * series[i] ? 1 : 0;
      }
    }
    rises += up;
    falls += down;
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
    fromZero += series[0] <= 1.5 * (series[1] - series[0]) ? up : 0;
  }
}
