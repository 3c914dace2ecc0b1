package org.rtstream.tracking.geography;

import de.focus_shift.jollyday.core.CalendarHierarchy;
import de.focus_shift.jollyday.core.Holiday;
import de.focus_shift.jollyday.core.HolidayManager;
import de.focus_shift.jollyday.core.HolidayType;
import de.focus_shift.jollyday.core.ManagerParameters;
import java.time.LocalDate;
import java.time.Year;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.rtstream.settings.InputException;

/** One of Jollyday's calendars. Only this class touches the library, which is slow to load. */
final class PublicHolidays implements Predicate<LocalDate> {
  private static final Map<String, PublicHolidays> BY_CODE = new ConcurrentHashMap<>();

  private final HolidayManager country;
  private final String[] subdivision;
  private final Map<Integer, Set<LocalDate>> byYear = new ConcurrentHashMap<>();

  private PublicHolidays(String code) {
    String[] parts = code.split("-", -1);
    require(code, parts[0], HolidayManager.getSupportedCalendarCodes());
    country = HolidayManager.getInstance(ManagerParameters.create(parts[0]));
    subdivision = Arrays.copyOfRange(parts, 1, parts.length);
    // The library would pass over a subdivision that it does not know.
    CalendarHierarchy level = country.getCalendarHierarchy();
    for (String part : subdivision) {
      require(code, part, level.getChildren().keySet());
      level = level.getChildren().getOrDefault(part, level);
    }
  }

  /** The calendar of an ISO 3166 code, in any case. */
  static Predicate<LocalDate> of(String code) {
    return BY_CODE.computeIfAbsent(code.toLowerCase(Locale.ROOT), PublicHolidays::new);
  }

  @Override
  public boolean test(LocalDate date) {
    return byYear.computeIfAbsent(date.getYear(), this::daysOff).contains(date);
  }

  /** A holiday on a weekend may be observed on a weekday, even in another year. Both count. */
  private Set<LocalDate> daysOff(int year) {
    Set<LocalDate> days = new HashSet<>();
    for (int near = year - 1; near <= year + 1; near++) {
      for (Holiday holiday : country.getHolidays(Year.of(near), subdivision)) {
        if (holiday.getType() != HolidayType.OBSERVANCE) {
          days.add(holiday.getActualDate());
          days.add(holiday.getDate());
        }
      }
    }
    return days;
  }

  private static void require(String code, String part, Collection<String> known) {
    if (known.stream().noneMatch(part::equalsIgnoreCase)) {
      String choices = known.stream().sorted().collect(Collectors.joining(" "));
      throw new InputException(
          "has \"%s\", but there is no calendar for %s; give dates%s"
              .formatted(
                  code.toUpperCase(Locale.ROOT),
                  part.toUpperCase(Locale.ROOT),
                  choices.isEmpty() ? "" : ", or one of " + choices.toUpperCase(Locale.ROOT)));
    }
  }
}
