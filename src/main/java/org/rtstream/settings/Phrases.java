package org.rtstream.settings;

import java.util.Collection;
import java.util.stream.Collectors;

/** Counts and lists, as every message words them. */
public final class Phrases {
  private Phrases() {}

  /** Such as "1 day" or "3 days". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** At most so many items, as in "a, b and 3 more". */
  public static String firstOf(Collection<?> items, int most) {
    return firstOf(items, most, ", ");
  }

  public static String firstOf(Collection<?> items, int most, String separator) {
    return items.stream().limit(most).map(String::valueOf).collect(Collectors.joining(separator))
        + (items.size() > most ? " and " + (items.size() - most) + " more" : "");
  }
}
