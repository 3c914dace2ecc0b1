package org.rtstream.feed.layout.dates;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.WeekFields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.DateText;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.settings.InputException;

/** Turns all the dates of one column into days, settling from the whole what a cell leaves open. */
public final class DateParser {
  /** In place of a day, for a text that is no date. */
  public static final int NO_DAY = Integer.MAX_VALUE;

  /** Day 1 of a feed that numbers its days, unless the user gives another. */
  private static final LocalDate DAY_ONE = LocalDate.of(2000, 1, 1);

  private static final long SERIAL_OF_1970 = 25_569;
  static final int FIRST_SERIAL = 10_000;
  private static final int LAST_SERIAL = 99_999;
  private static final int LAST_DAY_NUMBER = 5_000;

  /** The days since 1970 of each text, or {@link #NO_DAY}. A week is given by its last day. */
  public final int[] days;

  private final List<String> texts;
  private final Heading heading;
  private final Heading context;
  private final FeedOptions options;
  private final ReadNotes notes;
  private final int thisYear;
  private final @Nullable DateText[] parts;
  private boolean weekly;

  /** Reads texts under a heading; the context is what the file's name and titles say. */
  public DateParser(List<String> texts, Heading heading, Heading context, Fields fields) {
    this.texts = texts;
    this.heading = heading;
    this.context = context;
    this.options = fields.options;
    this.notes = fields.notes;
    this.thisYear = options.today().getYear();
    this.days = new int[texts.size()];
    this.parts = new DateText[texts.size()];
    Arrays.fill(days, NO_DAY);
    boolean weekHeading = heading.has(Concept.WEEK) || !options.text("weeks").isEmpty();
    for (int i = 0; i < days.length; i++) {
      String text = texts.get(i);
      boolean packedWeek = weekHeading && text.length() == 6 && NumberText.isNumber(text);
      parts[i] =
          DateText.parse(
              packedWeek ? text.substring(0, 4) + "-" + text.substring(4) : text, weekHeading);
    }
    if (!weekHeading
        && 2 * texts.stream().filter(DateParser::isPackedWeek).count() > texts.size()) {
      throw new InputException(packedWeeks(texts));
    }
    readSpelled();
    readNumbers();
  }

  /** Whether a text could be a year and a week, as in 202409. */
  static boolean isPackedWeek(String text) {
    double number = text.length() == 6 ? NumberText.parse(text, '.') : 0;
    return number > 190_000 && number < 210_000 && number % 100 >= 1 && number % 100 <= 53;
  }

  private static String packedWeeks(List<String> texts) {
    boolean months =
        texts.stream()
            .filter(DateParser::isPackedWeek)
            .allMatch(text -> NumberText.parse(text, '.') % 100 <= 12);
    return "dates such as "
        + ReadNotes.quote(texts.get(0))
        + (months ? " may be months, which cannot give R. If they are weeks," : " are weeks;")
        + " add --weeks mmwr for weeks that end on Saturday, or --weeks iso for weeks that end on"
        + " Sunday";
  }

  /** Whether the texts name weeks. */
  boolean weekly() {
    return weekly;
  }

  private void readSpelled() {
    String order = "";
    WeekFields weeks = null;
    for (int i = 0; i < days.length; i++) {
      DateText date = parts[i];
      if (date == null) {
        continue;
      }
      if (date.shape() == DateText.Shape.WEEK) {
        weeks = weeks == null ? weekRule() : weeks;
        days[i] = lastDayOfWeek(date, weeks);
        weekly = true;
      } else {
        order = order.isEmpty() && date.shape() == DateText.Shape.OPEN ? order() : order;
        days[i] = day(date, date.shape() == DateText.Shape.OPEN ? order : "ymd");
      }
    }
  }

  private String order() {
    notes.consulted.add("date-order");
    if (!options.text("date-order").isEmpty()) {
      return options.text("date-order");
    }
    List<String> onlyDayFirst = new ArrayList<>();
    List<String> onlyMonthFirst = new ArrayList<>();
    String open = "";
    for (int i = 0; i < days.length; i++) {
      DateText date = parts[i];
      if (date != null && date.shape() == DateText.Shape.OPEN) {
        int dayFirst = day(date, "dmy");
        int monthFirst = day(date, "mdy");
        if (dayFirst != monthFirst && (dayFirst == NO_DAY || monthFirst == NO_DAY)) {
          (dayFirst == NO_DAY ? onlyMonthFirst : onlyDayFirst).add(texts.get(i));
        } else if (dayFirst != monthFirst && open.isEmpty()) {
          open = texts.get(i);
        }
      }
    }
    String order = onlyMonthFirst.size() > onlyDayFirst.size() ? "mdy" : "dmy";
    String other = order.equals("dmy") ? "mdy" : "dmy";
    if (Math.min(span("dmy"), span("mdy")) / 5 > span("ymd")) {
      notes.how.add("dates year first");
      return "ymd";
    }
    int minority = Math.min(onlyDayFirst.size(), onlyMonthFirst.size());
    int majority = Math.max(onlyDayFirst.size(), onlyMonthFirst.size());
    if (minority > 1 || (minority == 1 && majority < 5)) {
      throw new InputException(
          "it has dates with the day first ("
              + onlyDayFirst.get(0)
              + ") and with the month first ("
              + onlyMonthFirst.get(0)
              + "); write them in one way");
    }
    // One cell may be a slip, and nobody writes the month first with points.
    boolean shown = majority > 1 || (majority == 1 && !isFarLonger(order, other));
    if (!shown
        && !open.isEmpty()
        && (majority > 0 || open.indexOf('.') < 0 || !Character.isDigit(open.charAt(0)))) {
      throw new InputException(
          "dates such as "
              + ReadNotes.quote(open)
              + " could have the day or the month first; add --date-order dmy or --date-order mdy");
    }
    notes.how.add(order.equals("dmy") ? "dates day first" : "dates month first");
    return order;
  }

  private boolean isFarLonger(String order, String other) {
    return span(order, true) > 5 * span(other, true);
  }

  private long span(String order) {
    return span(order, false);
  }

  /** The days that the open dates cover in an order; endless if some are no dates in it. */
  private long span(String order, boolean skipInvalid) {
    long first = Integer.MAX_VALUE;
    long last = Integer.MIN_VALUE;
    for (DateText date : parts) {
      if (date != null && date.shape() == DateText.Shape.OPEN) {
        int day = day(date, order);
        if (day != NO_DAY) {
          first = Math.min(first, day);
          last = Math.max(last, day);
        } else if (!skipInvalid) {
          return Integer.MAX_VALUE;
        }
      }
    }
    return Math.max(1, last - first + 1);
  }

  private int day(DateText date, String order) {
    return switch (order) {
      case "dmy" -> day(date.third(), date.second(), date.first());
      case "mdy" -> day(date.third(), date.first(), date.second());
      default -> day(date.first(), date.second(), date.third());
    };
  }

  private int day(int written, int month, int day) {
    int year = written >= 100 ? written : written + (2000 + written <= thisYear + 10 ? 2000 : 1900);
    boolean real =
        month >= 1 && month <= 12 && day >= 1 && YearMonth.of(year, month).isValidDay(day);
    return real ? (int) LocalDate.of(year, month, day).toEpochDay() : NO_DAY;
  }

  private WeekFields weekRule() {
    notes.consulted.add("weeks");
    WeekFields mmwr = WeekFields.of(DayOfWeek.SUNDAY, 4);
    int lead = 0;
    boolean isoLabels = false;
    for (int i = 0; i < days.length; i++) {
      DateText date = parts[i];
      if (date != null && date.shape() == DateText.Shape.WEEK) {
        // The two calendars have a week 53 in different years.
        lead += lastDayOfWeek(date, mmwr) == NO_DAY ? 0 : 1;
        lead -= lastDayOfWeek(date, WeekFields.ISO) == NO_DAY ? 0 : 1;
        isoLabels |= texts.get(i).indexOf('W') > 3;
      }
    }
    String rule = options.text("weeks");
    if (rule.isEmpty() && (lead != 0 || heading.has(Concept.ISO, Concept.MMWR))) {
      rule = (lead == 0 ? !heading.has(Concept.ISO) : lead > 0) ? "mmwr" : "iso";
    } else if (rule.isEmpty() && isoLabels) {
      rule = "iso";
    } else if (rule.isEmpty()) {
      rule = context.has(Concept.MMWR) ? "mmwr" : "iso";
      notes.warnings.add(
          "nothing in the table shows how weeks are numbered, so they are taken as "
              + rule.toUpperCase(Locale.ROOT)
              + " weeks; settle it with --weeks iso or --weeks mmwr");
    }
    notes.how.add(
        rule.equals("iso")
            ? "ISO weeks, dated by their Sunday"
            : "MMWR weeks, dated by their Saturday");
    return rule.equals("iso") ? WeekFields.ISO : mmwr;
  }

  private static int lastDayOfWeek(DateText week, WeekFields rule) {
    LocalDate last =
        LocalDate.of(week.first(), 1, 4).with(rule.dayOfWeek(), 7).plusWeeks(week.second() - 1);
    return last.minusDays(3).getYear() == week.first() ? (int) last.toEpochDay() : NO_DAY;
  }

  /** Reads 20240301, spreadsheet serials, seconds or milliseconds since 1970, and day numbers. */
  private void readNumbers() {
    double[] numbers = new double[days.length];
    int small = 0;
    int read = 0;
    for (int i = 0; i < days.length; i++) {
      double number =
          parts[i] == null
              ? NumberText.parse(texts.get(i), texts.get(i).contains(",") ? ',' : '.')
              : Double.NaN;
      numbers[i] = number;
      if (number >= FIRST_SERIAL && number <= LAST_SERIAL) {
        days[i] = (int) ((long) number - SERIAL_OF_1970);
      } else if (number >= 1e7 && number < 1e8) {
        days[i] = day((int) number / 10_000, (int) number / 100 % 100, (int) number % 100);
      } else if (number >= 1e8 && number < 1e13) {
        days[i] = (int) (number / (number < 1e10 ? 86_400 : 86_400_000));
      }
      small += Math.abs(number) <= LAST_DAY_NUMBER ? 1 : 0;
      read += days[i] == NO_DAY ? 0 : 1;
    }
    if (small > 2 * read) {
      readDayNumbers(numbers);
    }
  }

  /** Whether numbers run on by ones, but for a jump between 1 and the end of a month or year. */
  private static boolean startsAgain(double[] numbers) {
    int ones = 0;
    boolean jump = false;
    for (int i = 1; i < numbers.length; i++) {
      double step = Math.abs(numbers[i] - numbers[i - 1]);
      ones += step == 1 ? 1 : 0;
      jump |=
          ((step >= 27 && step <= 30) || step == 51 || step == 52)
              && Math.min(numbers[i], numbers[i - 1]) == 1;
    }
    return jump && ones == numbers.length - 2;
  }

  private void readDayNumbers(double[] numbers) {
    notes.consulted.add("day-one");
    LocalDate stated = options.date("day-one");
    LocalDate one = stated == null ? DAY_ONE : stated;
    weekly = heading.has(Concept.WEEK);
    if (startsAgain(numbers)) {
      throw new InputException(
          weekly
              ? "its week numbers start again at 1; add a column of calendar years"
              : "its day numbers start again at 1; add columns of years and months");
    }
    for (int i = 0; i < days.length; i++) {
      boolean whole =
          Math.abs(numbers[i]) <= LAST_DAY_NUMBER && numbers[i] == Math.rint(numbers[i]);
      days[i] = whole ? (int) (one.toEpochDay() + numbers[i] * (weekly ? 7 : 1) - 1) : NO_DAY;
    }
    String numbered = (weekly ? "weeks" : "days") + " are numbered, and day 1 is taken as " + one;
    if (stated == null) {
      notes.warnings.add(numbered + "; --day-one DATE gives the real date");
    } else {
      notes.how.add(numbered);
    }
  }
}
