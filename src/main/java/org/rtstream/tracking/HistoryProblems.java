package org.rtstream.tracking;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.reporting.RunningTotals;
import org.rtstream.tracking.reporting.Vintages;

/** What is wrong with a series that still has estimates, each with its remedy. */
public final class HistoryProblems {
  private static final int DATES_NAMED = 4;

  private HistoryProblems() {}

  /** The text of the status field {@code problem}; null if there is none. */
  public static @Nullable String describe(Settings settings, History history) {
    List<String> problems = new ArrayList<>(ofCounts(history));
    problems.addAll(ofSettings(settings));
    return problems.isEmpty() ? null : String.join(". ", problems);
  }

  /** Those that the stored counts show by themselves. */
  public static List<String> ofCounts(History history) {
    return Stream.of(strayDates(history), disagreement(history), overriddenReleases(history))
        .flatMap(Optional::stream)
        .toList();
  }

  /** A disease without a preset runs with another's generation time. */
  public static List<String> ofSettings(Settings settings) {
    return settings.warnings().stream()
        .filter(warning -> warning.contains("has no preset"))
        .map(warning -> warning.replaceFirst("^warning: ", ""))
        .toList();
  }

  /** Names what {@link Span#usable} sets aside. */
  @SuppressWarnings("ReferenceEquality") // it returns its argument when nothing is set aside
  public static Optional<String> strayDates(History history) {
    History usable = Span.usable(history);
    if (usable == history) {
      return Optional.empty();
    }
    LocalDate first = usable.firstDate();
    LocalDate last = usable.lastDate();
    List<String> strays =
        Arrays.stream(history.days())
            .mapToObj(LocalDate::ofEpochDay)
            .filter(date -> date.isBefore(first) || date.isAfter(last))
            .map(LocalDate::toString)
            .toList();
    return Optional.of(
        "the counts of "
            + String.join(", ", strays.subList(0, Math.min(DATES_NAMED, strays.size())))
            + (strays.size() > DATES_NAMED ? " and other dates" : "")
            + " lie far from the rest, "
            + first
            + " to "
            + last
            + ", and are set aside until their neighbours arrive; if a year is mistyped, withdraw"
            + " them");
  }

  private static Optional<String> disagreement(History history) {
    for (String signal : history.signals()) {
      String total = signal + Signal.TOTAL_SUFFIX;
      for (Map.Entry<String, Vintages> totals : history.columnsByAge(total).entrySet()) {
        Vintages counts = history.columnsByAge(signal).get(totals.getKey());
        OptionalInt day =
            counts == null
                ? OptionalInt.empty()
                : RunningTotals.of(counts, totals.getValue()).firstDisagreement();
        if (day.isPresent()) {
          return Optional.of(
              signal
                  + " and "
                  + total
                  + " disagree, first on "
                  + LocalDate.ofEpochDay(day.getAsInt())
                  + "; undo the wrong write, or push the right file with --replace");
        }
      }
    }
    return Optional.empty();
  }

  /**
   * A count without a day of publication counts as the newest. That cannot be so where it differs
   * from a release that came out after the last date of all such counts.
   */
  private static Optional<String> overriddenReleases(History history) {
    for (String signal : history.signals()) {
      for (String name : List.of(signal, signal + Signal.TOTAL_SUFFIX)) {
        for (Vintages column : history.columnsByAge(name).values()) {
          int day = firstOverridden(column);
          if (day != Integer.MAX_VALUE) {
            return Optional.of(
                "counts of "
                    + name
                    + " without reported_on override later releases that have one, first on "
                    + LocalDate.ofEpochDay(day)
                    + "; undo that backfill and push it again with --reported-on DATE, or push"
                    + " the newest whole release with --replace");
          }
        }
      }
    }
    return Optional.empty();
  }

  private static int firstOverridden(Vintages column) {
    int first = Integer.MAX_VALUE;
    int backfillEnd = Integer.MIN_VALUE;
    for (int i = column.size() - 1; i > 0; i--) {
      if (column.published(i) == Vintages.UNSTAMPED) {
        backfillEnd = Math.max(backfillEnd, column.date(i));
        if (column.date(i - 1) == column.date(i)
            && column.published(i - 1) >= backfillEnd
            && column.value(i - 1) != column.value(i)) {
          first = column.date(i);
        }
      }
    }
    return first;
  }
}
