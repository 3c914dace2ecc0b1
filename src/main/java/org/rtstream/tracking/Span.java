package org.rtstream.tracking;

import java.time.LocalDate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Observation;
import org.rtstream.tracking.reporting.StrayDates;

/** Keeps a mistyped year from making the filter step through centuries. */
public final class Span {
  static final int MAX_YEARS = 50;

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

  /**
   * The history itself, unless it has {@link StrayDates} or is too long: then the allowed stretch
   * that holds most of its dates.
   */
  public static History usable(History history) {
    int[] all = history.days();
    if (all.length == 0) {
      return history;
    }
    int bestFrom = 0;
    int bestTo = 0;
    for (int from = 0, to = 0; to < all.length; to++) {
      while (all[to] - all[from] > MAX_DAYS) {
        from++;
      }
      if (to - from >= bestTo - bestFrom) {
        bestFrom = from;
        bestTo = to;
      }
    }
    int[] kept = StrayDates.trim(Arrays.copyOfRange(all, bestFrom, bestTo + 1));
    if (kept[0] == all[0] && kept[1] == all[all.length - 1]) {
      return history;
    }
    History usable = new History(history.series());
    for (Observation one : history.observations()) {
      if (one.date().toEpochDay() >= kept[0] && one.date().toEpochDay() <= kept[1]) {
        usable.put(one);
      }
    }
    return usable.withParent(history.parent());
  }

  private static long days(LocalDate from, LocalDate to) {
    return to.toEpochDay() - from.toEpochDay();
  }
}
