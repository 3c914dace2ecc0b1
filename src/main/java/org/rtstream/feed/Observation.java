package org.rtstream.feed;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * One value of one signal. It replaces any earlier one with the same series, age, date, signal and
 * {@code reportedOn}.
 *
 * @param age an age group, or {@link #ALL_AGES}; for wastewater, the {@link Sample}
 * @param signal a field name such as {@code cases} or {@code deaths_total}
 * @param value the count or measurement, or NaN to withdraw it. In wastewater, 0 is a non-detect
 * @param days how many days the count covers, ending on {@code date}; 0 where not stated
 * @param reportedOn the day on which this value was published, if known
 */
public record Observation(
    SeriesKey series,
    String age,
    LocalDate date,
    String signal,
    double value,
    int days,
    @Nullable LocalDate reportedOn) {
  public static final String ALL_AGES = "all";

  /** A count for all ages, with no stated span or day of publication. */
  public static Observation of(SeriesKey series, LocalDate date, String signal, double value) {
    return new Observation(series, ALL_AGES, date, signal, value, 0, null);
  }

  public boolean withdrawn() {
    return Double.isNaN(value);
  }
}
