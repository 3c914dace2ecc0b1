package org.rtstream.tracking.geography;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.rtstream.settings.InputException;

/** The days on which fewer reports are expected. It is immutable. */
public final class Holidays implements Predicate<LocalDate> {
  private final SortedSet<String> entries = new TreeSet<>();
  private final List<Predicate<LocalDate>> parts = new ArrayList<>();

  /**
   * Reads calendars ({@code US}, {@code DE-BY}), dates and ranges ({@code 2021-04-26..2021-05-05}).
   * One text may hold several, parted by commas, semicolons or spaces.
   *
   * @throws InputException whose message goes on from "holidays"
   */
  public Holidays(List<String> texts) {
    for (String text : texts) {
      for (String entry : text.replaceAll("\\s*\\.\\.\\s*", "..").split("[,;\\s]+", -1)) {
        if (!entry.isEmpty() && entries.add(entry.toUpperCase(Locale.ROOT))) {
          parts.add(Character.isLetter(entry.charAt(0)) ? PublicHolidays.of(entry) : range(entry));
        }
      }
    }
  }

  @Override
  public boolean test(LocalDate date) {
    for (Predicate<LocalDate> part : parts) {
      if (part.test(date)) {
        return true;
      }
    }
    return false;
  }

  /** Each once, in order. */
  public List<String> entries() {
    return List.copyOf(entries);
  }

  private static Predicate<LocalDate> range(String text) {
    String[] ends = text.split("\\.\\.", 2);
    try {
      LocalDate from = LocalDate.parse(ends[0]);
      LocalDate to = LocalDate.parse(ends[ends.length - 1]);
      if (to.isBefore(from)) {
        throw new InputException("has \"" + text + "\", which ends before it begins");
      }
      return date -> !date.isBefore(from) && !date.isAfter(to);
    } catch (DateTimeParseException e) {
      throw new InputException(
          "has \"" + text + "\"; write US, DE-BY, 2024-03-01 or 2024-03-01..2024-03-05", e);
    }
  }
}
