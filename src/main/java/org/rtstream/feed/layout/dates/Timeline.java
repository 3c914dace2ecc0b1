package org.rtstream.feed.layout.dates;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.rtstream.feed.Limits;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.DateText;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Factor;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.table.Column;
import org.rtstream.feed.table.Table;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Phrases;

/** Dates every row or every column, and drops the rows that are notes or have no good date. */
public final class Timeline {
  /** A few dates that lie this many days from all others have a mistyped year. */
  private static final int FAR = 300;

  private static final int LONG_NOTE = 40;
  private static final int LEAST_DAYS_COUNTED = 14;

  /** The columns whose headers are dates. */
  public final Map<Field, Integer> across = new LinkedHashMap<>();

  /** What such a header says beside its date, as in {@code cases_2024-03-01}. */
  public final Map<Field, String> stems = new HashMap<>();

  /** Each row's day; 0 where only the columns are dated. */
  public final int[] days;

  public final boolean rowsAreDated;

  /** The days that each count covers; 0 where not stated. */
  public int span;

  /** A row that was dropped for its date, with its cells as they were. */
  private record Undated(int line, String reason, List<String> cells) {}

  private final List<Undated> undated = new ArrayList<>();
  private boolean monthly;
  private final Fields fields;
  private final Table table;
  private final Heading context;
  private final List<Field> columns;
  private final List<Field> numeric = new ArrayList<>();

  public Timeline(Fields fields, Heading context) {
    this.fields = fields;
    this.table = fields.table;
    this.context = context;
    readHeaders();
    columns = DateColumns.choose(fields, !across.isEmpty());
    rowsAreDated = !columns.isEmpty() || across.isEmpty();
    for (Field field : columns) {
      field.used = true;
    }
    for (Field field : fields.all) {
      if (field.kind == Field.Kind.NUMBER && !columns.contains(field)) {
        numeric.add(field);
      }
    }
    days = columns.isEmpty() ? undatedRows() : datedRows();
    for (Field field : columns.isEmpty() ? List.<Field>of() : fields.free(Field.Kind.NUMBER)) {
      if (repeatsDate(field)) {
        field.used = true;
        fields.notes.how.add(ReadNotes.quote(field.header) + " repeats the date");
      }
    }
  }

  /** Refuses dates that are months apart. A line list's may be so by chance. */
  public void refuseMonths() {
    if (monthly) {
      throw new InputException(
          "it is dated by months or longer periods; R needs daily or weekly counts");
    }
  }

  /**
   * Lists the rows without a good date as bad, unless their cells show that they are not wanted.
   */
  public void rejectUndated(Predicate<Function<Field, String>> wanted) {
    for (Undated row : undated) {
      if (wanted.test(field -> row.cells().get(indexOf(field)))) {
        fields.notes.reject(row.line(), row.reason());
      }
    }
  }

  private int indexOf(Field field) {
    return IntStream.range(0, table.width())
        .filter(i -> table.column(i).equals(field.column))
        .findFirst()
        .orElseThrow();
  }

  /** Whether a column is the date as 20240301, or goes up by one a day as serials do. */
  private boolean repeatsDate(Field field) {
    boolean meant =
        field.has(
                Concept.COUNT,
                Concept.TOTAL,
                Concept.VINTAGE,
                Concept.REPORT,
                Concept.DELAY,
                Concept.CODE)
            || HeaderMeaning.namesSignal(field.heading);
    if (meant || days.length < 2) {
      return false;
    }
    boolean packed = true;
    boolean counter = Math.abs(days[days.length - 1] - days[0]) >= LEAST_DAYS_COUNTED;
    double offset = NumberText.parse(field.column.text(0), '.') - days[0];
    for (int row = 0; row < days.length && (packed || counter); row++) {
      double value = NumberText.parse(field.column.text(row), '.');
      value = Double.isNaN(value) ? NumberText.parse(field.column.text(row), ',') : value;
      LocalDate date = LocalDate.ofEpochDay(days[row]);
      packed &=
          value == date.getYear() * 10_000 + date.getMonthValue() * 100 + date.getDayOfMonth();
      counter &= value - days[row] == offset;
    }
    return packed || counter;
  }

  private void readHeaders() {
    List<Field> dated = new ArrayList<>();
    List<String> texts = new ArrayList<>();
    for (Field field : fields.free()) {
      DatedHeaders.Cut cut = field.kind == Field.Kind.DATE ? null : DatedHeaders.cut(field.header);
      if (cut != null) {
        dated.add(field);
        texts.add(cut.date());
        if (!cut.stem().isEmpty()) {
          stems.put(field, cut.stem());
        }
      }
    }
    // A lone "cases 2024-03-01" says when a column was published.
    if (dated.isEmpty() || (dated.size() == 1 && !stems.isEmpty())) {
      stems.clear();
      return;
    }
    fields.notes.how.add("a column for each date");
    DateParser calendars = new DateParser(texts, Heading.of(""), context, fields);
    span = calendars.weekly() ? 7 : 0;
    monthly = RowPeriods.areMonthsOrLonger(calendars.days);
    Map<Integer, String> faults = faults(calendars.days);
    for (int i = 0; i < dated.size(); i++) {
      dated.get(i).used = true;
      String fault = faults.get(calendars.days[i]);
      if (fault == null) {
        across.put(dated.get(i), calendars.days[i]);
      } else if (dated.get(i).kind != Field.Kind.EMPTY && isWanted(calendars.days[i])) {
        throw new InputException("the header " + ReadNotes.quote(texts.get(i)) + " " + fault);
      }
    }
  }

  private int[] undatedRows() {
    int[] all = new int[table.rows()];
    boolean[] kept = new boolean[all.length];
    LocalDate one = fields.options.date("day-one");
    if (rowsAreDated
        && fields.all.stream().anyMatch(field -> field.heading.isOnly(Concept.MONTH))) {
      throw new InputException("it is dated by months; R needs daily or weekly counts");
    }
    if (rowsAreDated && one == null) {
      throw new InputException(
          "no column of dates was found among "
              + ReadNotes.list(fields.all)
              + "; name it with --column date=HEADER, or add --day-one DATE if each row is a day");
    }
    for (int row = 0; row < all.length; row++) {
      kept[row] = rowsAreDated || hasNumber(row);
      all[row] = one != null && rowsAreDated ? (int) one.toEpochDay() + row : 0;
    }
    if (rowsAreDated) {
      fields.notes.how.add("a row for each day from " + one);
      fields.notes.consulted.add("day-one");
    }
    return keep(all, kept);
  }

  private int[] datedRows() {
    Factor spellings = Factor.of(columns, table.rows());
    List<String> texts = new ArrayList<>();
    for (int row : spellings.firstRows()) {
      texts.add(text(row));
    }
    if (columns.size() == 1) {
      fields.use(columns.get(0), "date");
    } else {
      fields.notes.how.add("date from " + ReadNotes.list(columns));
    }
    Heading heading =
        Heading.of(columns.get(columns.size() - 1).header + (columns.size() == 2 ? " week" : ""));
    DateParser calendars = new DateParser(texts, heading, context, fields);
    boolean starts =
        heading.has(Concept.START)
            && !heading.has(Concept.END, Concept.ONSET)
            && RowPeriods.areWeekly(calendars.days);
    span = calendars.weekly() || heading.has(Concept.WEEK) || starts ? 7 : 0;
    BitSet longRows = RowPeriods.longRows(fields, columns.get(0));
    if (!longRows.isEmpty()) {
      fields.notes.warnings.add(
          Phrases.count(longRows.cardinality(), "row")
              + " of a month or more set aside, as the others are of days or weeks; the first is on"
              + " line "
              + table.line(longRows.nextSetBit(0)));
    }
    monthly = longRows.isEmpty() && RowPeriods.areMonthsOrLonger(calendars.days);
    int shift = 0;
    if (!calendars.weekly() && span == 7 && !heading.has(Concept.START, Concept.END)) {
      span = 0; // Whether such a date starts or ends its week is a setting.
    } else if (!calendars.weekly() && span == 7 && heading.has(Concept.START)) {
      fields.notes.how.add("weeks dated by their last day");
      shift = 6;
    }
    Map<Integer, String> faults = faults(calendars.days);
    String[] faultOf = new String[texts.size()];
    for (int id = 0; id < faultOf.length; id++) {
      faultOf[id] = faults.get(calendars.days[id]);
    }
    int[] all = new int[table.rows()];
    int end = all.length;
    while (end > 0 && calendars.days[spellings.ids()[end - 1]] == DateParser.NO_DAY) {
      end--;
    }
    boolean[] kept = new boolean[all.length];
    boolean belowTotal = false;
    int skipped = 0;
    for (int row = 0; row < all.length; row++) {
      int id = spellings.ids()[row];
      int day = calendars.days[id];
      all[row] = day + shift;
      kept[row] = faultOf[id] == null || (day != DateParser.NO_DAY && isWithdrawal(row));
      if (kept[row] || longRows.get(row)) {
        kept[row] &= !longRows.get(row);
        continue;
      }
      String text = texts.get(id);
      boolean noDate = day == DateParser.NO_DAY && table.keys().isEmpty() && !DateText.isDate(text);
      belowTotal |= noDate && row >= end && isTotal(row, text, end);
      if (noDate && (belowTotal || Vocabulary.isTotal(text) || isNote(row, end))) {
        skipped++;
      } else if (day == DateParser.NO_DAY
          || (isWanted(day) && (numeric.isEmpty() || hasNumber(row)))) {
        reject(
            row,
            Vocabulary.isMissing(text)
                ? "it has no date"
                : ReadNotes.quote(text) + " " + faultOf[id]);
      }
    }
    if (skipped > 0) {
      fields.notes.how.add(Phrases.count(skipped, "row") + " of notes or totals passed over");
    }
    return keep(all, kept);
  }

  private void reject(int row, String reason) {
    if (fields.options.regions().isEmpty()) {
      fields.notes.reject(table.line(row), reason);
    } else {
      table.budget().spend(100 + 8L * table.width());
      undated.add(new Undated(table.line(row), reason, table.cells(row)));
    }
  }

  private String text(int row) {
    List<String> parts = new ArrayList<>();
    for (Field field : columns) {
      String part = field.column.text(row);
      double number =
          columns.size() > 1 && part.contains(".") ? NumberText.parse(part, '.') : Double.NaN;
      parts.add(number % 1 == 0 ? String.valueOf((long) number) : part);
    }
    boolean shortYear =
        parts.size() > 1 && parts.get(0).length() == 2 && NumberText.isNumber(parts.get(0));
    return (shortYear ? "20" : "") + String.join("-", parts);
  }

  /** Why days cannot be right. */
  private Map<Integer, String> faults(int[] given) {
    Map<Integer, String> faults = new HashMap<>();
    faults.put(DateParser.NO_DAY, "is not a date");
    LocalDate today = fields.options.today();
    int[] sorted = given.clone();
    Arrays.sort(sorted);
    int size = 0;
    for (int i = 0; i < sorted.length && sorted[i] != DateParser.NO_DAY; i++) {
      String fault = Limits.dateFault(LocalDate.ofEpochDay(sorted[i]), today);
      if (fault != null) {
        faults.put(sorted[i], fault);
      } else if (size == 0 || sorted[i] != sorted[size - 1]) {
        sorted[size++] = sorted[i];
      }
    }
    List<Integer> strays = new ArrayList<>();
    for (int from = 0, to = 1; from < size; to++) {
      if (to == size || sorted[to] - sorted[to - 1] > FAR) {
        for (int i = from; i < to && to - from <= 2; i++) {
          strays.add(sorted[i]);
        }
        from = to;
      }
    }
    if (size >= 7 * strays.size() && fields.options.date("from") == null) {
      for (int day : strays) {
        faults.put(
            day, "lies far from every other date; is the year mistyped? If not, --from accepts it");
      }
    }
    return faults;
  }

  /** A bad date is no fault where the user has left it out. */
  private boolean isWanted(int day) {
    LocalDate from = fields.options.date("from");
    LocalDate to = fields.options.date("to");
    return day == DateParser.NO_DAY
        || ((from == null || day >= from.toEpochDay()) && (to == null || day <= to.toEpochDay()));
  }

  /** A mistyped date that was once accepted must be open to withdrawal. */
  private boolean isWithdrawal(int row) {
    return !hasNumber(row)
        && fields.all.stream().anyMatch(field -> field.column.code(row) == Column.NULL);
  }

  private boolean isTotal(int row, String dateText, int end) {
    String first = table.cells(row).stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
    Column keys = table.column(table.cells(row).indexOf(first));
    boolean isKeyAbove = false;
    for (int above = 0; above < end; above++) {
      isKeyAbove |= keys.code(above) == keys.code(row);
    }
    return Vocabulary.isTotal(dateText)
        || (!isKeyAbove && (Vocabulary.isTotal(first) || Heading.of(first).has(Concept.TOTAL)));
  }

  /** Comments, repeated headers, units under the header, and text below the data. */
  private boolean isNote(int row, int end) {
    List<String> cells = table.cells(row);
    if (cells.get(0).startsWith("#")
        || columns.get(0).column.text(row).equals(columns.get(0).header)) {
      return true;
    }
    long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
    boolean below = row >= end && (filled <= 2 || cells.get(0).length() > LONG_NOTE);
    boolean units = row == 0 && !numeric.isEmpty();
    return end > 0 && (below || units) && !hasNumber(row);
  }

  private boolean hasNumber(int row) {
    for (Field field : numeric) {
      String text = field.column.text(row);
      if (NumberText.isNumber(text) || NumberText.censoredBelow(text) > 0) {
        return true;
      }
    }
    return false;
  }

  private int[] keep(int[] all, boolean[] kept) {
    int size = 0;
    for (int row = 0; row < all.length; row++) {
      if (kept[row]) {
        all[size++] = all[row];
      }
    }
    table.keep(kept);
    return size == all.length ? all : Arrays.copyOf(all, size);
  }
}
