package org.rtstream.feed.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.DateText;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Labels;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.dates.DatedHeaders;
import org.rtstream.feed.table.Column;
import org.rtstream.feed.table.Table;

/** Finds the header under any titles, and drops both from the table. */
final class HeaderRows {
  private static final int SEARCHED = 100;
  private static final int LONGEST_HEADER = 80;

  final List<String> headers = new ArrayList<>();
  final List<String> titles = new ArrayList<>();
  private final Table table;
  private final ReadNotes notes;

  HeaderRows(Table table, ReadNotes notes) {
    this.table = table;
    this.notes = notes;
    if (!table.keys().isEmpty()) {
      List<String> unpacked = DatedHeaders.unpack(table.keys());
      headers.addAll(unpacked.isEmpty() ? table.keys() : unpacked);
      return;
    }
    int row = find();
    int body = row < 0 ? 0 : readHeader(row);
    boolean[] kept = new boolean[table.rows()];
    Arrays.fill(kept, body, kept.length, true);
    if (row < 0) {
      notes.how.add("no header");
    } else if (row > 0) {
      notes.how.add("header on line " + table.line(row));
    }
    table.keep(kept);
    if (row >= 0) {
      rejectOverlongRows();
    }
    for (int i = 0; i < table.width(); i++) {
      if (i == headers.size()) {
        headers.add("");
      }
      headers.set(i, headers.get(i).isEmpty() ? "column " + (i + 1) : headers.get(i));
    }
  }

  /** The row most like a header among those above the data; -1 if there is none. */
  private int find() {
    int best = -1;
    int bestScore = 0;
    int dataRows = 0;
    boolean numbersAbove = false;
    for (int row = 0; row < Math.min(SEARCHED, table.rows()) && dataRows < 3; row++) {
      int words = 0;
      int known = 0;
      int dates = 0;
      int numbers = 0;
      List<String> unpacked = DatedHeaders.unpack(table.cells(row));
      if (!unpacked.isEmpty()
          && !numbersAbove
          && row + 1 < table.rows()
          && DatedHeaders.unpack(table.cells(row + 1)).isEmpty()) {
        return row;
      }
      for (String cell : table.cells(row)) {
        if (NumberText.isNumber(cell)) {
          numbers++;
        } else if (DateText.isDate(cell)) {
          dates++;
        } else if (!cell.isEmpty() && cell.length() <= LONGEST_HEADER) {
          Heading heading = Heading.of(cell);
          words++;
          known += heading.known() > 0 && heading.known() >= heading.unknown() ? 1 : 0;
        }
      }
      boolean datesAcross = dates > 0 && numbers == 0 && numbersBelowDates(row);
      int score = words + 2 * known + (datesAcross ? 3 * dates : -4 * dates) - 4 * numbers;
      if (score > bestScore && words + dates >= Math.min(2, table.width())) {
        best = row;
        bestScore = score;
      }
      numbersAbove |= numbers > 1;
      dataRows = dates > 0 && numbers > 0 ? dataRows + 1 : 0;
    }
    return best;
  }

  /** Whether the row's dates head columns of counts, rather than stand in a column of dates. */
  private boolean numbersBelowDates(int row) {
    int balance = 0;
    for (int i = 0; i < table.width(); i++) {
      Column column = table.column(i);
      if (DateText.isDate(column.text(row))) {
        for (int below = row + 1; below < Math.min(table.rows(), row + 4); below++) {
          String cell = column.text(below);
          balance +=
              NumberText.isNumber(cell) ? 1 : cell.isEmpty() || Vocabulary.isMissing(cell) ? 0 : -1;
        }
      }
    }
    return balance > 0;
  }

  /** Reads the header, of one row or two, and returns the first row below it. */
  private int readHeader(int row) {
    for (int above = 0; above < row; above++) {
      titles.addAll(table.cells(above));
    }
    boolean twoRows =
        row + 1 < table.rows() && repeatsNames(table.cells(row + 1)) && isWords(row + 1);
    int last = twoRows ? row + 1 : row;
    List<String> unpacked = DatedHeaders.unpack(table.cells(last));
    for (String cell : unpacked.isEmpty() ? table.cells(last) : unpacked) {
      headers.add(Labels.tidy(cell));
    }
    if (last > 0 && repeatsNames(headers)) {
      String group = "";
      for (int i = 0; i < headers.size(); i++) {
        String above = Labels.tidy(table.column(i).text(last - 1));
        group = above.isEmpty() ? group : above;
        boolean alone = headers.get(i).isEmpty() || group.isEmpty();
        headers.set(i, alone ? above + headers.get(i) : "(" + group + ") " + headers.get(i));
      }
    }
    return last + 1;
  }

  private boolean isWords(int row) {
    int known = 0;
    for (String cell : table.cells(row)) {
      if (NumberText.isNumber(cell) || DateText.isDate(cell)) {
        return false;
      }
      known +=
          Heading.of(cell).has(Concept.CASES, Concept.DEATHS, Concept.NEW, Concept.CUMULATIVE)
              ? 1
              : 0;
    }
    return known > 1;
  }

  private static boolean repeatsNames(List<String> cells) {
    Set<String> seen = new HashSet<>();
    for (String cell : cells) {
      if (!cell.isEmpty() && !seen.add(cell)) {
        return true;
      }
    }
    return false;
  }

  /** A row with more cells than the header is out of step, as from an unquoted {@code 1,234}. */
  private void rejectOverlongRows() {
    int width = headers.size();
    while (width > 0 && headers.get(width - 1).isEmpty()) {
      width--;
    }
    if (table.separator() == 0 || width == table.width()) {
      return;
    }
    if (width + 1 == table.width()
        && table.rows() > 1
        && table.column(0).text(0).equals("1")
        && table.column(0).text(1).equals("2")
        && table.column(0).text(table.rows() - 1).equals(String.valueOf(table.rows()))
        && !Heading.of(headers.get(0)).has(Concept.DAY, Concept.CODE)) {
      // R writes row numbers without a header.
      headers.remove(width);
      headers.add(0, "row");
      return;
    }
    boolean[] kept = new boolean[table.rows()];
    for (int row = 0; row < kept.length; row++) {
      boolean overlong = false;
      for (int i = width; i < table.width(); i++) {
        overlong |= table.column(i).code(row) != Column.EMPTY;
      }
      kept[row] = !overlong;
      if (overlong && table.cells(row).stream().anyMatch(NumberText::isNumber)) {
        notes.reject(
            table.line(row),
            "it has more cells than the header's "
                + width
                + "; quote any that holds the separator");
      }
    }
    table.keep(kept);
  }
}
