package org.rtstream.model;

import java.util.Arrays;
import java.util.Locale;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** The distribution of a waiting time over whole days. */
public final class Delay {
  /** The tail that is cut off: too little to move any printed digit of R. */
  private static final double TAIL = 1e-3;

  /** The fraction of a delay that an ensemble follows member by member. */
  public static final double MOST = 0.98;

  private static final int LONGEST_DAYS = 365;

  private final double[] probabilities;
  private final String description;

  private Delay(double[] weights, String description) {
    double sum = Arrays.stream(weights).sum();
    this.probabilities = Arrays.stream(weights).map(weight -> weight / sum).toArray();
    this.description = description;
  }

  /** A gamma distribution, rounded to the nearest day, with no weight before {@code firstDay}. */
  public static Delay gamma(double meanDays, double sdDays, int firstDay) {
    if (meanDays == 0 || sdDays < 0.01) {
      double[] fixed = new double[Math.max(firstDay, (int) Math.round(meanDays)) + 1];
      fixed[fixed.length - 1] = 1;
      return new Delay(fixed, "exactly " + (fixed.length - 1) + " days");
    }
    double shape = Math.pow(meanDays / sdDays, 2);
    double rate = shape / meanDays;
    double[] weights = new double[LONGEST_DAYS];
    int day = firstDay;
    double left = firstDay == 0 ? 1 : RegularizedGamma.Q.value(shape, rate * (firstDay - 0.5));
    for (double cut = TAIL * left; left > cut && day < LONGEST_DAYS; day++) {
      double later = RegularizedGamma.Q.value(shape, rate * (day + 0.5));
      weights[day] = left - later;
      left = later;
    }
    if (day == firstDay) {
      weights[day++] = 1;
    }
    String description = String.format(Locale.ROOT, "mean %.1f, sd %.1f days", meanDays, sdDays);
    return new Delay(Arrays.copyOf(weights, day), description);
  }

  /** Weights for day 0, 1, 2 and so on; they are scaled to sum to 1. */
  public static Delay of(double[] weights) {
    Delay delay = new Delay(weights, "");
    return new Delay(
        weights,
        String.format(
            Locale.ROOT,
            "daily probabilities with mean %.1f, sd %.1f days",
            delay.meanDays(),
            delay.sdDays()));
  }

  /** The probabilities of day 0, 1, 2 and so on. */
  public double[] probabilities() {
    return probabilities.clone();
  }

  public double meanDays() {
    double mean = 0;
    for (int day = 0; day < probabilities.length; day++) {
      mean += day * probabilities[day];
    }
    return mean;
  }

  /** The first day by which this fraction has come. */
  public int quantileDays(double level) {
    int day = 0;
    for (double sum = probabilities[0]; sum < level && day + 1 < probabilities.length; ) {
      sum += probabilities[++day];
    }
    return day;
  }

  public double sdDays() {
    double mean = meanDays();
    double variance = 0;
    for (int day = 0; day < probabilities.length; day++) {
      variance += (day - mean) * (day - mean) * probabilities[day];
    }
    return Math.sqrt(variance);
  }

  @Override
  public String toString() {
    return description;
  }
}
