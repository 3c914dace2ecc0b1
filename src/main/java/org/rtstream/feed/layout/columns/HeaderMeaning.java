package org.rtstream.feed.layout.columns;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Spelling;
import org.rtstream.signal.Signal;

/**
 * The signal that a header names.
 *
 * @param signal without {@code _total}
 * @param cost 0 for our own name; a unit more for each further word, ten for each strange one
 */
public record HeaderMeaning(String signal, Form form, int cost) {
  /** What a header says of new counts against running totals, the most trusted first. */
  public enum Form {
    /** The user insists on new counts, or the signal is a level. */
    FIXED,
    NEW,
    CUMULATIVE,
    /** Our own name, or another tool's, for new counts; agencies also use it for totals. */
    DAILY,
    TOTAL,
    UNSAID
  }

  public static final int STRANGE = 10;

  /** The cases that are not imported; no signal of ours, but a part of one. */
  public static final String LOCAL = "local";

  private static final String NEW_SUFFIX = "_new";

  /** Admissions to intensive care stand in for admissions only where a file has nothing else. */
  public static final int STAND_IN = 100;

  /** One of our own names, or null. */
  static @Nullable HeaderMeaning ofName(String name, FeedOptions options) {
    String key = name.replace("_", "").replace("-", "");
    List<String> signals = new ArrayList<>(Signal.labels());
    signals.removeIf(signal -> !Signal.isCount(signal));
    for (String extra : options.extraSignals()) {
      signals.add(extra.replace(Signal.TOTAL_SUFFIX, ""));
    }
    for (String signal : signals) {
      String plain = signal.replace("_", "");
      boolean flow = Signal.is(signal, Signal.Kind.INCIDENCE);
      if (key.equals(plain)) {
        return new HeaderMeaning(signal, flow ? Form.DAILY : Form.FIXED, 0);
      }
      if (key.equals(plain + "total") && !Signal.is(signal, Signal.Kind.PREVALENCE)) {
        return new HeaderMeaning(signal, Form.CUMULATIVE, 0);
      }
    }
    return null;
  }

  /** The name in {@code --column} or {@code --signal}, where {@code cases_new} insists. */
  public static HeaderMeaning ofOption(String name, FeedOptions options) {
    if (!Signal.isCount(name)) {
      return new HeaderMeaning(name, Form.FIXED, 0);
    }
    boolean insists = name.endsWith(NEW_SUFFIX);
    HeaderMeaning meaning =
        ofName(insists ? name.substring(0, name.length() - NEW_SUFFIX.length()) : name, options);
    if (meaning == null) {
      List<String> names = new ArrayList<>(Signal.fieldNames());
      names.addAll(options.extraSignals());
      names.addAll(Fields.KEYS);
      throw new InputException(
          ReadNotes.quote(name) + " is no field or signal; " + Spelling.hint(name, names));
    }
    return insists ? new HeaderMeaning(meaning.signal, Form.FIXED, 0) : meaning;
  }

  public static @Nullable HeaderMeaning ofHeader(String header, FeedOptions options) {
    String key = Vocabulary.key(header);
    HeaderMeaning ours = ofName(key, options);
    if (ours != null && !header.contains("%")) {
      return ours;
    }
    // EpiEstim's I, EpiNow2's confirm and Santé publique France's P.
    if (key.equals("i") || key.equals("confirm") || key.equals("p")) {
      return new HeaderMeaning("cases", Form.DAILY, 2);
    }
    Heading heading = Heading.of(header);
    boolean noCount =
        heading.has(
            Concept.DERIVED, Concept.OTHER, Concept.CODE, Concept.NOTE, Concept.AGE, Concept.DELAY);
    return noCount
            || (heading.has(Concept.DATE)
                && !heading.has(
                    Concept.ONSET,
                    Concept.SAMPLE,
                    Concept.REPORT,
                    Concept.NEW,
                    Concept.COUNT,
                    Concept.CUMULATIVE))
        ? null
        : of(heading);
  }

  public static @Nullable HeaderMeaning of(Heading heading) {
    Form form = formOf(heading);
    int cost = heading.known() + STRANGE * heading.unknown();
    cost += heading.has(Concept.KIND, Concept.TESTS, Concept.SPLIT) ? STRANGE : 0;
    cost += heading.has(Concept.REPORT, Concept.WEEKLY) ? 1 : 0;
    boolean counted =
        (form == Form.NEW || form == Form.CUMULATIVE || heading.has(Concept.ADMISSIONS))
            && !heading.has(Concept.CURRENT);
    if (heading.has(Concept.DEATHS, Concept.RECOVERED)) {
      cost +=
          heading.has(Concept.HOSPITAL, Concept.ICU, Concept.IMPORTED, Concept.LOCAL) ? STRANGE : 0;
      return new HeaderMeaning(heading.has(Concept.DEATHS) ? "deaths" : "recovered", form, cost);
    }
    if (heading.has(Concept.ICU)) {
      return counted
          ? new HeaderMeaning("admissions", form, cost + STAND_IN)
          : new HeaderMeaning("icu", Form.FIXED, cost);
    }
    if (heading.has(Concept.ADMISSIONS, Concept.HOSPITAL)) {
      return counted
          ? new HeaderMeaning("admissions", form, cost)
          : new HeaderMeaning("hospitalized", Form.FIXED, cost);
    }
    if (heading.has(Concept.ACTIVE)
        || (heading.has(Concept.CURRENT) && heading.has(Concept.CASES))) {
      return form == Form.NEW || form == Form.CUMULATIVE
          ? null
          : new HeaderMeaning("active", Form.FIXED, cost);
    }
    if (heading.has(Concept.IMPORTED, Concept.LOCAL)) {
      return new HeaderMeaning(
          heading.has(Concept.IMPORTED) ? "imported_cases" : LOCAL, form, cost);
    }
    return heading.has(Concept.CASES) ? new HeaderMeaning("cases", form, cost) : null;
  }

  public static Form formOf(Heading heading) {
    if (heading.has(Concept.CUMULATIVE, Concept.NEW)) {
      return heading.has(Concept.CUMULATIVE) ? Form.CUMULATIVE : Form.NEW;
    }
    return heading.has(Concept.TOTAL) ? Form.TOTAL : Form.UNSAID;
  }

  public static boolean namesSignal(Heading heading) {
    return of(heading) != null;
  }

  public boolean isCount() {
    return Signal.isCount(signal);
  }

  public boolean isPlain() {
    return cost % STAND_IN < STRANGE;
  }
}
