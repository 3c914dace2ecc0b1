package org.rtstream.feed.layout;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.table.Column;

/**
 * One signal and the cells that hold it.
 *
 * @param name what to call it in a message: its header, as a rule
 * @param mapped whether the user gave it its meaning with {@code --column}
 */
record Measure(String name, Meaning meaning, boolean mapped, List<Source> sources) {
  /**
   * A column, with what its header adds to each of its cells. Sources that add the same are summed.
   *
   * @param field null to count the rows themselves
   * @param label the code in the signal column of the rows that are meant, or {@link #ANY}
   * @param region empty for the row's own; likewise the age
   * @param day the date in the header, or {@link Calendars#NO_DAY}
   * @param lag the days from the date to the report, or {@link Calendars#NO_DAY}
   */
  record Source(@Nullable Field field, int label, String region, String age, int day, int lag) {
    static final int ANY = Column.NULL;

    static Source of(@Nullable Field field) {
      return new Source(field, ANY, "", "", Calendars.NO_DAY, Calendars.NO_DAY);
    }

    Source labelled(int code) {
      return new Source(field, code, region, age, day, lag);
    }

    Source qualified(String text) {
      Labels.Qualifier qualifier = Labels.Qualifier.of(text);
      return new Source(field, label, qualifier.region(), qualifier.age(), day, lag);
    }

    Source aged(String group) {
      return new Source(field, label, region, group, day, lag);
    }

    Source timed(int headerDay, int headerLag) {
      return new Source(field, label, region, age, headerDay, headerLag);
    }
  }

  boolean countsRows() {
    return sources.get(0).field() == null;
  }

  /** Whether the user or the header used our own name, so that it must not be dropped. */
  boolean isDeclared() {
    return mapped || meaning.cost() == 0;
  }

  @Override
  public String toString() {
    return name;
  }
}
