package org.rtstream.tracking.tools;

import java.util.List;
import org.rtstream.feed.Exports;
import org.rtstream.tracking.Row;

/** Writes result rows as CSV, such that a name stays text when a spreadsheet opens the file. */
public final class Csv {
  private Csv() {}

  public static String line(List<String> cells) {
    return append(new StringBuilder(), cells).toString();
  }

  public static String lines(List<? extends Row> rows) {
    StringBuilder out = new StringBuilder();
    rows.forEach(row -> append(out, row.cells()));
    return out.toString();
  }

  /** Appends one row and its line end. */
  public static StringBuilder append(StringBuilder out, List<String> cells) {
    for (int i = 0; i < cells.size(); i++) {
      String cell = Exports.needsApostrophe(cells.get(i)) ? "'" + cells.get(i) : cells.get(i);
      out.append(i == 0 ? "" : ",")
          .append(needsQuotes(cell) ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
    }
    return out.append('\n');
  }

  private static boolean needsQuotes(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      // Some spreadsheets split at a semicolon too.
      if (c == ',' || c == '"' || c == ';' || c < ' ') {
        return true;
      }
    }
    return false;
  }
}
