package org.rtstream.tracking.reporting;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/**
 * The settings that say what a series' stored values mean.
 *
 * @param infersAbsentDays whether the settings leave it to the counts to show what absent days mean
 * @param reportedShares by signal, the part of a day's final count that is in after 0, 1, 2… days
 */
public record FeedRules(
    AbsentDays absentDays,
    boolean infersAbsentDays,
    WeekDate weekDate,
    List<Exclusion> exclusions,
    Map<String, double[]> reportedShares) {
  private static final String EVERY_SIGNAL = "";

  public enum AbsentDays {
    MISSING,
    ZERO,
    IN_NEXT
  }

  /** Which end of its period dates a count whose span is inferred. */
  public enum WeekDate {
    END,
    START
  }

  /** Dates, both included, whose counts an analyst has set aside. */
  record Exclusion(String signal, LocalDate from, LocalDate to) {
    boolean concerns(String name) {
      return signal.equals(EVERY_SIGNAL) || signal.equals(name);
    }
  }

  public static FeedRules read(Section settings, List<String> signals) {
    List<Exclusion> exclusions = new ArrayList<>();
    Map<String, double[]> shares = new HashMap<>();
    boolean bySignal = settings.raw("exclude") instanceof Map;
    if (!bySignal) {
      readExclusions(settings, "exclude", EVERY_SIGNAL, exclusions);
    }
    Section stated = settings.section("reported-shares");
    for (String signal : signals) {
      if (bySignal && settings.section("exclude").has(signal)) {
        readExclusions(settings.section("exclude"), signal, signal, exclusions);
      }
      if (stated.has(signal)) {
        shares.put(signal, stated.numbers(signal, new double[0], Range.SHARE));
      }
    }
    return new FeedRules(
        settings.choice("absent-days", AbsentDays.MISSING),
        !settings.has("absent-days"),
        settings.choice("week-date", WeekDate.END),
        exclusions,
        shares);
  }

  public FeedRules withoutExclusions() {
    return new FeedRules(absentDays, infersAbsentDays, weekDate, List.of(), reportedShares);
  }

  public boolean excludes(String signal, LocalDate date) {
    return exclusions.stream()
        .anyMatch(e -> e.concerns(signal) && !date.isBefore(e.from()) && !date.isAfter(e.to()));
  }

  private static void readExclusions(
      Section section, String key, String signal, List<Exclusion> into) {
    for (String text : section.texts(key)) {
      String[] ends = text.split("\\s*\\.\\.\\s*", 2);
      try {
        Exclusion exclusion =
            new Exclusion(signal, LocalDate.parse(ends[0]), LocalDate.parse(ends[ends.length - 1]));
        if (exclusion.to().isBefore(exclusion.from())) {
          section.reject(key, "has \"" + text + "\", which ends before it begins");
        }
        into.add(exclusion);
      } catch (DateTimeParseException e) {
        section.reject(key, "has \"" + text + "\"; write 2024-03-01 or 2024-03-01..2024-03-05");
      }
    }
  }
}
