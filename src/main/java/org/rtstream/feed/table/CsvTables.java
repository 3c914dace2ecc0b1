package org.rtstream.feed.table;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.rtstream.settings.InputException;

/** Reads separated text straight into a table's columns, making no string for a cell. */
final class CsvTables extends AbstractBaseCsvCallbackHandler<Boolean> {
  /** Of two that fit equally well, the earlier is less likely to be part of a value. */
  private static final String SEPARATORS = "\t;|,";

  private final Table table;
  private int fields;
  private int fieldsBefore;

  private CsvTables(Table table) {
    this.table = table;
  }

  static Table read(Reader reader, List<String> head, String detail, Budget budget)
      throws IOException {
    refuseOpenQuote(head);
    char separator = separator(head);
    String form =
        switch (separator) {
          case '\t' -> "TSV";
          case ';' -> "CSV with semicolons";
          case '|' -> "CSV with bars";
          case ' ' -> "text with spaces";
          default -> "CSV";
        };
    CsvTables handler = new CsvTables(new Table(form + detail, "", separator, budget));
    // The parser allows either blanks around quotes or stray text after them.
    boolean padded = separator != ' ' && hasPaddedQuotes(head, separator);
    try (CsvReader<Boolean> csv =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .allowExtraCharsAfterClosingQuote(!padded)
            .trimWhitespacesAroundQuotes(padded)
            .build(handler, reader)) {
      for (Iterator<Boolean> rows = csv.iterator(); rows.hasNext(); ) {
        rows.next();
      }
    } catch (CsvParseException e) {
      if (e.getCause() instanceof InputException cause) {
        throw cause;
      }
      throw new InputException(
          "line " + handler.getStartingLineNumber() + " is too long, or a quote is not closed", e);
    }
    return handler.table;
  }

  @Override
  protected void handleField(int index, char[] chars, int offset, int length, boolean quoted) {
    if (length == 0 && !quoted && table.separator() == ' ') {
      return;
    }
    if (quoted && holdsRow(chars, offset, offset + length)) {
      throw new InputException(
          "a quote on line " + getStartingLineNumber() + " is not closed, and swallows later rows");
    }
    table.set(fields++, chars, offset, offset + length);
  }

  @Override
  protected Boolean buildRecord() {
    table.endRow(getStartingLineNumber());
    fieldsBefore = fields > 1 ? fields : fieldsBefore;
    fields = 0;
    return true;
  }

  /** Whether a later line of a quoted cell has the fields of a whole row, and a date's digits. */
  private boolean holdsRow(char[] chars, int from, int to) {
    int separators = -1;
    int digits = 0;
    for (int i = from; i <= to; i++) {
      if (i == to || chars[i] == '\n' || chars[i] == '\r') {
        if (separators > 0 && separators == fieldsBefore - 1 && digits >= 5) {
          return true;
        }
        separators = 0;
        digits = 0;
      } else if (separators >= 0) {
        separators += chars[i] == table.separator() ? 1 : 0;
        digits += Character.isDigit(chars[i]) ? 1 : 0;
      }
    }
    return false;
  }

  /** A header with a stray quote would swallow the rows, and hide which separator they have. */
  private static void refuseOpenQuote(List<String> head) {
    List<String> odd =
        head.stream().filter(line -> line.chars().filter(c -> c == '"').count() % 2 == 1).toList();
    if (head.size() > 1 && head.get(0).startsWith("\"") && odd.equals(head.subList(0, 1))) {
      throw new InputException("a quote on line 1 is not closed");
    }
  }

  private static boolean hasPaddedQuotes(List<String> head, char separator) {
    for (String line : head) {
      if (line.contains(separator + " \"")) {
        return true;
      }
    }
    return false;
  }

  /** The separator that cuts the most lines into the same number of fields. */
  private static char separator(List<String> head) {
    char best = ',';
    int most = 0;
    for (int i = 0; i < SEPARATORS.length(); i++) {
      int lines = agreeingLines(head, SEPARATORS.charAt(i));
      // Decimal commas can be as regular as the separator, so a comma must win clearly.
      if (lines > most + most / 4) {
        best = SEPARATORS.charAt(i);
        most = lines;
      }
    }
    return 4 * most < head.size() && 5 * agreeingLines(head, ' ') >= 4 * head.size() ? ' ' : best;
  }

  private static int agreeingLines(List<String> head, char separator) {
    Map<Integer, Integer> linesByCount = new HashMap<>();
    int most = 0;
    for (String line : head) {
      int count = 0;
      boolean quoted = false;
      for (int i = 0; i < line.length(); i++) {
        char c = line.charAt(i);
        quoted ^= c == '"';
        boolean padding = c == ' ' && i > 0 && line.charAt(i - 1) == ' ';
        count += c == separator && !quoted && !padding ? 1 : 0;
      }
      if (count > 0) {
        linesByCount.put(count, linesByCount.getOrDefault(count, 0) + 1);
        most = Math.max(most, linesByCount.getOrDefault(count, 0));
      }
    }
    return most;
  }
}
