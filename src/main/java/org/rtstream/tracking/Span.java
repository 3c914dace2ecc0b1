package org.rtstream.tracking;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Observation;

/** Keeps a mistyped year from making the filter step through centuries. */
public final class Span {
  public static final int MAX_YEARS = 50;

  /** A series shorter than this may itself be the typing error, so it cannot refuse a date. */
  private static final int ESTABLISHED_DAYS = 7;

  private static final long MAX_DAYS = MAX_YEARS * 366L;

  private Span() {}

  /** Why one feed cannot hold both dates for a series, or null if it can. */
  public static @Nullable String fault(LocalDate first, LocalDate last) {
    return days(first, last) <= MAX_DAYS
        ? null
        : "the dates run from "
            + first
            + " to "
            + last
            + ", over more than "
            + MAX_YEARS
            + " years; is a year mistyped?";
  }

  /** Why a date cannot join a series that runs from first to last, or null if it can. */
  public static @Nullable String fault(LocalDate date, LocalDate first, LocalDate last) {
    long length = days(first, last);
    // A series that is too long already holds a stray date, and its ends say nothing.
    if (length < ESTABLISHED_DAYS
        || length > MAX_DAYS
        || Math.max(days(first, date), days(date, last)) <= MAX_DAYS) {
      return null;
    }
    return "date "
        + date
        + " would stretch a series that runs from "
        + first
        + " to "
        + last
        + " over more than "
        + MAX_YEARS
        + " years; is the year mistyped?";
  }

  /** The history itself, unless it is too long: then the allowed stretch that holds most of it. */
  public static History usable(History history) {
    if (history.isEmpty() || days(history.firstDate(), history.lastDate()) <= MAX_DAYS) {
      return history;
    }
    List<Observation> all = new ArrayList<>(history.observations());
    all.sort(Comparator.comparing(Observation::date));
    List<Observation> best = List.of();
    int from = 0;
    for (int to = 0; to < all.size(); to++) {
      while (days(all.get(from).date(), all.get(to).date()) > MAX_DAYS) {
        from++;
      }
      best = to + 1 - from >= best.size() ? all.subList(from, to + 1) : best;
    }
    History usable = new History(history.series());
    best.forEach(usable::put);
    return usable;
  }

  private static long days(LocalDate from, LocalDate to) {
    return to.toEpochDay() - from.toEpochDay();
  }
}
