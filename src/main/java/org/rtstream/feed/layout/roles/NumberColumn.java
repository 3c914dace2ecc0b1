package org.rtstream.feed.layout.roles;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rtstream.feed.Limits;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.table.Column;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Signal;

/** The numbers of one column, once its decimal mark is settled. */
public final class NumberColumn {
  /** What a cell holds. */
  public enum Cell {
    VALUE,
    MISSING,
    CENSORED,
    WITHDRAWN,
    BAD
  }

  private final Column column;
  private final String signal;
  private final Cell[] cells;
  private final double[] values;

  private NumberColumn(Column column, char decimalMark, String signal) {
    this.column = column;
    this.signal = signal;
    List<String> texts = column.texts();
    cells = new Cell[texts.size()];
    values = new double[texts.size()];
    for (int code = 0; code < cells.length; code++) {
      String text =
          Signal.is(signal, Signal.Kind.PERCENTAGE)
              ? NumberText.withoutPercentSign(texts.get(code))
              : texts.get(code);
      values[code] = NumberText.parse(text, decimalMark);
      if (!Double.isNaN(values[code])) {
        cells[code] = Limits.valueFault(signal, values[code]) == null ? Cell.VALUE : Cell.BAD;
      } else if (signal.equals(Signal.WASTEWATER.label())
          && (text.startsWith("<") || Vocabulary.isNonDetect(text))) {
        cells[code] = Cell.CENSORED;
        values[code] = NumberText.parse(text.substring(1).strip(), decimalMark);
      } else if (NumberText.censoredBelow(text) > 0) {
        cells[code] = Cell.CENSORED;
        values[code] = NumberText.censoredBelow(text);
      } else {
        cells[code] = Vocabulary.isMissing(text) ? Cell.MISSING : Cell.BAD;
      }
    }
    cells[Column.NULL] = Cell.WITHDRAWN;
  }

  public Cell cell(int row) {
    int code = column.code(row);
    return code >= 0
        ? cells[code]
        : ~code <= 100 || !Signal.is(signal, Signal.Kind.PERCENTAGE) ? Cell.VALUE : Cell.BAD;
  }

  /** Why a bad cell is so. */
  public String fault(int row, Field field) {
    String cell = ReadNotes.quote(column.text(row)) + " under " + ReadNotes.quote(field.header);
    if (Signal.isCount(signal)) {
      return cell + " is not a count";
    }
    String rule = Limits.valueFault(signal, value(row));
    return signal + " is " + cell + "; it must be " + (rule == null ? "a number" : rule);
  }

  /** The value, or the bound of a censored one; NaN for a non-detect that names none. */
  public double value(int row) {
    int code = column.code(row);
    return code < 0 ? ~code : values[code];
  }

  /** Reads the columns of a measure, which share one decimal mark. */
  public static void read(Measure measure, Fields fields, Map<Field, NumberColumn> into) {
    Set<Field> columns = new LinkedHashSet<>();
    for (Measure.Source source : measure.sources()) {
      if (source.field() != null && !into.containsKey(source.field())) {
        columns.add(source.field());
      }
    }
    char mark = decimalMark(columns, fields);
    for (Field field : columns) {
      into.put(field, new NumberColumn(field.column, mark, measure.meaning().signal()));
    }
  }

  /** Reads one column as a field such as {@code flow}. */
  public static NumberColumn of(Field field, String name, Fields fields) {
    return new NumberColumn(field.column, decimalMark(List.of(field), fields), name);
  }

  private static char decimalMark(Collection<Field> columns, Fields fields) {
    Evidence own = new Evidence(columns);
    if (!own.open.isEmpty() || own.lead != 0) {
      fields.notes.consulted.add("decimal");
    }
    if (own.open.isEmpty() || own.lead != 0) {
      // The stated mark yields only to a column that cannot be read with it.
      return own.lead < 0 || (own.lead == 0 && fields.options.text("decimal").equals("comma"))
          ? ','
          : '.';
    }
    if (!fields.options.text("decimal").isEmpty()) {
      return fields.options.text("decimal").equals("comma") ? ',' : '.';
    }
    char written = own.open.indexOf(',') >= 0 ? ',' : '.';
    char other = written == ',' ? '.' : ',';
    char separator = fields.table.separator();
    int largest = largestPlain(columns, fields.table.rows());
    int lead = separator == 0 ? 0 : new Evidence(fields.free(Field.Kind.NUMBER)).lead;
    char mark;
    if (largest >= 100 && largest < 1000) {
      mark = other; // 950 beside 1.020
    } else if (lead != 0) {
      mark = lead > 0 ? '.' : ',';
    } else if (written == ',' ? separator != ';' : separator == ';' && largest < 1000) {
      mark = other;
    } else if (written == '.' && separator == ',') {
      mark = '.';
    } else {
      throw new InputException(
          ReadNotes.quote(own.open)
              + " could be a fraction or hold a thousands separator; add --decimal point or"
              + " --decimal comma");
    }
    fields.notes.how.add(
        own.open
            + " read as "
            + (mark == written ? "a fraction" : own.open.replace(String.valueOf(written), "")));
    return mark;
  }

  private static int largestPlain(Collection<Field> columns, int rows) {
    int largest = -1;
    for (Field field : columns) {
      for (int row = 0; row < rows; row++) {
        largest = Math.max(largest, ~field.column.code(row));
      }
    }
    return largest;
  }

  /** What the spellings show of the decimal mark. */
  private static final class Evidence {
    /** How many more can be read only with a point than only with a comma. */
    int lead;

    /** One that reads differently with each. */
    String open = "";

    Evidence(Collection<Field> columns) {
      for (Field field : columns) {
        for (String cell : field.column.texts()) {
          String text = NumberText.withoutPercentSign(cell);
          if (text.indexOf('.') >= 0 || text.indexOf(',') >= 0) {
            boolean point = !Double.isNaN(NumberText.parse(text, '.'));
            boolean comma = !Double.isNaN(NumberText.parse(text, ','));
            lead += (point ? 1 : 0) - (comma ? 1 : 0);
            open = point && comma && open.isEmpty() ? text : open;
          }
        }
      }
    }
  }
}
