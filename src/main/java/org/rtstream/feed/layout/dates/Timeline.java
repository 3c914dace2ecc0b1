package org.rtstream.feed.layout.dates;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rtstream.feed.Limits;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.DateText;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Factor;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.table.Column;
import org.rtstream.feed.table.Table;
import org.rtstream.settings.InputException;

/** Dates every row or every column, and drops the rows that are notes or have no good date. */
public final class Timeline {
  /** A few dates that lie this many days from all others have a mistyped year. */
  private static final int FAR = 300;

  private static final int LONG_NOTE = 40;

  /** The columns whose headers are dates. */
  public final Map<Field, Integer> across = new LinkedHashMap<>();

  /** What such a header says beside its date, as in {@code cases_2024-03-01}. */
  public final Map<Field, String> stems = new HashMap<>();

  /** Each row's day; 0 where only the columns are dated. */
  public final int[] days;

  public final boolean rowsAreDated;

  /** The days that each count covers; 0 where not stated. */
  public int span;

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
    span = calendars.weekly() || heading.has(Concept.WEEK) ? 7 : 0;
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
      if (kept[row]) {
        continue;
      }
      String text = texts.get(id);
      boolean undated =
          day == DateParser.NO_DAY && table.keys().isEmpty() && !DateText.isDate(text);
      belowTotal |= undated && row >= end && isTotal(row, text, end);
      if (undated && (belowTotal || Vocabulary.isTotal(text) || isNote(row, end))) {
        skipped++;
      } else if (day == DateParser.NO_DAY
          || (isWanted(day) && (numeric.isEmpty() || hasNumber(row)))) {
        fields.notes.reject(
            table.line(row),
            Vocabulary.isMissing(text)
                ? "it has no date"
                : ReadNotes.quote(text) + " " + faultOf[id]);
      }
    }
    if (skipped > 0) {
      fields.notes.how.add(ReadNotes.count(skipped, "row") + " of notes or totals passed over");
    }
    return keep(all, kept);
  }

  private String text(int row) {
    List<String> parts = new ArrayList<>();
    for (Field field : columns) {
      String part = field.column.text(row);
      parts.add(
          columns.size() > 1 && part.endsWith(".0") ? part.substring(0, part.length() - 2) : part);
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
