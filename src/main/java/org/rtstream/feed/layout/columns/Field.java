package org.rtstream.feed.layout.columns;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.DateText;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.table.Column;

/** A column under its header. */
public final class Field {
  /** What most of the cells that say anything hold. */
  public enum Kind {
    EMPTY,
    NUMBER,
    /** Numbers with a percent sign. */
    PERCENT,
    DATE,
    TEXT
  }

  private static final int SAMPLE = 100;

  public final String header;
  public final Heading heading;
  public final Column column;
  public final Kind kind;

  /** The header without case and punctuation, so that {@code Reported On} is {@code reportedon}. */
  public final String key;

  /** Whether the column has been given a meaning. */
  public boolean used;

  Field(String header, Column column, int rows) {
    this.header = header;
    this.heading = Heading.of(header);
    this.column = column;
    this.key = Vocabulary.key(header);
    Kind sampled = kindOf(column, rows, Math.max(1, rows / SAMPLE));
    this.kind = sampled == Kind.EMPTY ? kindOf(column, rows, 1) : sampled;
  }

  /** Whether the header is this name of ours. */
  public boolean isNamed(String name) {
    return key.equals(name.replace("_", "").replace("-", ""));
  }

  public boolean has(Concept... any) {
    return heading.has(any);
  }

  /** A tidied cell of a column that a table may lack; empty if it does. */
  public static String label(@Nullable Field field, int row) {
    return field == null ? "" : Labels.tidy(field.column.text(row));
  }

  /** The distinct cells of so many rows, in order of appearance. */
  public List<String> labels(int rows) {
    return Arrays.stream(Factor.of(List.of(this), rows).firstRows())
        .mapToObj(column::text)
        .toList();
  }

  /** Whether the header has a word of this list of {@code vocabulary.txt}. */
  public boolean mentions(String list) {
    return Vocabulary.mentions(header, list);
  }

  @Override
  public String toString() {
    return header;
  }

  private static Kind kindOf(Column column, int rows, int step) {
    int numbers = 0;
    int dates = 0;
    int texts = 0;
    int percents = 0;
    int lastMissing = Column.NULL;
    for (int from = 0; from < rows && numbers + dates + texts < 2 * SAMPLE; from += step) {
      // A fixed stride could fall in step with the regions and see only one of them.
      int row = Math.min(rows - 1, from + Math.floorMod(from / step * 7919, step));
      int code = column.code(row);
      if (code < 0) {
        numbers++;
      } else if (code > Column.NULL && code != lastMissing) {
        String text = column.text(row);
        if (NumberText.isNumber(text) || NumberText.censoredBelow(text) > 0) {
          numbers++;
        } else if (DateText.isDate(text)) {
          dates++;
        } else if (Vocabulary.isMissing(text)) {
          lastMissing = code;
        } else {
          texts++;
          percents +=
              text.endsWith("%") && NumberText.isNumber(NumberText.withoutPercentSign(text))
                  ? 1
                  : 0;
        }
      }
    }
    if (numbers + dates + texts == 0) {
      return Kind.EMPTY;
    }
    if (dates >= Math.max(numbers, (texts + 1) / 2)) {
      return Kind.DATE;
    }
    return numbers >= texts ? Kind.NUMBER : 2 * percents > texts ? Kind.PERCENT : Kind.TEXT;
  }
}
