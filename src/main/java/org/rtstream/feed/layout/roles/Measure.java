package org.rtstream.feed.layout.roles;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.Labels;
import org.rtstream.feed.layout.dates.DateParser;
import org.rtstream.feed.table.Column;
import org.rtstream.signal.Pathogen;
import org.rtstream.signal.Signal;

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
   * @param region empty for the row's own; likewise the disease and the age. For wastewater, the
   *     age is the gene target
   * @param day the date in the header, or {@link DateParser#NO_DAY}
   * @param lag the days from the date to the report, or {@link DateParser#NO_DAY}
   */
  public record Source(
      @Nullable Field field,
      int label,
      String region,
      String disease,
      String age,
      int day,
      int lag) {
    public static final int ANY = Column.NULL;

    static Source of(@Nullable Field field) {
      return new Source(field, ANY, "", "", "", DateParser.NO_DAY, DateParser.NO_DAY);
    }

    Source labelled(int code) {
      return new Source(field, code, region, disease, age, day, lag);
    }

    Source qualified(String text) {
      if (Heading.of(text).pathogen() != null) {
        return ofDisease(text);
      }
      Labels.Qualifier qualifier = Labels.Qualifier.of(text);
      return new Source(field, label, qualifier.region(), disease, qualifier.age(), day, lag);
    }

    Source ofDisease(String name) {
      return new Source(field, label, region, name, age, day, lag);
    }

    Source aged(String group) {
      return new Source(field, label, region, disease, group, day, lag);
    }

    Source timed(int headerDay, int headerLag) {
      return new Source(field, label, region, disease, age, headerDay, headerLag);
    }
  }

  /** The disease that all its cells are of; empty if there are several, or none is named. */
  public String disease() {
    String first = sources.get(0).disease();
    return sources.stream().allMatch(source -> source.disease().equals(first)) ? first : "";
  }

  /** The one pathogen that its header or label names. */
  public @Nullable Pathogen pathogen() {
    return Heading.of(name).pathogen();
  }

  /** The same as a measure of the pathogen that it names, if any. */
  Measure ofItsPathogen() {
    Pathogen pathogen = pathogen();
    return pathogen == null
        ? this
        : with(sources.stream().map(source -> source.ofDisease(pathogen.label())).toList());
  }

  void markUsed() {
    for (Source source : sources) {
      if (source.field() != null) {
        source.field().used = true;
      }
    }
  }

  Measure with(List<Source> others) {
    return new Measure(name, meaning, mapped, others);
  }

  public boolean is(Signal signal) {
    return meaning.signal().equals(signal.label());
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
