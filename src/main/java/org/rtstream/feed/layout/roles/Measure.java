package org.rtstream.feed.layout.roles;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.Labels;
import org.rtstream.feed.layout.dates.DateParser;
import org.rtstream.feed.table.Column;

/**
 * One signal and the cells that hold it.
 *
 * @param name what to call it in a message: its header, as a rule
 * @param mapped whether the user gave it its meaning with {@code --column}
 */
public record Measure(String name, HeaderMeaning meaning, boolean mapped, List<Source> sources) {
  /**
   * A column, with what its header adds to each of its cells. Sources that add the same are summed.
   *
   * @param field null to count the rows themselves
   * @param label the code in the signal column of the rows that are meant, or {@link #ANY}
   * @param region empty for the row's own; likewise the age
   * @param day the date in the header, or {@link DateParser#NO_DAY}
   * @param lag the days from the date to the report, or {@link DateParser#NO_DAY}
   */
  public record Source(
      @Nullable Field field, int label, String region, String age, int day, int lag) {
    public static final int ANY = Column.NULL;

    static Source of(@Nullable Field field) {
      return new Source(field, ANY, "", "", DateParser.NO_DAY, DateParser.NO_DAY);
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

  public boolean countsRows() {
    return sources.get(0).field() == null;
  }

  /** Whether the user or the header used our own name, so that it must not be dropped. */
  public boolean isDeclared() {
    return mapped || meaning.cost() == 0;
  }

  @Override
  public String toString() {
    return name;
  }
}
