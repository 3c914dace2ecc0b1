package org.rtstream.feed.cells;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a written date, before a whole column has settled what one cell leaves open.
 *
 * <p>For {@code YMD} the parts are year, month and day; for {@code WEEK}, year and week; for {@code
 * OPEN}, the three numbers as written. A year may have two digits.
 */
public record DateText(Shape shape, int first, int second, int third) {
  /** How much the spelling tells. */
  public enum Shape {
    YMD,
    WEEK,
    OPEN
  }

  private static final List<String> RANGE_MARKS = List.of(" - ", "–", " to ", "/", "..", "--");
  private static final int LONGEST = 60;
  private static final int YEAR_BEFORE_REIWA = 2018;

  /** Whether a text spells a day or a week. Plain numbers do not: that takes a header's word. */
  public static boolean isDate(String text) {
    return parse(text, false) != null;
  }

  /**
   * Cuts a text into parts, dropping any time of day. They need not make a real date. Of a range,
   * it takes the end.
   *
   * @param weekly whether {@code 2024-09} is a week
   */
  public static @Nullable DateText parse(String text, boolean weekly) {
    if (text.length() < 5 || text.length() > LONGEST) {
      return null;
    }
    for (String dash : RANGE_MARKS) {
      // A slash also parts the numbers of a date, so only the middle one can part two dates.
      int at = text.indexOf(dash, dash.equals("/") ? Math.max(8, text.length() / 2 - 1) : 0);
      if (at > 0 && isDate(text.substring(0, at)) && isDate(text.substring(at + dash.length()))) {
        return parse(text.substring(at + dash.length()), weekly);
      }
    }
    String date = text.indexOf(':') < 0 ? text : Time.PATTERN.matcher(text).replaceFirst(" ");
    List<String> numbers = new ArrayList<>();
    int month = 0;
    boolean week = false;
    boolean reiwa = false;
    for (String word : Vocabulary.words(date)) {
      if (word.charAt(0) >= '0'
          && word.charAt(0) <= '9'
          && word.length() <= 4
          && Vocabulary.isAscii(word)) {
        numbers.add(word);
      } else if (numbers.isEmpty() && (word.equals("r") || word.equals("令") || word.equals("和"))) {
        reiwa = true;
      } else if (Vocabulary.isListed("week", word)) {
        week = true;
      } else if (!Vocabulary.isListed("date filler", word)
          && !(word.equals("z") && numbers.size() == 3)) {
        month = monthOf(word);
        if (month == 0) {
          return null;
        }
      }
    }
    if (numbers.size() == 2) {
      return ofTwo(numbers.get(0), numbers.get(1), month, week || weekly);
    }
    if (numbers.size() != 3 || month > 0 || week || numbers.get(1).length() > 2) {
      return null;
    }
    return ofThree(numbers, reiwa);
  }

  /** The month that a word names, from 1; 0 for none. */
  static int monthOf(String word) {
    for (int month = 1; month <= 12; month++) {
      if (Vocabulary.isListed("month " + month, word)) {
        return month;
      }
    }
    return 0;
  }

  private static @Nullable DateText ofTwo(String one, String other, int month, boolean week) {
    boolean yearFirst = one.length() == 4;
    String year = yearFirst ? one : other;
    String rest = yearFirst ? other : one;
    if (rest.length() > 2 || year.length() % 2 == 1) {
      return null;
    }
    if (month > 0) {
      return new DateText(Shape.YMD, year(year), month, Integer.parseInt(rest));
    }
    return week && year.length() == 4
        ? new DateText(Shape.WEEK, year(year), Integer.parseInt(rest), 0)
        : null;
  }

  private static @Nullable DateText ofThree(List<String> numbers, boolean reiwa) {
    int first = Integer.parseInt(numbers.get(0));
    int second = Integer.parseInt(numbers.get(1));
    String last = numbers.get(2);
    if (reiwa || numbers.get(0).length() == 4) {
      int year = reiwa ? first + YEAR_BEFORE_REIWA : year(numbers.get(0));
      return last.length() > 2
          ? null
          : new DateText(Shape.YMD, year, second, Integer.parseInt(last));
    }
    return numbers.get(0).length() > 2 || last.length() % 2 == 1
        ? null
        : new DateText(Shape.OPEN, first, second, year(last));
  }

  /** A year written as {@code 0024} is a slip, and must not pass for one of two digits. */
  private static int year(String digits) {
    int year = Integer.parseInt(digits);
    return digits.length() == 4 ? Math.max(year, 100) : year;
  }

  /** Compiled only for a feed that has times. */
  private static final class Time {
    static final Pattern PATTERN =
        Pattern.compile(
            "(?i)[T\\s_:]\\d{1,2}:\\d{2}(:\\d{2}([.,]\\d+)?)?\\s*([ap]m)?\\s*(z|uhr|[a-z]{2,3}t|utc)?"
                + "\\s*([+-]\\d{2}(:?\\d{2})?)?");
  }
}
