package org.rtstream.testing;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rtstream.tracking.tools.Csv;

/** Made-up daily cases for the daemon's tests. */
public final class Feeds {
  public static final String HEADER = "region,date,cases\n";

  private Feeds() {}

  /** The first date of a feed of so many days that ends yesterday. */
  public static LocalDate daysAgo(int days) {
    return LocalDate.now(ZoneOffset.UTC).minusDays(days);
  }

  /**
   * Rows for {@link #HEADER}, for the days from {@code from} up to but not including {@code to}.
   */
  public static String rows(
      String region, LocalDate dayZero, int from, int to, IntUnaryOperator cases) {
    return IntStream.range(from, to)
        .mapToObj(
            day ->
                Csv.line(
                    List.of(region, dayZero.plusDays(day).toString(), "" + cases.applyAsInt(day))))
        .collect(Collectors.joining());
  }

  /** A message for the inbox. The region must need no escaping. */
  public static String message(String region, LocalDate date, Object cases) {
    return "{\"region\":\"" + region + "\",\"date\":\"" + date + "\",\"cases\":" + cases + "}";
  }

  /** Rises to day 22, falls to day 67, and so on: each wave raises an alert and ends it. */
  public static int waves(int day) {
    return (int) (300 * Math.exp(1.5 * Math.sin(2 * Math.PI * day / 90)));
  }

  public static int growing(int day) {
    return (int) (50 * Math.exp(0.06 * day));
  }

  public static int falling(int day) {
    return (int) (5000 * Math.exp(-0.04 * day));
  }
}
