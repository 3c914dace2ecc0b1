package org.rtstream.feed.cells;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.rtstream.signal.Pathogen;

/** The words in {@code vocabulary.txt}, and how a text is cut into words. */
public final class Vocabulary {
  private static final Map<String, Set<Concept>> CONCEPTS = new HashMap<>();
  private static final Map<String, Set<String>> LABELS = new HashMap<>();
  private static final char FIRST_IDEOGRAPH = 0x2E80;
  private static final int LONGEST_LABEL = 30;
  private static final int LONGEST_PHRASE = 4;
  private static final Pattern ACRONYM_END = Pattern.compile("(?<=[A-Z]{2})(?=[a-z])");

  static {
    try (InputStream in = Vocabulary.class.getResourceAsStream("vocabulary.txt")) {
      byte[] bytes = Objects.requireNonNull(in).readAllBytes();
      for (String line : new String(bytes, StandardCharsets.UTF_8).split("\n", -1)) {
        if (!line.isBlank() && !line.startsWith("#")) {
          learn(line.substring(0, line.indexOf(':')), line.substring(line.indexOf(':') + 1));
        }
      }
      for (Pathogen pathogen : Pathogen.values()) {
        learn("filler", String.join(",", pathogen.words()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Vocabulary() {}

  /** Whether a cell says "all of them", as {@code Total} and {@code 00+} do. */
  public static boolean isTotal(String label) {
    return label.length() <= LONGEST_LABEL && isListed("total", key(label));
  }

  /** Whether a cell says that a person is no case, as {@code negative} does. */
  public static boolean isNonCase(String label) {
    return isListed("non-case", key(label));
  }

  public static boolean isSex(String label) {
    return isListed("sex", key(label));
  }

  /** Whether a cell says "no value", as {@code NA}, {@code -} and {@code ..} do. */
  public static boolean isMissing(String label) {
    if (label.length() > LONGEST_LABEL) {
      return false;
    }
    String key = key(label);
    return key.isEmpty() ? label.indexOf('∞') < 0 : isListed("missing", key);
  }

  /** Whether a cell says that nothing was found, as {@code ND} and {@code <LOD} do. */
  public static boolean isNonDetect(String label) {
    return isListed("non-detect", key(label));
  }

  public static boolean isYes(String label) {
    return isListed("yes", key(label));
  }

  /** Whether some run of a text's words is in one of the lists that begin with {@code =}. */
  public static boolean mentions(String text, String list) {
    // Capitals may begin a word, end one as in ILIrate, or mean nothing.
    for (String spelling :
        List.of(text, ACRONYM_END.matcher(text).replaceAll(" "), text.toLowerCase(Locale.ROOT))) {
      List<String> words = words(spelling);
      for (int from = 0; from < words.size(); from++) {
        for (int to = from + 1; to <= Math.min(words.size(), from + LONGEST_PHRASE); to++) {
          if (isListed(list, String.join("", words.subList(from, to)))) {
            return true;
          }
        }
      }
    }
    return false;
  }

  public static int wordCount(String text) {
    return words(text).size();
  }

  /** A text in lower case, without accents, spaces and most punctuation. */
  public static String key(String text) {
    return String.join("", words(text));
  }

  static boolean isListed(String list, String key) {
    return LABELS.getOrDefault(list, Set.of()).contains(key);
  }

  static Set<Concept> concepts(String key) {
    return CONCEPTS.getOrDefault(key, Set.of());
  }

  /** Cuts at punctuation, at digits, within camelCase and around each ideograph. */
  static List<String> words(String given) {
    String text = isAscii(given) ? given : withoutAccents(given);
    List<String> words = new ArrayList<>();
    int start = -1;
    for (int i = 0; i <= text.length(); i++) {
      char c = i < text.length() ? text.charAt(i) : ' ';
      boolean part = Character.isLetterOrDigit(c) || c == '%' || c == '+' || c == '#';
      if (start >= 0 && (!part || beginsWord(text, i))) {
        words.add(text.substring(start, i).toLowerCase(Locale.ROOT));
        start = -1;
      }
      start = start < 0 && part ? i : start;
    }
    return words;
  }

  static boolean isIdeograph(char c) {
    return c >= FIRST_IDEOGRAPH;
  }

  public static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }

  private static boolean beginsWord(String text, int i) {
    char before = text.charAt(i - 1);
    char c = text.charAt(i);
    if (Character.isDigit(before) && Character.isDigit(c)) {
      return false;
    }
    if (!Character.isLetter(before)
        || !Character.isLetter(c)
        || isIdeograph(before)
        || isIdeograph(c)) {
      return true;
    }
    return Character.isUpperCase(c)
        && (Character.isLowerCase(before)
            || (i + 1 < text.length() && Character.isLowerCase(text.charAt(i + 1))));
  }

  private static String withoutAccents(String text) {
    StringBuilder plain = new StringBuilder();
    String decomposed = Normalizer.normalize(text, Normalizer.Form.NFKD);
    for (int i = 0; i < decomposed.length(); i++) {
      char c = decomposed.charAt(i);
      if (c < 0x300 || c > 0x36F) {
        plain.append(c);
      }
    }
    return Normalizer.normalize(plain, Normalizer.Form.NFC);
  }

  private static void learn(String head, String phrases) {
    Set<String> keys = new HashSet<>();
    for (String phrase : phrases.split(",", -1)) {
      keys.add(key(phrase));
    }
    if (head.startsWith("=")) {
      LABELS.put(head.substring(1), keys);
      return;
    }
    Set<Concept> concepts = EnumSet.noneOf(Concept.class);
    for (String name : head.split("\\+", -1)) {
      concepts.add(Concept.valueOf(name.toUpperCase(Locale.ROOT)));
    }
    for (String key : keys) {
      if (CONCEPTS.put(key, concepts) != null) {
        throw new IllegalStateException("vocabulary.txt lists twice: " + key);
      }
    }
  }
}
