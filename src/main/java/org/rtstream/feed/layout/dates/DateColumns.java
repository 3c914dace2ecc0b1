package org.rtstream.feed.layout.dates;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.feed.layout.columns.Factor;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.settings.InputException;

/** Chooses the columns that date each row. */
final class DateColumns {
  private static final int SERIAL_OF_2000 = 36_526;
  private static final int SERIAL_OF_2100 = 73_051;
  private static final Pattern PACKED_DATE =
      Pattern.compile("(19|20)\\d\\d[01]\\d[0-3]\\d([.,]0+)?");

  private DateColumns() {}

  /**
   * One column of dates, or year, month and day, or year and week; empty if there are none.
   *
   * @param datesAcross whether the headers are dates, so that rows need none
   */
  static List<Field> choose(Fields fields, boolean datesAcross) {
    if (fields.isMapped("date")) {
      return fields.named("date");
    }
    List<Field> spelled = new ArrayList<>();
    for (Field field : fields.free()) {
      if ((field.kind == Field.Kind.DATE || holdsPackedDates(field))
          && !field.isNamed("reported_on")
          && !(datesAcross && rank(field) >= 30)) {
        spelled.add(field);
      }
    }
    if (!spelled.isEmpty() || datesAcross) {
      List<Field> parts =
          spelled.stream().allMatch(field -> rank(field) >= 40) && !datesAcross
              ? parts(fields)
              : List.of();
      return !parts.isEmpty() || spelled.isEmpty() ? parts : List.of(best(spelled, fields));
    }
    List<Field> parts = parts(fields);
    if (!parts.isEmpty()) {
      return parts;
    }
    List<Field> others = new ArrayList<>();
    for (Field field : fields.free()) {
      boolean when =
          field.has(Concept.DATE)
              || field.heading.isOnly(
                  Concept.DAY,
                  Concept.WEEK,
                  Concept.ISO,
                  Concept.MMWR,
                  Concept.YEAR,
                  Concept.COUNT,
                  Concept.CODE,
                  Concept.ONSET)
              || field.key.equals("t");
      boolean unit = field.has(Concept.DATE, Concept.DAY, Concept.WEEK) || field.key.equals("t");
      if (when
          && unit
          && !HeaderMeaning.namesSignal(field.heading)
          && !field.has(Concept.VINTAGE)) {
        others.add(field);
      }
    }
    for (Field field : others.isEmpty() ? fields.free(Field.Kind.NUMBER) : List.<Field>of()) {
      if (others.isEmpty()
          && !HeaderMeaning.namesSignal(field.heading)
          && !field.has(Concept.CODE)
          && fields.options.date("day-one") == null
          && field.labels(fields.table.rows()).stream().allMatch(DateParser::isPackedWeek)) {
        others.add(field);
      }
    }
    if (!others.isEmpty()
        && first(fields, Concept.MONTH) != null
        && first(fields, Concept.YEAR) == null) {
      throw new InputException("it has a column of months but none of years; add one");
    }
    return others.isEmpty() ? others : List.of(best(others, fields));
  }

  /** Whether a column of numbers is headed "date" and holds 20240301, serials or epoch times. */
  private static boolean holdsPackedDates(Field field) {
    return field.kind == Field.Kind.NUMBER
        && ((field.heading.isOnly(Concept.DATE, Concept.ONSET, Concept.SAMPLE, Concept.REPORT)
                && field.has(Concept.DATE))
            || holdsSerials(field)
            || (isHeadedAsDates(field) && isPackedDate(field.column.text(0))))
        && NumberText.parse(field.column.text(0), '.') >= DateParser.FIRST_SERIAL;
  }

  /** Whether a column such as "week_end" or "collected" holds serials of this century. */
  static boolean holdsSerials(Field field) {
    double first = NumberText.parse(field.column.text(0), '.');
    return field.kind == Field.Kind.NUMBER
        && first >= SERIAL_OF_2000
        && first < SERIAL_OF_2100
        && isHeadedAsDates(field);
  }

  private static boolean isHeadedAsDates(Field field) {
    return !field.heading.isOnly(Concept.DATE, Concept.SIGNAL)
        && field.heading.isOnly(
            Concept.DATE, Concept.WEEK, Concept.START, Concept.END, Concept.SAMPLE, Concept.SIGNAL);
  }

  private static boolean isPackedDate(String text) {
    return PACKED_DATE.matcher(text).matches();
  }

  private static List<Field> parts(Fields fields) {
    Field year = first(fields, Concept.YEAR);
    Field month = first(fields, Concept.MONTH);
    Field day = first(fields, Concept.DAY);
    day = day == null ? first(fields, Concept.DATE) : day;
    Field week = first(fields, Concept.WEEK);
    if (year != null && month != null && day != null && day.column.text(0).length() <= 4) {
      return List.of(year, month, day);
    }
    year = year == null && week != null ? yearsByValue(fields) : year;
    if (year != null && week != null && week.column.text(0).length() <= 4) {
      return List.of(year, week);
    }
    return List.of();
  }

  /** A column under any header that holds a few years running, and nothing else. */
  private static @Nullable Field yearsByValue(Fields fields) {
    int rows = fields.table.rows();
    for (Field field : fields.free(Field.Kind.NUMBER)) {
      DoubleSummaryStatistics years =
          field.labels(rows).stream()
              .mapToDouble(text -> NumberText.parse(text, '.'))
              .summaryStatistics();
      if (field.heading.known() == 0
          && years.getMin() >= 1900
          && years.getMax() <= fields.options.today().getYear()
          && years.getMax() - years.getMin() < years.getCount()
          && 2 * years.getCount() <= rows) {
        return field;
      }
    }
    return null;
  }

  private static @Nullable Field first(Fields fields, Concept part) {
    for (Field field : fields.free()) {
      boolean named =
          field.has(part)
              && field.heading.unknown() <= 1
              && !HeaderMeaning.namesSignal(field.heading)
              && !field.has(Concept.DERIVED, Concept.VINTAGE, Concept.AGE);
      boolean wordy =
          field.kind != Field.Kind.NUMBER
              && (part == Concept.DAY || part == Concept.DATE || part == Concept.YEAR);
      if (named && !wordy && field.kind != Field.Kind.EMPTY) {
        return field;
      }
    }
    return null;
  }

  private static Field best(List<Field> candidates, Fields fields) {
    int rows = fields.table.rows();
    List<Field> varying = new ArrayList<>();
    for (Field field : candidates) {
      if (candidates.size() == 1
          || field.isNamed("date")
          || Factor.of(List.of(field), rows).size() > 1) {
        varying.add(field);
      }
    }
    List<Field> ranked = new ArrayList<>(varying.isEmpty() ? candidates : varying);
    ranked.sort(Comparator.comparingInt(DateColumns::rank));
    Field best = ranked.get(0);
    if (ranked.size() > 1
        && rank(ranked.get(1)) == rank(best)
        && !agree(best, ranked.get(1), rows)) {
      throw new InputException(
          "the date could be in "
              + ReadNotes.list(ranked)
              + "; choose one, as with "
              + ReadNotes.flag("date", best));
    }
    if (ranked.size() > 1 && rank(best) >= 10 && rank(ranked.get(1)) < 30) {
      fields.notes.warnings.add(
          "counts are dated by "
              + ReadNotes.quote(best.header)
              + "; for another date add "
              + ReadNotes.flag("date", ranked.get(1)));
    }
    return best;
  }

  private static boolean agree(Field one, Field other, int rows) {
    for (int row = 0; row < rows; row++) {
      if (!one.column.text(row).equals(other.column.text(row))) {
        return false;
      }
    }
    return true;
  }

  /** Lower is better: a plain date, then the one nearest to infection. */
  private static int rank(Field field) {
    if (field.isNamed("date")) {
      return 0;
    }
    int unknown = Math.min(field.heading.unknown(), 4);
    if (field.has(Concept.VINTAGE)) {
      return 40;
    }
    if (field.has(Concept.ONSET, Concept.SAMPLE, Concept.REPORT)) {
      return unknown + (field.has(Concept.ONSET) ? 10 : field.has(Concept.SAMPLE) ? 15 : 30);
    }
    if (unknown > 0 || HeaderMeaning.namesSignal(field.heading)) {
      return 20 + unknown;
    }
    if (field.has(Concept.START, Concept.END)) {
      return field.has(Concept.END) ? 3 : 4;
    }
    return field.has(Concept.WEEK) ? 5 : field.heading.known();
  }
}
