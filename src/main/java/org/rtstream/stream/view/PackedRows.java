package org.rtstream.stream.view;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.stream.wire.Results;
import org.rtstream.tracking.Estimate;

/**
 * One method's estimates for one series, by date. A web instance holds millions of rows, so each is
 * packed into about 50 bytes: its numbers as the printed characters, two to a byte.
 */
final class PackedRows {
  private static final String ALPHABET = "0123456789.-E,+e";
  private static final char SEPARATOR = ',';
  private static final int HEADER_BYTES = 2 * Integer.BYTES;
  private static final List<String> COLUMNS = Estimate.COLUMNS;
  private static final int DATE = COLUMNS.indexOf("date");
  private static final int AS_OF = COLUMNS.indexOf("as_of");

  /** Each distinct set of text cells: the series, its settings and a trend. */
  private final List<List<String>> texts = new ArrayList<>();

  private byte[] @Nullable [] rows = new byte[0][];
  private long firstDay;
  private int count;

  void put(LocalDate date, List<String> cells) {
    List<String> text = new ArrayList<>();
    StringBuilder numbers = new StringBuilder(96);
    for (int column = 0; column < cells.size(); column++) {
      if (Results.ESTIMATE.numeric(column)) {
        numbers.append(cells.get(column)).append(SEPARATOR);
      } else if (column != DATE && column != AS_OF) {
        text.add(cells.get(column));
      }
    }
    int textIndex = texts.lastIndexOf(text);
    if (textIndex < 0) {
      textIndex = texts.size();
      texts.add(text.stream().map(String::intern).toList());
    }
    byte[] row = new byte[HEADER_BYTES + (numbers.length() + 1) / 2];
    ByteBuffer.wrap(row).putInt(textIndex).putInt((int) View.date(cells.get(AS_OF)).toEpochDay());
    for (int i = 0; i < numbers.length(); i++) {
      row[HEADER_BYTES + i / 2] |= (byte) (ALPHABET.indexOf(numbers.charAt(i)) << (i % 2 * 4));
    }
    int at = slot(date.toEpochDay());
    count += rows[at] == null ? 1 : 0;
    rows[at] = row;
  }

  void remove(LocalDate date) {
    long at = date.toEpochDay() - firstDay;
    if (at >= 0 && at < rows.length && rows[(int) at] != null) {
      rows[(int) at] = null;
      count--;
    }
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** The rows from one date to another, both included. */
  List<List<String>> between(LocalDate from, LocalDate to) {
    List<List<String>> found = new ArrayList<>();
    for (long at = Math.max(0, from.toEpochDay() - firstDay);
        at < rows.length && at <= to.toEpochDay() - firstDay;
        at++) {
      if (rows[(int) at] != null) {
        found.add(unpack((int) at));
      }
    }
    return found;
  }

  @Nullable List<String> last() {
    for (int at = rows.length - 1; at >= 0; at--) {
      if (rows[at] != null) {
        return unpack(at);
      }
    }
    return null;
  }

  private List<String> unpack(int at) {
    byte[] row = rows[at];
    ByteBuffer header = ByteBuffer.wrap(row);
    Iterator<String> text = texts.get(header.getInt()).iterator();
    List<String> cells = new ArrayList<>(COLUMNS.size());
    int position = 0;
    for (int column = 0; column < COLUMNS.size(); column++) {
      if (Results.ESTIMATE.numeric(column)) {
        StringBuilder number = new StringBuilder();
        for (char next = character(row, position++);
            next != SEPARATOR;
            next = character(row, position++)) {
          number.append(next);
        }
        cells.add(number.toString());
      } else if (column == DATE || column == AS_OF) {
        cells.add(
            LocalDate.ofEpochDay(column == DATE ? firstDay + at : header.getInt()).toString());
      } else {
        cells.add(text.next());
      }
    }
    return cells;
  }

  private static char character(byte[] row, int position) {
    return ALPHABET.charAt((row[HEADER_BYTES + position / 2] >> (position % 2 * 4)) & 0xf);
  }

  /** Grows the array, at either end, until it holds the day. */
  private int slot(long day) {
    if (rows.length == 0) {
      firstDay = day;
    }
    int spare = 16 + rows.length / 4;
    if (day < firstDay) {
      int shift = (int) (firstDay - day) + spare;
      byte[][] grown = new byte[rows.length + shift][];
      System.arraycopy(rows, 0, grown, shift, rows.length);
      rows = grown;
      firstDay -= shift;
    } else if (day - firstDay >= rows.length) {
      rows = Arrays.copyOf(rows, (int) (day - firstDay) + spare);
    }
    return (int) (day - firstDay);
  }
}
