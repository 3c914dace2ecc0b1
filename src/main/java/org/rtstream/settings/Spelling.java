package org.rtstream.settings;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.TreeSet;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Suggests the name that was meant, and tells which names look alike. */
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

  /**
   * What look-alike names share. Without case, accents, spaces and punctuation; but 1-12 and 11-2
   * stay apart.
   */
  public static String letters(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKD)
        .toLowerCase(Locale.ROOT)
        .replaceAll("(?<=\\d)[^\\p{L}\\p{N}]+(?=\\d)", "x")
        .replaceAll("[\\p{InCombiningDiacriticalMarks}\\p{P}\\s]", "");
  }

  private static int distance(String wanted, String choice) {
    return LevenshteinDistance.getDefaultInstance().apply(wanted, choice.toLowerCase(Locale.ROOT));
  }
}
