package org.rtstream.feed.cells;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rtstream.signal.Pathogen;

/**
 * What the words of a header, a label or a title mean.
 *
 * @param known how many words or phrases the vocabulary has
 * @param unknown how many it lacks
 * @param pathogens those that it names; their words count as known, and mean nothing else
 */
public record Heading(Set<Concept> concepts, int known, int unknown, Set<Pathogen> pathogens) {
  private static final int LONGEST_PHRASE = 10;
  private static final int LONGEST_TEXT = 200;
  private static final int LONGEST_COMPOUND = 40;
  private static final int SHORTEST_PIECE = 3;

  public static Heading of(String text) {
    // The CDC's short form has digits, which would cut a compound such as totalconfc19newadm apart.
    String spelled = text.replace("c19", "covid").replace("C19", "COVID");
    Heading asCased = read(spelled);
    if (asCased.unknown == 0 || spelled.equals(spelled.toLowerCase(Locale.ROOT))) {
      return asCased;
    }
    // Capitals mislead in a word such as ICUadmissions.
    Heading lower = read(spelled.toLowerCase(Locale.ROOT));
    return lower.unknown == 0 ? lower : asCased;
  }

  private static Heading read(String text) {
    List<String> words = Vocabulary.words(text.substring(0, Math.min(text.length(), LONGEST_TEXT)));
    List<String> keys = new ArrayList<>();
    int known = 0;
    int unknown = 0;
    boolean inUnknownIdeographs = false;
    // "No. of cases" counts them, where "case no." numbers them.
    if (words.size() > 1 && (words.get(0).equals("no") || words.get(0).equals("nr"))) {
      words.set(0, "number");
    }
    for (int from = 0; from < words.size(); ) {
      int to = phraseEnd(words, from);
      String word = words.get(from);
      if (to > from) {
        keys.add(String.join("", words.subList(from, to)));
      }
      boolean found = to > from || addCompound(word, keys);
      boolean ideograph = !found && Vocabulary.isIdeograph(word.charAt(0));
      known += found ? 1 : 0;
      unknown += found || (ideograph && inUnknownIdeographs) ? 0 : 1;
      inUnknownIdeographs = ideograph;
      from = Math.max(to, from + 1);
    }
    Set<Concept> concepts = EnumSet.noneOf(Concept.class);
    Set<Pathogen> pathogens = EnumSet.noneOf(Pathogen.class);
    for (String key : keys) {
      concepts.addAll(Vocabulary.concepts(key));
      Pathogen pathogen = Pathogen.ofWord(key);
      if (pathogen != null) {
        pathogens.add(pathogen);
      }
    }
    return new Heading(concepts, known, unknown, pathogens);
  }

  /** The one pathogen that it names; null for none or several. */
  public @Nullable Pathogen pathogen() {
    return pathogens.size() == 1 ? pathogens.iterator().next() : null;
  }

  /** Whether any of these concepts is there. */
  public boolean has(Concept... any) {
    for (Concept concept : any) {
      if (concepts.contains(concept)) {
        return true;
      }
    }
    return false;
  }

  /** Whether every word is known, and means one of these or nothing. */
  public boolean isOnly(Concept... allowed) {
    Set<Concept> rest = EnumSet.of(Concept.FILLER, allowed);
    return unknown == 0 && has(allowed) && rest.containsAll(concepts);
  }

  private static int phraseEnd(List<String> words, int from) {
    StringBuilder phrase = new StringBuilder();
    int end = from;
    for (int i = from; i < Math.min(words.size(), from + LONGEST_PHRASE); i++) {
      if (!Vocabulary.concepts(phrase.append(words.get(i)).toString()).isEmpty()) {
        end = i + 1;
      }
    }
    return end;
  }

  /** Reads a word such as {@code totalcases} or {@code Todesfallzahl}, if all of it is known. */
  private static boolean addCompound(String word, List<String> keys) {
    if (word.length() > LONGEST_COMPOUND) {
      return false;
    }
    int[] pieceEnd = new int[word.length() + 1];
    pieceEnd[word.length()] = word.length();
    for (int from = word.length() - SHORTEST_PIECE; from >= 0; from--) {
      for (int to = from + SHORTEST_PIECE; to <= word.length(); to++) {
        if (pieceEnd[to] > 0 && !Vocabulary.concepts(word.substring(from, to)).isEmpty()) {
          pieceEnd[from] = to;
        }
      }
    }
    for (int from = 0; from < word.length() && pieceEnd[0] > 0; from = pieceEnd[from]) {
      keys.add(word.substring(from, pieceEnd[from]));
    }
    return pieceEnd[0] > 0;
  }
}
