package org.rtstream.feed.layout.columns;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rtstream.feed.Observation;
import org.rtstream.feed.cells.Vocabulary;

/** Tidies names, and reads those of age groups. */
public final class Labels {
  public static final String UNKNOWN_AGE = "unknown";

  private static final int OLDEST = 200;

  private Labels() {}

  /** One spelling for names that look the same: composed accents, and single plain spaces. */
  public static String tidy(String text) {
    String composed =
        Vocabulary.isAscii(text) ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
    StringBuilder tidy = new StringBuilder();
    for (int i = 0; i < composed.length(); i++) {
      char c = composed.charAt(i);
      if (!Character.isWhitespace(c) && !Character.isSpaceChar(c)) {
        tidy.append(c);
      } else if (!tidy.isEmpty() && tidy.charAt(tidy.length() - 1) != ' ') {
        tidy.append(' ');
      }
    }
    return tidy.toString().strip();
  }

  public static String age(String label) {
    String bare = label.length() > 1 && label.startsWith("A0") ? label.substring(1) : label;
    if (label.isEmpty() || Vocabulary.isTotal(bare)) {
      return Observation.ALL_AGES;
    }
    return Vocabulary.isMissing(label) ? UNKNOWN_AGE : label;
  }

  /** The first and last year of a band such as {@code 15-34} or {@code 80+}; empty for others. */
  public static int[] ageRange(String label) {
    Matcher band = Ages.BAND.matcher(label);
    if (!band.matches()) {
      return new int[0];
    }
    return new int[] {
      Integer.parseInt(band.group(1)),
      band.group(2) == null ? OLDEST : Integer.parseInt(band.group(2))
    };
  }

  /**
   * The part of a wide file's header that is no signal, such as {@code Tokyo}, {@code North:20+} or
   * {@code 20_29_f}.
   */
  public record Qualifier(String region, String age) {
    public static Qualifier of(String text) {
      List<String> words = new ArrayList<>(List.of(Ages.DELIMITER.split(text, -1)));
      String rest = text;
      if (Vocabulary.isSex(words.get(words.size() - 1))) {
        rest = trim(text.substring(0, text.length() - words.get(words.size() - 1).length()));
      } else if (Vocabulary.isSex(words.get(0))) {
        rest = trim(text.substring(words.get(0).length()));
      }
      Matcher band = Ages.BAND.matcher(rest);
      if (band.matches()) {
        String end = band.group(2) == null ? "+" : "-" + band.group(2);
        return new Qualifier("", Labels.age(band.group(1) + end));
      }
      int colon = rest.lastIndexOf(':');
      return colon > 0
          ? new Qualifier(
              trim(rest.substring(0, colon)), Labels.age(trim(rest.substring(colon + 1))))
          : new Qualifier(rest, "");
    }
  }

  /** Without the punctuation at either end. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && " _:.-/|,".indexOf(text.charAt(from)) >= 0) {
      from++;
    }
    while (to > from && " _:-/|,".indexOf(text.charAt(to - 1)) >= 0) {
      to--;
    }
    boolean bracketed =
        to - from > 1
            && "([".indexOf(text.charAt(from)) >= 0
            && ")]".indexOf(text.charAt(to - 1)) >= 0;
    return bracketed ? text.substring(from + 1, to - 1) : text.substring(from, to);
  }

  /** Compiled only for a feed that has ages or qualifiers. */
  private static final class Ages {
    static final Pattern DELIMITER = Pattern.compile("[ _:.]");
    static final Pattern BAND =
        Pattern.compile(
            "(?i)(?:age[sd]?|a)?[ _]?(\\d{1,3})[ _]?(?:(?:[-–_]|to)[ _]?a?(\\d{1,3})|\\+|plus|and"
                + " over)(?: ?years)?");
  }
}
