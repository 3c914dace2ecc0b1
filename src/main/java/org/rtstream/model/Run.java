package org.rtstream.model;

import java.time.LocalDate;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;

/**
 * How one series is to be fitted.
 *
 * @param seed already particular to the series; open a stream per day or step from it
 * @param inflation the factor on the anomalies after each day's analysis
 * @param population the people in the region; NaN if unknown
 * @param holidays the days on which fewer reports are expected
 * @param progress is told each part of a long fit that is done, on any thread; the parts add up to
 *     1
 */
public record Run(
    Method method,
    int members,
    long seed,
    double inflation,
    double population,
    Predicate<LocalDate> holidays,
    DoubleConsumer progress) {
  /** For a fit that nobody watches. */
  public Run(
      Method method,
      int members,
      long seed,
      double inflation,
      double population,
      Predicate<LocalDate> holidays) {
    this(method, members, seed, inflation, population, holidays, part -> {});
  }

  /** For a region of unknown size, without holidays. */
  public Run(Method method, int members, long seed, double inflation) {
    this(method, members, seed, inflation, Double.NaN, date -> false);
  }

  public Run watchedBy(DoubleConsumer watcher) {
    return new Run(method, members, seed, inflation, population, holidays, watcher);
  }
}
