package org.rtstream.feed.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rtstream.feed.ReadReport.Rejection;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.settings.InputException;

/** The rows of a file or sheet that are not empty, titles and notes included. */
public final class Table {
  private static final int MAX_COLUMNS = 50_000;

  private final String form;
  private final String sheet;
  private final char separator;
  private final Budget budget;
  private final List<Column> columns = new ArrayList<>();
  private final List<String> keys = new ArrayList<>();
  private final List<Rejection> broken = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private int[] lines = new int[16];
  private String member = "";
  private String fault = "";
  private int rows;
  private boolean filled;

  Table(String form, String sheet, char separator, Budget budget) {
    this.form = form;
    this.sheet = sheet;
    this.separator = separator;
    this.budget = budget;
  }

  /** Stands for a member of an archive that holds no table. */
  static Table unreadable(String fault, Budget budget) {
    Table table = new Table("", "", '\0', budget);
    table.fault = fault;
    return table;
  }

  /** Why a member of an archive could not be read; empty if it could. */
  public String fault() {
    return fault;
  }

  /** The file's name within a zip archive; otherwise empty. */
  public String member() {
    return member;
  }

  void setMember(String name) {
    member = name;
  }

  /** The form in words, such as {@code CSV with semicolons, UTF-16}. */
  public String form() {
    return form;
  }

  /** Empty outside a workbook. */
  public String sheet() {
    return sheet;
  }

  /** 0 outside separated text. */
  public char separator() {
    return separator;
  }

  public Budget budget() {
    return budget;
  }

  /** The columns' names where the form gives them, as JSON does; otherwise empty. */
  public List<String> keys() {
    return keys;
  }

  /** Lines that could not be made into rows. */
  public List<Rejection> broken() {
    return broken;
  }

  public List<String> warnings() {
    return warnings;
  }

  public int rows() {
    return rows;
  }

  public int width() {
    return columns.size();
  }

  public int line(int row) {
    return lines[row];
  }

  /** The column at an index, made if the table was narrower. */
  public Column column(int index) {
    if (index >= MAX_COLUMNS) {
      throw new InputException("it has more than " + MAX_COLUMNS + " columns");
    }
    while (index >= columns.size()) {
      columns.add(new Column(budget));
    }
    return columns.get(index);
  }

  /** Adds a column that has, in each row, the first of these columns' cells that says anything. */
  public Column firstOf(List<Column> choices) {
    Column merged = column(width());
    for (int row = 0; row < rows; row++) {
      for (Column choice : choices) {
        String text = choice.text(row);
        if (!Vocabulary.isMissing(text)) {
          merged.set(row, text.toCharArray(), 0, text.length());
          break;
        }
      }
    }
    return merged;
  }

  public List<String> cells(int row) {
    List<String> cells = new ArrayList<>();
    for (Column column : columns) {
      cells.add(column.text(row));
    }
    return cells;
  }

  /** Drops the other rows, and renumbers these. */
  public void keep(boolean[] kept) {
    int size = 0;
    for (int row = 0; row < rows; row++) {
      if (kept[row]) {
        lines[size++] = lines[row];
      }
    }
    if (size < rows) {
      for (Column column : columns) {
        column.keep(kept);
      }
    }
    rows = size;
  }

  void set(int index, char[] chars, int from, int to) {
    filled |= from < to && column(index).set(rows, chars, from, to);
  }

  void set(int index, String text) {
    set(index, text.toCharArray(), 0, text.length());
  }

  void setNull(int index) {
    column(index).setCode(rows, Column.NULL);
    filled = true;
  }

  void endRow(long line) {
    if (filled) {
      if (rows == lines.length) {
        budget.spend(4L * rows);
        lines = Arrays.copyOf(lines, 2 * rows);
      }
      lines[rows++] = (int) line;
    }
    filled = false;
  }

  void reject(long line, String reason) {
    budget.spend(100 + reason.length());
    broken.add(new Rejection(line, reason));
  }

  /** Spells a typed number so that its point cannot be taken for a thousands separator. */
  static String typedNumber(String text) {
    return text.length() > 4
            && text.indexOf('.') == text.length() - 4
            && text.indexOf('E') < 0
            && text.indexOf('e') < 0
        ? text + "0"
        : text;
  }
}
