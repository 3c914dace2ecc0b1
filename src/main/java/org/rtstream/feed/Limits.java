package org.rtstream.feed;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.rtstream.signal.Signal;

/** What any observation must keep to, whether it comes in a file or in a message. */
public final class Limits {
  /** The region of a feed that names none. */
  public static final String DEFAULT_REGION = "all";

  /** The most characters in the name of a region, a disease or an age group. */
  public static final int MAX_NAME_LENGTH = 200;

  /** Early enough for the plague bills of London. */
  public static final LocalDate EARLIEST_DATE = LocalDate.of(1600, 1, 1);

  /** The largest size of a count: more than the people on Earth. */
  public static final double MAX_COUNT = 1e10;

  /** The largest concentration, load, flow or rate: far beyond any unit in use. */
  public static final double MAX_MEASUREMENT = 1e40;

  /** The most days that one count may cover. */
  public static final int MAX_DAYS = 366;

  private Limits() {}

  /** Why a name cannot be used, to follow "the region ...", or null if it can. */
  public static @Nullable String nameFault(String name) {
    if (name.length() > MAX_NAME_LENGTH) {
      return "is longer than " + MAX_NAME_LENGTH + " characters";
    }
    for (int i = 0; i < name.length(); i++) {
      if (Character.isISOControl(name.charAt(i))) {
        return "holds a control character";
      }
    }
    return null;
  }

  /**
   * Why a count cannot have been published on its {@code reportedOn}, or null if it can. A day is
   * allowed for time zones, and the rest of a period that is dated by its end. A total or a level
   * states no period, so it is allowed a week.
   */
  public static @Nullable String publicationFault(Observation count) {
    LocalDate published = count.reportedOn();
    if (published == null || count.withdrawn() || !published.isBefore(count.date())) {
      return null;
    }
    int allowed = Signal.is(count.signal(), Signal.Kind.INCIDENCE) ? 1 : 7;
    return published.plusDays(Math.max(allowed, count.days())).isBefore(count.date())
        ? "reported_on " + published + " is before the date " + count.date()
        : null;
  }

  /** What a value of this field must be, to follow "it must be ...", or null if it is so. */
  public static @Nullable String valueFault(String field, double value) {
    Signal signal = Signal.ofField(field);
    if (signal == null || signal.isCount()) {
      return Math.abs(value) > MAX_COUNT ? "at most " + (long) MAX_COUNT + " in size" : null;
    }
    return switch (signal.kind()) {
      case PERCENTAGE -> value < 0 || value > 100 ? "a percentage from 0 to 100" : null;
      case POSITIVITY ->
          value < 0 || value > MAX_COUNT ? "a count from 0 to " + (long) MAX_COUNT : null;
      default -> value < 0 || value > MAX_MEASUREMENT ? "a number from 0 to 1e40" : null;
    };
  }

  /** Why positives cannot have come from so many tests, or null if they can. */
  public static @Nullable String positivityFault(double positives, double tests) {
    return positives > tests
        ? "positives is "
            + Messages.number(positives)
            + ", which is more than the "
            + Messages.number(tests)
            + " tests"
        : null;
  }

  /** Why a date cannot be right, or null if it can. It is tomorrow already in some time zones. */
  public static @Nullable String dateFault(LocalDate date, LocalDate today) {
    if (date.isBefore(EARLIEST_DATE)) {
      return "is before " + EARLIEST_DATE;
    }
    return date.toEpochDay() > today.toEpochDay() + 1 ? "is in the future" : null;
  }
}
