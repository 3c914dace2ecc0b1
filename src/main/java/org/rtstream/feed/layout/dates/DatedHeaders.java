package org.rtstream.feed.layout.dates;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.cells.DateText;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.Labels;

/** Finds dates in headers that are not plainly dates. */
public final class DatedHeaders {
  private static final LocalDate SERIAL_ZERO = LocalDate.of(1899, 12, 30);

  /** A header such as {@code cases_2024-03-01}; the stem is empty for a bare date. */
  record Cut(String stem, String date) {}

  private DatedHeaders() {}

  static @Nullable Cut cut(String header) {
    if (DateText.isDate(header)) {
      return new Cut("", header);
    }
    int digit = 0;
    while (digit < header.length() && !Character.isDigit(header.charAt(digit))) {
      digit++;
    }
    String stem = Labels.trim(header.substring(0, digit));
    String date = header.substring(digit);
    return DateText.isDate(date) && HeaderMeaning.namesSignal(Heading.of(stem))
        ? new Cut(stem, date)
        : null;
  }

  /**
   * A row with its numbers spelled as dates, if all are like 20240301 or are evenly spaced serials,
   * a day or a week apart; otherwise empty.
   */
  public static List<String> unpack(List<String> cells) {
    List<String> spelled = new ArrayList<>();
    List<Long> days = new ArrayList<>();
    boolean serials = false;
    for (String cell : cells) {
      LocalDate date = NumberText.isNumber(cell) ? date(NumberText.parse(cell, '.')) : null;
      if (date == null && (NumberText.isNumber(cell) || DateText.isDate(cell))) {
        return List.of();
      }
      if (date != null) {
        days.add(date.toEpochDay());
        serials |= cell.length() < 8;
      }
      spelled.add(date == null ? cell : date.toString());
    }
    for (int i = 1; serials && i < days.size(); i++) {
      long step = Math.abs(days.get(i) - days.get(i - 1));
      if (step != 1 && step != 7) {
        return List.of();
      }
    }
    return days.size() >= (serials ? 3 : 2) ? spelled : List.of();
  }

  private static @Nullable LocalDate date(double number) {
    int whole = (int) number;
    if (whole >= 30_000 && whole <= 60_000) {
      return SERIAL_ZERO.plusDays(whole);
    }
    try {
      return whole >= 19_000_000 && whole < 21_000_000
          ? LocalDate.of(whole / 10_000, whole / 100 % 100, whole % 100)
          : null;
    } catch (DateTimeException e) {
      return null;
    }
  }
}
