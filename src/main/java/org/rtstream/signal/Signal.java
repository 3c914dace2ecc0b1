package org.rtstream.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A standard signal: its name in feeds and settings, its kind, and its default delay.
 *
 * <p>The order is that in which signals may set the scale of infections. Saved filters index it, so
 * a new signal goes at the end.
 */
public enum Signal {
  CASES(Kind.INCIDENCE, new OnsetDelay(2, 1.5)),
  ADMISSIONS(Kind.INCIDENCE, new OnsetDelay(5, 3.5)),
  HOSPITALIZED(Kind.PREVALENCE, new OnsetDelay(5, 3.5)),
  ICU(Kind.PREVALENCE, new OnsetDelay(7, 4)),
  DEATHS(Kind.INCIDENCE, new OnsetDelay(15, 8)),
  ACTIVE(Kind.PREVALENCE, new OnsetDelay(2, 1.5)),
  RECOVERED(Kind.INCIDENCE, null),
  IMPORTED_CASES(Kind.INCIDENCE, null),
  /** The delay stands in for diseases whose preset has no shedding load distribution. */
  WASTEWATER(Kind.CONCENTRATION, new OnsetDelay(2, 4)),
  ED_VISITS_PERCENT(Kind.PERCENTAGE, new OnsetDelay(2, 1.5)),
  ILI_RATE(Kind.RATE, new OnsetDelay(2, 1.5)),
  ILI_PERCENT(Kind.PERCENTAGE, new OnsetDelay(2, 1.5)),
  POSITIVES(Kind.POSITIVITY, new OnsetDelay(2, 1.5));

  /** What the values are, which decides how they are checked, summed and modelled. */
  public enum Kind {
    /** A count of new events. It may also come as a running total. */
    INCIDENCE,
    /** A count of the people who are in a state on a day. */
    PREVALENCE,
    /** Genome copies in wastewater, in any unit: a concentration or a load, for each site. */
    CONCENTRATION,
    /** From 0 to 100. */
    PERCENTAGE,
    /** For any number of people or consultations. */
    RATE,
    /** Positive results, out of {@link Companion#TESTS}. */
    POSITIVITY
  }

  /**
   * From the onset of symptoms to the feed's date; for a prevalence, to entering the state. It
   * belongs to a health system, so the defaults are only assumptions.
   */
  public record OnsetDelay(double meanDays, double sdDays) {}

  /** Makes the name of an incidence into that of its running total. */
  public static final String TOTAL_SUFFIX = "_total";

  private static final Map<String, Signal> BY_LABEL = new HashMap<>();

  static {
    for (Signal signal : values()) {
      BY_LABEL.put(signal.label, signal);
    }
  }

  private final String label = name().toLowerCase(Locale.ROOT);
  private final Kind kind;

  @SuppressWarnings("ImmutableEnumChecker") // A record of two numbers.
  private final @Nullable OnsetDelay onsetDelay;

  Signal(Kind kind, @Nullable OnsetDelay onsetDelay) {
    this.kind = kind;
    this.onsetDelay = onsetDelay;
  }

  /** The signal with this label; null for any other name, such as {@code cases_total}. */
  public static @Nullable Signal of(String label) {
    return BY_LABEL.get(label);
  }

  public static List<String> labels() {
    return Arrays.stream(values()).map(Signal::label).toList();
  }

  /**
   * Every name under which a feed may give a value: the labels, those of running totals, and those
   * of companions.
   */
  public static List<String> fieldNames() {
    List<String> names = new ArrayList<>();
    for (Signal signal : values()) {
      names.add(signal.label);
      if (signal.kind == Kind.INCIDENCE) {
        names.add(signal.label + TOTAL_SUFFIX);
      }
    }
    for (Companion companion : Companion.values()) {
      names.add(companion.label());
    }
    return names;
  }

  /**
   * The signal that a field belongs to, as {@code flow} does to wastewater; else as {@link #of}.
   */
  public static @Nullable Signal ofField(String name) {
    Companion companion = Companion.of(name);
    return companion == null ? of(name) : companion.signal();
  }

  /** Whether a field holds counts of people. Running totals and the signals of models do. */
  public static boolean isCount(String name) {
    Signal signal = ofField(name);
    return signal == null || signal.isCount();
  }

  public boolean isCount() {
    return kind == Kind.INCIDENCE || kind == Kind.PREVALENCE;
  }

  /** Whether other illnesses add to it, so that it stays above zero without the disease. */
  public boolean hasBackground() {
    return this == ILI_RATE || this == ILI_PERCENT;
  }

  /** Whether a name is that of a standard signal of this kind. */
  public static boolean is(String label, Kind kind) {
    Signal signal = of(label);
    return signal != null && signal.kind == kind;
  }

  /** Whether a name is that of a prevalence. Models may declare parts of {@code active}. */
  public static boolean isPrevalence(String label) {
    return is(label, Kind.PREVALENCE) || label.startsWith("active_");
  }

  /** The name in feeds, settings and results, such as {@code imported_cases}. */
  public String label() {
    return label;
  }

  public Kind kind() {
    return kind;
  }

  /** Null for a signal that is not modelled as delayed infections. */
  public @Nullable OnsetDelay onsetDelay() {
    return onsetDelay;
  }
}
