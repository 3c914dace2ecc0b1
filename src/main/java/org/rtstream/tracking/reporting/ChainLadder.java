package org.rtstream.tracking.reporting;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Completeness by weekday and delay, from a reporting triangle. For each delay d, earlier dates
 * show what part of the count after d + 1 days was already in after d; the product of those parts
 * from d on is the share that is in now. The scatter of the same parts gives the uncertainty.
 */
final class ChainLadder {
  private static final int LONGEST_DELAY_DAYS = 84;
  private static final int LOOK_BACK_DAYS = 112;

  /** The weight that a date keeps for each later one that has a count. */
  private static final double MEMORY = 0.955;

  /** The weight of other weekdays: they decide only while this one has shown next to nothing. */
  private static final double OTHER_WEEKDAYS = 0.004;

  /**
   * A date's weight levels off at this count, so that the last wave does not outvote the last
   * weeks.
   */
  private static final double LEVELLING_COUNT = 100;

  /** Neighbouring days err together, as after a holiday, while the filter takes them one by one. */
  private static final double DAILY_VARIANCE_INFLATION = 3;

  /** Parts are winsorised at so many median absolute deviations: one mended week is no habit. */
  private static final double WINSOR_DEVIATIONS = 2;

  /** A part that is this close to the median is never winsorised. */
  private static final double LEAST_REACH = 0.01;

  /** In a weekly feed, which has few dates, the prior of no revision weighs as so many of them. */
  private static final double PRIOR_DATES = 1.2;

  /** A part that was seen once is unsure by its own distance from 1, up to this. */
  private static final double LARGEST_DOUBT = 0.1;

  /**
   * A weekly feed's log share is halved at three standard errors, as its habits change between its
   * few dates. From the hubs.
   */
  private static final double WEEKLY_SHRINKAGE = 9;

  /** The count for a date as it stood on a day, both as epoch days; NaN if not yet published. */
  interface Triangle {
    double count(int date, int day);
  }

  /** Of one date's count after a delay, the part that was in a day sooner. */
  private record Part(double value, double weight) {}

  /** The log share's variance, and the squared standard error of its estimate. */
  private record Rung(double share, double variance, double error) {}

  private static final Rung COMPLETE = new Rung(1, 0, 0);

  private final Rung[][] rungs = new Rung[7][LONGEST_DELAY_DAYS + 1];
  private boolean revised;
  private boolean daily;

  ChainLadder(Triangle triangle, int firstPublication, int lastPublication) {
    int dates = Math.min(LOOK_BACK_DAYS, lastPublication - firstPublication);
    for (Rung[] weekday : rungs) {
      weekday[LONGEST_DELAY_DAYS] = COMPLETE;
    }
    for (int delay = LONGEST_DELAY_DAYS - 1; delay >= 0; delay--) {
      int newest = lastPublication - delay - 1;
      double[] before = new double[dates];
      double[] after = new double[dates];
      for (int age = 0; age < dates; age++) {
        before[age] = triangle.count(newest - age, newest - age + delay);
        after[age] = triangle.count(newest - age, newest - age + delay + 1);
        revised |= before[age] > 0 && before[age] != after[age];
        daily |= age > 0 && after[age] >= 0 && after[age - 1] >= 0;
      }
      for (int weekday = 0; weekday < 7; weekday++) {
        rungs[weekday][delay] =
            climb(rungs[weekday][delay + 1], parts(before, after, newest - weekday));
      }
    }
  }

  boolean sawRevisions() {
    return revised;
  }

  /**
   * A weekly feed's is shrunk towards 1 as far as the revisions could be chance (James and Stein
   * 1961).
   */
  double share(int date, int delay) {
    Rung rung = rung(date, delay);
    double square = Math.pow(Math.log(rung.share), 2);
    return daily || square == 0 || rung.share == 0
        ? rung.share
        : Math.pow(rung.share, square / (square + WEEKLY_SHRINKAGE * rung.error));
  }

  /** Of the log share. */
  double variance(int date, int delay) {
    return rung(date, delay).variance * (daily ? DAILY_VARIANCE_INFLATION : 1);
  }

  private Rung rung(int date, int delay) {
    return rungs[Math.floorMod(date, 7)][Math.min(delay, LONGEST_DELAY_DAYS)];
  }

  /** By age, for the weekday that the dates have whose age is {@code offset} modulo 7. */
  private static List<Part> parts(double[] before, double[] after, int offset) {
    List<Part> parts = new ArrayList<>();
    double memory = 1;
    for (int age = 0; age < after.length; age++) {
      if (before[age] >= 0 && after[age] > 0) {
        double ofWeekday = Math.floorMod(offset - age, 7) == 0 ? 1 : OTHER_WEEKDAYS;
        parts.add(
            new Part(
                Math.min(2, before[age] / after[age]),
                memory * ofWeekday * after[age] / (after[age] + LEVELLING_COUNT)));
        memory *= MEMORY;
      }
    }
    return parts;
  }

  private Rung climb(Rung later, List<Part> parts) {
    if (parts.stream().allMatch(part -> part.value == 1)) {
      return later;
    }
    List<Part> withPrior = new ArrayList<>(parts);
    if (!daily) {
      withPrior.add(
          new Part(1, PRIOR_DATES * parts.stream().mapToDouble(Part::weight).max().orElseThrow()));
    }
    double median = median(withPrior, Part::value);
    double reach =
        WINSOR_DEVIATIONS * median(withPrior, part -> Math.abs(part.value - median)) + LEAST_REACH;
    double weights = 0;
    double squaredWeights = 0;
    double sum = 0;
    double squares = 0;
    for (Part part : parts) {
      double value = Math.max(median - reach, Math.min(median + reach, part.value));
      weights += part.weight;
      squaredWeights += part.weight * part.weight;
      sum += part.weight * value;
      squares += part.weight * value * value;
    }
    double mean = sum / weights;
    double scatter = mean > 0 ? Math.max(0, squares / weights / (mean * mean) - 1) : 0;
    double ofTheMean = squaredWeights / (weights * weights);
    double doubt = Math.min(LARGEST_DOUBT, Math.abs(1 - mean));
    return new Rung(
        mean * later.share,
        later.variance + scatter * (1 + ofTheMean),
        later.error + scatter * ofTheMean + Math.pow(doubt * ofTheMean, 2));
  }

  private static double median(List<Part> parts, ToDoubleFunction<Part> value) {
    List<Part> sorted = parts.stream().sorted(Comparator.comparingDouble(value)).toList();
    double left = parts.stream().mapToDouble(Part::weight).sum() / 2;
    int middle = 0;
    while (middle + 1 < sorted.size() && left > sorted.get(middle).weight) {
      left -= sorted.get(middle++).weight;
    }
    return value.applyAsDouble(sorted.get(middle));
  }
}
