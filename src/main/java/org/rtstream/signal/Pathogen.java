package org.rtstream.signal;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The pathogens that headers and labels are known to name, whether or not they have a preset. */
public enum Pathogen {
  COVID_19("covid", "covid19", "sarscov2", "corona", "coronavirus", "ncov", "sc2"),
  INFLUENZA(
      "influenza",
      "flu",
      "grippe",
      "gripe",
      "influensa",
      "iav",
      "ibv",
      "flua",
      "flub",
      "fluav",
      "flubv",
      "h1n1",
      "h3n2",
      "bvictoria",
      "byamagata"),
  RSV("rsv", "rsva", "rsvb", "vrs", "respiratorysyncytialvirus"),
  MEASLES("measles", "masern", "rougeole", "sarampion", "sarampo"),
  MPOX("mpox", "monkeypox", "mpxv", "hmpxv"),
  EBOLA("ebola"),
  DENGUE("dengue"),
  ZIKA("zika"),
  CHIKUNGUNYA("chikungunya"),
  CHOLERA("cholera"),
  NOROVIRUS("norovirus"),
  PERTUSSIS("pertussis", "whoopingcough"),
  MUMPS("mumps"),
  RUBELLA("rubella"),
  HMPV("hmpv", "metapneumovirus"),
  RHINOVIRUS("rhinovirus"),
  ADENOVIRUS("adenovirus"),
  PARAINFLUENZA("parainfluenza");

  private static final int LONGEST_PHRASE = 3;
  private static final Pattern SEPARATOR = Pattern.compile("[^\\p{L}\\d]+");
  private static final Map<String, Pathogen> BY_WORD = new HashMap<>();

  static {
    for (Pathogen pathogen : values()) {
      pathogen.words.forEach(word -> BY_WORD.put(word, pathogen));
    }
  }

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> words;

  Pathogen(String... words) {
    this.words = List.of(words);
  }

  /** The pathogen of one of {@link #words}. */
  public static @Nullable Pathogen ofWord(String word) {
    return BY_WORD.get(word);
  }

  /** The one pathogen that a label such as {@code Influenza B} names; null for none or several. */
  public static @Nullable Pathogen namedIn(String label) {
    String[] parts = SEPARATOR.split(label.toLowerCase(Locale.ROOT), -1);
    Set<Pathogen> found = EnumSet.noneOf(Pathogen.class);
    for (int from = 0; from < parts.length; from++) {
      if (parts[from].equals("haemophilus") || parts[from].equals("para")) {
        return null;
      }
      String phrase = "";
      for (int i = from; i < Math.min(parts.length, from + LONGEST_PHRASE); i++) {
        phrase = phrase.concat(parts[i]);
        Pathogen pathogen = ofWord(phrase);
        if (pathogen != null) {
          found.add(pathogen);
        }
      }
    }
    return found.size() == 1 ? found.iterator().next() : null;
  }

  /** Whether its timings are built in. */
  public boolean hasPreset() {
    return compareTo(EBOLA) <= 0;
  }

  /** Its names, in lower case and without spaces or punctuation. */
  public List<String> words() {
    return words;
  }

  /** The name of its series, and of its preset if it has one, such as {@code covid-19}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
