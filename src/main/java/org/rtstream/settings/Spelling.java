package org.rtstream.settings;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.TreeSet;

/** Suggests the name that was meant. */
public final class Spelling {
  private Spelling() {}

  /** Returns {@code did you mean "x"?} for a near miss, and otherwise lists the choices. */
  public static String hint(String given, Collection<String> choices) {
    String wanted = given.toLowerCase(Locale.ROOT);
    TreeSet<String> sorted = new TreeSet<>(choices);
    return sorted.stream()
        .filter(choice -> distance(wanted, choice) <= Math.max(2, wanted.length() / 3))
        .min(Comparator.comparingInt(choice -> distance(wanted, choice)))
        .map(choice -> "did you mean \"" + choice + "\"?")
        .orElseGet(() -> "the choices are " + String.join(", ", sorted));
  }

  /** Levenshtein's distance, ignoring the case of the choice. */
  private static int distance(String wanted, String choice) {
    String other = choice.toLowerCase(Locale.ROOT);
    int[] row = new int[other.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 0; i < wanted.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (wanted.charAt(i) == other.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[other.length()];
  }
}
