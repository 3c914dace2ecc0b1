package org.rtstream.feed.layout.roles;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.layout.columns.Factor;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.dates.DateParser;
import org.rtstream.feed.layout.dates.Timeline;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Companion;
import org.rtstream.signal.Signal;

/** Decides which cells hold which signal. */
public final class MeasureChooser {
  public final List<Measure> chosen = new ArrayList<>();

  /** The column whose cells say what each row counts, if there is one. */
  public @Nullable Field labels;

  /** Whether headers or labels name the signals. */
  public boolean named = true;

  /** Whether neither the table nor the user does. */
  public boolean guessed;

  /** The columns beside wastewater; null if there is none. */
  public @Nullable SampleColumns samples;

  /** The column that holds the values of every label; null where there are no labels. */
  public @Nullable Field values;

  private final Fields fields;
  private final ReadNotes notes;
  private final ValueColumnGuesser unnamed;
  private final Map<String, List<Measure.Source>> byLabel = new LinkedHashMap<>();
  private final Set<String> settled = new HashSet<>();

  public MeasureChooser(Fields fields, Timeline timeline, String fileName, String titles) {
    this.fields = fields;
    this.notes = fields.notes;
    this.unnamed = new ValueColumnGuesser(fields, timeline, fileName, titles);
    List<Measure> candidates = timeline.across.isEmpty() ? byHeader() : byStem(timeline);
    boolean anyPlain = false;
    for (Measure candidate : candidates) {
      anyPlain |= candidate.meaning().isPlain();
    }
    String stated = unnamed.stated();
    // Beside wastewater, doubtful headers such as "n" or "positive_droplets" describe the samples.
    boolean sampled =
        (stated.isEmpty() || !Signal.isCount(stated))
            && (new IndicatorChooser(fields, Map.of()).hasWastewater()
                || !fields
                    .find(fields.options.columns().getOrDefault(Signal.WASTEWATER.label(), ""))
                    .isEmpty());
    if (sampled) {
      candidates.removeIf(candidate -> !candidate.meaning().isPlain());
    }
    if ((!anyPlain && !sampled) || fields.isMapped("signal")) {
      readLabels(candidates);
    }
    ColumnMapping mapping = new ColumnMapping(fields, byLabel);
    chosen.addAll(mapping.measures);
    settled.addAll(mapping.settled);
    if (chosen.isEmpty() && !candidates.isEmpty() && labels == null && isLineList(candidates)) {
      chosen.add(unnamed.rows());
      mapping.checkAbsent(chosen);
      return;
    }
    for (Measure positives : new IndicatorChooser(fields, byLabel).positivesOfMessages()) {
      positives.markUsed();
      chosen.add(positives);
    }
    for (List<Measure> group : DiseaseHeaders.groups(candidates, mapping.measures)) {
      choose(group);
    }
    IndicatorChooser indicators = new IndicatorChooser(fields, byLabel);
    boolean valueColumn = !sampled && labels == null && !unnamed.block().isEmpty();
    if (hasSignal()) {
      chosen.addAll(indicators.ofMessages());
    } else if (!valueColumn && (stated.isEmpty() || !Signal.isCount(stated))) {
      List<Measure> found = indicators.choose(mapping.measures);
      found.removeIf(one -> !stated.isEmpty() && !one.meaning().signal().equals(stated));
      chosen.addAll(found);
    }
    if (!hasSignal()
        || (valueColumn
            && chosen.stream()
                .noneMatch(one -> one.meaning().isCount() || one.is(Signal.POSITIVES)))) {
      guess();
    }
    indicators.addTests(chosen);
    mapping.checkAbsent(chosen);
    chosen.replaceAll(measure -> WideColumns.withRegionsBeside(measure, fields, stated));
    chosen.forEach(Measure::markUsed);
    indicators.offer(chosen);
    DiseaseHeaders.label(chosen);
    if (chosen.stream().anyMatch(one -> one.is(Signal.WASTEWATER))) {
      samples = new SampleColumns(fields, chosen);
    }
    dropLoneCompanions();
    warnOfUnreadNumbers();
  }

  /** The codes of the labels whose rows are read. */
  Set<Integer> labelsRead() {
    return chosen.stream()
        .flatMap(measure -> measure.sources().stream())
        .map(Measure.Source::label)
        .collect(Collectors.toSet());
  }

  private boolean hasSignal() {
    return chosen.stream().anyMatch(one -> Companion.of(one.meaning().signal()) == null);
  }

  private void guess() {
    if (labels != null && byLabel.size() > 1) {
      throw new InputException(
          "none of "
              + ReadNotes.list(byLabel.keySet())
              + " is known as a signal; name the one that counts with --column cases=LABEL");
    }
    if (!chosen.isEmpty() && !hasSignal() && fields.options.isOneOfSeveral()) {
      return;
    }
    named = false;
    guessed = unnamed.stated().isEmpty();
    notes.consulted.add("signal");
    chosen.addAll(unnamed.measures());
  }

  /**
   * Flow, limits and tests say nothing without their signal. Tests may meet theirs in another file.
   */
  private void dropLoneCompanions() {
    for (Measure measure : List.copyOf(chosen)) {
      Companion companion = Companion.of(measure.meaning().signal());
      if (companion != null
          && chosen.stream().noneMatch(one -> one.is(companion.signal()))
          && !(companion == Companion.TESTS && fields.options.isOneOfSeveral())) {
        chosen.remove(measure);
        notes.idleFlags.add(ReadNotes.flag(companion.label(), measure));
      }
    }
  }

  private boolean isLineList(List<Measure> candidates) {
    List<Field> columns = new ArrayList<>();
    for (Measure candidate : candidates) {
      columns.add(candidate.sources().get(0).field());
    }
    return unnamed.isLineList(columns);
  }

  private List<Measure> byStem(Timeline timeline) {
    timeline.across.forEach(
        (field, day) -> {
          String stem = timeline.stems.get(field);
          if (stem != null) {
            byLabel
                .computeIfAbsent(stem, s -> new ArrayList<>())
                .add(Measure.Source.of(field).timed(day, DateParser.NO_DAY));
          }
        });
    List<Measure> candidates = new ArrayList<>();
    byLabel.forEach(
        (stem, sources) -> {
          HeaderMeaning meaning = HeaderMeaning.ofHeader(stem, fields.options);
          if (meaning != null) {
            candidates.add(new Measure(stem, meaning, false, sources));
          }
        });
    if (candidates.isEmpty() && !byLabel.isEmpty() && fields.options.columns().isEmpty()) {
      throw new InputException(
          ReadNotes.list(byLabel.keySet())
              + " is not known as a count; to read it all the same, add "
              + ReadNotes.flag("cases", byLabel.keySet().iterator().next()));
    }
    return candidates;
  }

  private List<Measure> byHeader() {
    List<Measure> candidates = new ArrayList<>();
    Set<String> plain = new HashSet<>();
    List<Field> numeric = fields.free(Field.Kind.NUMBER);
    int places = 0;
    for (Field field : fields.free()) {
      HeaderMeaning meaning = HeaderMeaning.ofHeader(field.header, fields.options);
      // Under our own name, a column with no number in it is still read, and its rows refused.
      if (meaning != null
          && (field.kind == Field.Kind.NUMBER
              || (meaning.cost() == 0
                  && (numeric.isEmpty()
                      || field.kind != Field.Kind.TEXT
                      || !fields.table.keys().isEmpty()
                      || meaning.signal().equals("cases"))))) {
        candidates.add(
            new Measure(field.header, meaning, false, List.of(Measure.Source.of(field))));
        plain.add(meaning.isPlain() ? meaning.signal() : "");
      }
      places += field.kind == Field.Kind.NUMBER && field.header.length() <= 3 ? 1 : 0;
    }
    if (places > 10 && candidates.stream().allMatch(candidate -> candidate.name().length() <= 3)) {
      return new ArrayList<>(); // Among the codes of many regions, DC is one more.
    }
    if (plain.contains("")) {
      for (Measure family : WideColumns.families(fields)) {
        if (!plain.contains(family.meaning().signal())) {
          candidates.add(family);
        }
      }
    }
    return candidates;
  }

  /** Takes each label of a signal column as if it were the header of its rows' values. */
  private void readLabels(List<Measure> candidates) {
    boolean rows = unnamed.block().isEmpty() && fields.isMapped("signal") && candidates.isEmpty();
    List<Measure.Source> block = rows ? List.of(Measure.Source.of(null)) : unnamed.block();
    Field column = block.isEmpty() ? null : signalColumn();
    if (column == null) {
      return;
    }
    labels = fields.use(column, "signal");
    values = block.size() == 1 ? block.get(0).field() : null;
    candidates.clear();
    for (int row : Factor.of(List.of(column), fields.table.rows()).firstRows()) {
      int code = column.column.code(row);
      List<Measure.Source> sources = block.stream().map(source -> source.labelled(code)).toList();
      byLabel.put(column.column.text(row), sources);
      HeaderMeaning meaning = HeaderMeaning.ofHeader(column.column.text(row), fields.options);
      if (meaning != null && !rows) {
        candidates.add(new Measure(column.column.text(row), meaning, false, sources));
      }
    }
    String label = byLabel.isEmpty() ? "" : byLabel.keySet().iterator().next();
    if (byLabel.size() == 1
        && Heading.of(label).has(Concept.DERIVED)
        && !IndicatorChooser.knows(label)
        && Signal.isCount(unnamed.stated())
        && fields.options.columns().isEmpty()) {
      throw new InputException(
          ReadNotes.quote(label)
              + " is a rate or a mean, not a count; "
              + ValueColumnGuesser.OTHER_SIGNALS);
    }
  }

  private @Nullable Field signalColumn() {
    if (fields.isMapped("signal")) {
      return fields.named("signal").stream().findFirst().orElse(null);
    }
    Field best = null;
    double bestScore = 0;
    for (Field field : fields.free(Field.Kind.TEXT)) {
      if (field.has(Concept.REGION, Concept.COUNTRY, Concept.DISTRICT, Concept.AGE, Concept.NOTE)) {
        continue;
      }
      int[] rows = Factor.of(List.of(field), fields.table.rows()).firstRows();
      double score =
          field.heading.isOnly(Concept.SIGNAL, Concept.NAME)
                  && field.has(Concept.SIGNAL)
                  && !Set.of("type", "status", "tipo").contains(field.key)
              ? 0.5
              : 0;
      for (int i = 0; i < Math.min(rows.length, 100); i++) {
        String label = field.column.text(rows[i]);
        // Of two columns that fit, that of counts wins.
        score +=
            (HeaderMeaning.namesSignal(Heading.of(label))
                    ? 1.0
                    : IndicatorChooser.knows(label) ? 0.9 : 0)
                / Math.min(rows.length, 100);
      }
      if (score > bestScore && score > 0.3) {
        best = field;
        bestScore = score;
      }
    }
    return best;
  }

  private void choose(List<Measure> candidates) {
    Map<String, List<Measure>> bySignal = new LinkedHashMap<>();
    int least = chosen.isEmpty() ? Integer.MAX_VALUE : 0;
    for (Measure candidate : candidates) {
      Field field = candidate.sources().get(0).field();
      boolean taken =
          byLabel.isEmpty()
              ? field != null && field.used
              : fields.options.columns().containsValue(candidate.name());
      if (!taken && !settled.contains(candidate.meaning().signal())) {
        bySignal
            .computeIfAbsent(candidate.meaning().signal(), s -> new ArrayList<>())
            .add(candidate);
        least = Math.min(least, candidate.meaning().cost());
      }
    }
    for (List<Measure> rivals : bySignal.values()) {
      // Beside "hospitalizedCurrently", a bare "hospitalized" is all who ever were.
      if (rivals.stream().anyMatch(MeasureChooser::isCurrent)) {
        rivals.removeIf(rival -> !isCurrent(rival));
      }
      dropFlags(rivals);
      rivals.sort(Comparator.comparingInt(measure -> measure.meaning().cost()));
      HeaderMeaning best = rivals.get(0).meaning();
      boolean main =
          (best.signal().equals("cases")
                  && chosen.stream().allMatch(one -> one.meaning().isCount()))
              || (best.cost() == least && !bySignal.containsKey("cases") && chosen.isEmpty());
      if (best.cost() >= HeaderMeaning.STAND_IN && main) {
        notes.warnings.add(
            ReadNotes.quote(rivals.get(0).name())
                + " counts admissions to intensive care; they are read as admissions");
      }
      if (main || best.cost() < 2 * HeaderMeaning.STRANGE) {
        chooseAmong(rivals, main);
      }
      if (main && Heading.of(rivals.get(0).name()).unknown() > 0 && !best.isPlain()) {
        notes.warnings.add(
            ReadNotes.quote(rivals.get(0).name())
                + " is read as "
                + best.signal()
                + ", though not all of its words are known; --column settles it");
      }
    }
    addLocalCases();
  }

  /** Beside a column of counts, one that never exceeds 1 only marks rows, as "NeuerFall" does. */
  private void dropFlags(List<Measure> rivals) {
    if (rivals.size() > 1
        && rivals.stream()
            .anyMatch(
                rival ->
                    rival.meaning().form() == HeaderMeaning.Form.UNSAID
                        && rival.meaning().isPlain()
                        && !isFlag(rival))) {
      rivals.removeIf(rival -> !rival.isDeclared() && isFlag(rival));
    }
  }

  private boolean isFlag(Measure measure) {
    return measure.sources().stream()
        .allMatch(source -> source.field() != null && unnamed.isYesOrNo(source.field()));
  }

  private static boolean isCurrent(Measure measure) {
    return Signal.is(measure.meaning().signal(), Signal.Kind.PREVALENCE)
        && measure.meaning().isPlain()
        && Heading.of(measure.name()).has(Concept.CURRENT);
  }

  /** Keeps the best header of each form, unless another is as good. */
  private void chooseAmong(List<Measure> rivals, boolean main) {
    Map<HeaderMeaning.Form, Measure> byForm = new LinkedHashMap<>();
    int tier = rivals.get(0).meaning().cost() / HeaderMeaning.STRANGE;
    for (Measure rival : rivals) {
      HeaderMeaning meaning = rival.meaning();
      Measure best =
          meaning.cost() / HeaderMeaning.STRANGE > tier
              ? null
              : byForm.putIfAbsent(meaning.form(), rival);
      if (best != null && (best.meaning().cost() == meaning.cost() || !best.meaning().isPlain())) {
        String doubt =
            meaning.signal()
                + " could be in "
                + ReadNotes.list(rivals)
                + "; choose one, as with "
                + ReadNotes.flag(
                    meaning.signal()
                        + (meaning.form() == HeaderMeaning.Form.CUMULATIVE
                            ? Signal.TOTAL_SUFFIX
                            : ""),
                    best)
                + (meaning.form() == HeaderMeaning.Form.UNSAID
                    ? " (" + meaning.signal() + Signal.TOTAL_SUFFIX + " for a running total)"
                    : "");
        if (main || best.isDeclared()) {
          throw new InputException(doubt);
        }
        notes.warnings.add("left out, as " + doubt);
        return;
      }
      if (best != null && !best.isDeclared()) {
        notes.warnings.add(
            meaning.signal()
                + " is read from "
                + ReadNotes.quote(best.name())
                + ", not from "
                + ReadNotes.quote(rival.name())
                + "; --column settles it");
      }
    }
    chosen.addAll(byForm.values());
  }

  /** As in EpiEstim, cases are the local ones and the imported ones together. */
  private void addLocalCases() {
    List<Measure> locals = new ArrayList<>();
    boolean hasCases = settled.contains("cases");
    for (Measure measure : chosen) {
      hasCases |= measure.meaning().signal().equals("cases");
      if (measure.meaning().signal().equals(HeaderMeaning.LOCAL)) {
        locals.add(measure);
      }
    }
    chosen.removeAll(locals);
    for (Measure local : hasCases ? List.<Measure>of() : locals) {
      List<Measure.Source> sources = new ArrayList<>(local.sources());
      String name = local.name();
      HeaderMeaning.Form form = local.meaning().form();
      for (Measure other : chosen) {
        if (other.meaning().signal().equals("imported_cases")
            && (locals.size() == 1 || other.meaning().form() == form)
            && name.equals(local.name())) {
          sources.addAll(other.sources());
          name = local.name() + "+" + other.name();
        }
      }
      chosen.add(
          new Measure(
              name,
              new HeaderMeaning(
                  "cases", form == HeaderMeaning.Form.UNSAID ? HeaderMeaning.Form.DAILY : form, 1),
              false,
              sources));
    }
  }

  /** The cases may be in a column whose header is in a language that the vocabulary lacks. */
  private void warnOfUnreadNumbers() {
    List<Field> unread = new ArrayList<>();
    for (Field field : fields.free(Field.Kind.NUMBER)) {
      if (field.heading.unknown() > 0
          && !field.has(Concept.DERIVED, Concept.OTHER, Concept.CODE)
          && !HeaderMeaning.namesSignal(field.heading)) {
        unread.add(field);
      }
    }
    boolean hasCases = false;
    for (Measure measure : chosen) {
      hasCases |=
          measure.meaning().signal().equals("cases")
              || measure.mapped()
              || !measure.meaning().isCount()
              || !measure.disease().isEmpty();
    }
    if (!hasCases && !unread.isEmpty()) {
      notes.warnings.add(
          "no cases were found, and "
              + ReadNotes.list(unread)
              + " went unread; --column cases=HEADER reads one");
    }
  }
}
