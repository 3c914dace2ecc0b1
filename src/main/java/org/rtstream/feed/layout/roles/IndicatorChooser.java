package org.rtstream.feed.layout.roles;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Companion;
import org.rtstream.signal.Signal;

/**
 * Finds the signals that are no counts: wastewater, percentages, rates, and positives with their
 * tests. Where a table has counts, they are only offered.
 */
final class IndicatorChooser {
  /** Added to the cost of a smoothed, partial or otherwise less direct form of a signal. */
  private static final int SECOND_BEST = 100;

  /** A load hides the stand-ins that its concentration shows. */
  private static final int LOAD = 50;

  private static final String DETECTIONS = "detections";

  private final Fields fields;

  /** The cells under each free header of numbers, or under each label of a column of signals. */
  private final Map<String, List<Measure.Source>> cells = new LinkedHashMap<>();

  IndicatorChooser(Fields fields, Map<String, List<Measure.Source>> byLabel) {
    this.fields = fields;
    cells.putAll(byLabel);
    for (Field field : byLabel.isEmpty() ? fields.free() : List.<Field>of()) {
      boolean ours = !Signal.isCount(field.header) && field.kind != Field.Kind.DATE;
      if (field.kind == Field.Kind.NUMBER
          || field.kind == Field.Kind.PERCENT
          || ours
          || holdsNonDetects(field)) {
        cells.put(field.header, List.of(Measure.Source.of(field)));
      }
    }
  }

  /** The signal that a header or label names, if it is no count. Positives are found apart. */
  static @Nullable Signal signalOf(String header) {
    Predicate<String> says = list -> Vocabulary.mentions(header, list);
    if (isGeneTarget(header)
        || (says.test("wastewater")
            && !says.test("no reading")
            && (!says.test("flow") || says.test("per person")))) {
      return Signal.WASTEWATER;
    }
    boolean share = says.test("percent") || says.test("proportion") || says.test("share");
    if (says.test("ili") && !says.test("positives")) {
      return share ? Signal.ILI_PERCENT : says.test("rate") ? Signal.ILI_RATE : null;
    }
    return share && says.test("visits") ? Signal.ED_VISITS_PERCENT : null;
  }

  /** Whether a label is one that only this class knows. */
  static boolean knows(String label) {
    return signalOf(label) != null || Vocabulary.key(label).equals(DETECTIONS);
  }

  boolean hasWastewater() {
    return cells.keySet().stream().anyMatch(header -> signalOf(header) == Signal.WASTEWATER);
  }

  /** The best cells of each signal and pathogen, beside those that the user has mapped. */
  List<Measure> choose(List<Measure> mapped) {
    List<Measure> chosen = new ArrayList<>();
    for (List<Measure> group : DiseaseHeaders.groups(candidates(), mapped)) {
      for (Signal signal : Signal.values()) {
        List<Measure> rivals =
            group.stream()
                .filter(one -> one.is(signal))
                .sorted(Comparator.comparingInt(one -> one.meaning().cost()))
                .toList();
        if (!rivals.isEmpty() && !fields.options.columns().containsKey(signal.label())) {
          chosen.add(best(rivals));
        }
      }
    }
    for (String header : chosen.isEmpty() ? cells.keySet() : Set.<String>of()) {
      if (Vocabulary.key(header).equals(DETECTIONS)) {
        chosen.add(
            tests().isEmpty()
                ? new Measure(
                    header,
                    new HeaderMeaning(Signal.CASES.label(), HeaderMeaning.Form.NEW, 1),
                    false,
                    cells.getOrDefault(header, List.of()))
                : measure(header, Signal.POSITIVES.label(), 1));
      }
    }
    return chosen;
  }

  /** The signals under their own names, in JSON records that are nothing but messages. */
  List<Measure> ofMessages() {
    List<Measure> own = new ArrayList<>(fields.areMessages() ? candidates() : List.of());
    own.removeIf(
        one -> !one.isDeclared() || fields.options.columns().containsKey(one.meaning().signal()));
    return own;
  }

  /** Positives beside tests in messages, which are no cases as they would be in a table. */
  List<Measure> positivesOfMessages() {
    String name = Signal.POSITIVES.label();
    boolean both =
        fields.areMessages()
            && cells.containsKey(name)
            && cells.containsKey(Companion.TESTS.label());
    return both && !fields.find("region").isEmpty() && !fields.options.columns().containsKey(name)
        ? List.of(measure(name, name, 0))
        : List.of();
  }

  /** Adds the tests that chosen positives came from. */
  void addTests(List<Measure> chosen) {
    String name = Companion.TESTS.label();
    boolean hasTests = chosen.stream().anyMatch(one -> one.meaning().signal().equals(name));
    if (hasTests || chosen.stream().noneMatch(one -> one.is(Signal.POSITIVES))) {
      return;
    }
    List<Measure> tests = tests();
    tests.removeIf(one -> chosen.stream().anyMatch(other -> other.name().equals(one.name())));
    if (tests.isEmpty() && !fields.options.isOneOfSeveral()) {
      throw new InputException(
          "positives need the number of tests, which no header names; add --column tests=HEADER");
    }
    if (!tests.isEmpty()) {
      chosen.add(best(tests));
    }
  }

  /** Names the flags that would read the signals which were passed over for counts. */
  void offer(List<Measure> chosen) {
    Set<String> offered = new HashSet<>();
    chosen.forEach(one -> offered.add(one.meaning().signal()));
    List<Measure> others = new ArrayList<>(DiseaseHeaders.groups(candidates(), chosen).get(0));
    others.sort(Comparator.comparingInt(one -> one.meaning().cost()));
    for (Measure other : others) {
      if (offered.add(other.meaning().signal())) {
        offer(
            other,
            ReadNotes.flag(other.meaning().signal(), other) + " adds " + other.meaning().signal());
      }
    }
    for (Field field :
        fields.isMapped("signal") ? List.<Field>of() : fields.free(Field.Kind.TEXT)) {
      if (field.column.texts().contains(DETECTIONS)
          && field.column.texts().stream()
              .anyMatch(label -> Heading.of(label).has(Concept.TESTS))) {
        fields.notes.advice.add(
            ReadNotes.flag("signal", field) + " reads positives as a share of their tests");
      }
    }
    List<Measure> tests = tests();
    for (Measure one : chosen) {
      if (one.is(Signal.CASES)
          && Vocabulary.mentions(one.name(), "positives")
          && cells.containsKey(one.name())
          && !tests.isEmpty()
          && (tests.size() == 1 || tests.get(0).meaning().cost() < tests.get(1).meaning().cost())
          && offered.add(Signal.POSITIVES.label())) {
        offer(
            measure(
                one.name(),
                Signal.POSITIVES.label(),
                one.name().equals(Signal.POSITIVES.label()) && !one.mapped() ? 0 : 1),
            ReadNotes.flag(Signal.POSITIVES.label(), one)
                + " reads them as a share of "
                + ReadNotes.quote(tests.get(0).name())
                + ", not as cases");
      }
    }
  }

  /** Whoever uses our own name for a signal expects it to be read, and so gets a warning. */
  private void offer(Measure measure, String text) {
    if (measure.isDeclared()) {
      fields.notes.warnings.add("counts were found, and are read alone; " + text);
    } else {
      fields.notes.advice.add(text);
    }
  }

  private List<Measure> candidates() {
    List<Measure> candidates = new ArrayList<>();
    for (String header : cells.keySet()) {
      Signal signal = signalOf(header);
      if (signal != null && !fields.options.columns().containsValue(header)) {
        int cost =
            Vocabulary.wordCount(header)
                + (Vocabulary.mentions(header, "second best") ? SECOND_BEST : 0)
                + (SampleColumns.isLoad(header) ? LOAD : 0);
        candidates.add(
            measure(
                header,
                signal.label(),
                Vocabulary.key(header).equals(Vocabulary.key(signal.label())) ? 0 : cost));
      }
    }
    return candidates;
  }

  /** The cells that may count tests, the likeliest first. */
  private List<Measure> tests() {
    List<Measure> tests = new ArrayList<>();
    for (String header : cells.keySet()) {
      Heading heading = Heading.of(header);
      if (heading.has(Concept.TESTS)
          && !heading.has(Concept.DERIVED, Concept.OTHER, Concept.CODE)
          && !HeaderMeaning.namesSignal(heading)) {
        tests.add(
            measure(
                header,
                Companion.TESTS.label(),
                1
                    + heading.known()
                    + HeaderMeaning.STRANGE * heading.unknown()
                    + (heading.has(Concept.CUMULATIVE) ? SECOND_BEST : 0)));
      }
    }
    tests.sort(Comparator.comparingInt(one -> one.meaning().cost()));
    return tests;
  }

  /** The cheapest of sorted rivals. Gene targets that tie are all read. */
  private Measure best(List<Measure> rivals) {
    Measure best = rivals.get(0);
    List<Measure> tied =
        rivals.stream().filter(one -> one.meaning().cost() == best.meaning().cost()).toList();
    if (tied.size() == 1) {
      return best;
    }
    if (best.is(Signal.WASTEWATER)
        && tied.stream().allMatch(one -> Vocabulary.mentions(one.name(), "gene target"))) {
      return new Measure(
          tied.stream().map(Measure::name).collect(Collectors.joining("+")),
          best.meaning(),
          false,
          tied.stream()
              .flatMap(one -> one.sources().stream().map(source -> source.aged(one.name())))
              .toList());
    }
    throw new InputException(
        best.meaning().signal()
            + " could be in "
            + ReadNotes.list(tied)
            + "; choose one, as with "
            + ReadNotes.flag(best.meaning().signal(), best));
  }

  private Measure measure(String header, String signal, int cost) {
    return new Measure(
        header,
        new HeaderMeaning(signal, HeaderMeaning.Form.FIXED, cost),
        false,
        cells.getOrDefault(header, List.of()));
  }

  /** Most cells of a rare pathogen's column may be words such as ND. */
  private static boolean holdsNonDetects(Field field) {
    return field.kind == Field.Kind.TEXT
        && field.column.texts().stream().anyMatch(Vocabulary::isNonDetect)
        && field.column.texts().stream().anyMatch(NumberText::isNumber);
  }

  private static boolean isGeneTarget(String header) {
    return Vocabulary.mentions(header, "gene target") && Vocabulary.wordCount(header) <= 2;
  }
}
