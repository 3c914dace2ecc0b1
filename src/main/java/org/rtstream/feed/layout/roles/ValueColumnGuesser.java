package org.rtstream.feed.layout.roles;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Factor;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.dates.DateParser;
import org.rtstream.feed.layout.dates.Timeline;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Signal;

/** Finds the counts of a table whose headers name no signal, and says what they count. */
public final class ValueColumnGuesser {
  /** The name of a measure that is spread over the columns. */
  public static final String CELLS = "the cells";

  /**
   * Ends a refusal of values that are no counts. It offers no flag, as none is known to be right.
   */
  public static final String OTHER_SIGNALS =
      "the signals that are no counts are ed_visits_percent, ili_percent, ili_rate and wastewater,"
          + " and positivity is read from positives and tests (see docs/feeds.md)";

  private static final int SURELY_PLACES = 3;

  private final Fields fields;
  private final Timeline timeline;
  private final String fileName;
  private final String titles;

  ValueColumnGuesser(Fields fields, Timeline timeline, String fileName, String titles) {
    this.fields = fields;
    this.timeline = timeline;
    this.fileName = fileName;
    this.titles = titles;
  }

  /** The cells of a layout that keeps every signal in one place; empty for other layouts. */
  List<Measure.Source> block() {
    List<Measure.Source> sources = new ArrayList<>();
    timeline.across.forEach(
        (field, day) -> sources.add(Measure.Source.of(field).timed(day, DateParser.NO_DAY)));
    if (!sources.isEmpty()) {
      return sources;
    }
    sources.addAll(WideColumns.lags(fields, timeline.span));
    List<Field> values = values();
    if (values.isEmpty() && !Signal.isCount(stated())) {
      // The user has said that the values are no counts, so a header such as "rate" is no
      // objection.
      values =
          fields.free().stream()
              .filter(field -> field.kind == Field.Kind.NUMBER || field.kind == Field.Kind.PERCENT)
              .toList();
    }
    if (sources.isEmpty() && values.size() == 1) {
      sources.add(Measure.Source.of(values.get(0)));
    }
    return sources;
  }

  List<Measure> measures() {
    List<Measure.Source> block = block();
    Field only = block.size() == 1 ? block.get(0).field() : null;
    if (!block.isEmpty()) {
      return List.of(measure(only == null ? CELLS : only.header, block));
    }
    List<Field> pathogens =
        fields.free(Field.Kind.NUMBER).stream()
            .filter(
                field -> field.heading.pathogen() != null && WideColumns.couldBePlace(field.header))
            .toList();
    if (pathogens.size() > 1 && 2 * pathogens.size() > fields.free(Field.Kind.NUMBER).size()) {
      return List.of(
          measure(
              CELLS,
              pathogens.stream()
                  .map(field -> Measure.Source.of(field).qualified(field.header))
                  .toList()));
    }
    List<Field> values = values();
    if (values.size() == 2
        && (HeaderMeaning.formOf(values.get(0).heading) == HeaderMeaning.Form.NEW)
            != (HeaderMeaning.formOf(values.get(1).heading) == HeaderMeaning.Form.NEW)) {
      Field daily =
          values.get(HeaderMeaning.formOf(values.get(0).heading) == HeaderMeaning.Form.NEW ? 0 : 1);
      return List.of(measure(daily.header, List.of(Measure.Source.of(daily))));
    }
    List<Field> numeric = fields.free(Field.Kind.NUMBER);
    List<Field> strange = new ArrayList<>();
    for (Field field : numeric) {
      if (WideColumns.couldBePlace(field.header)
          && (field.heading.unknown() > 0
              || !field.has(
                  Concept.CODE, Concept.REGION, Concept.PERSON, Concept.SPLIT, Concept.AGE)
              || numeric.size() > 20)) {
        strange.add(field);
      }
    }
    if (values.isEmpty()
        && strange.size() == 1
        && !strange.get(0).has(Concept.DAY, Concept.WEEK, Concept.YEAR)
        && !isLineList(List.of())) {
      return List.of(measure(strange.get(0).header, List.of(Measure.Source.of(strange.get(0)))));
    }
    boolean vouched = !stated().isEmpty() || hint() != null;
    boolean proper =
        strange.stream().noneMatch(field -> Character.isLowerCase(field.header.charAt(0)));
    if (strange.size() > 1
        && 10 * strange.size() >= 7 * numeric.size()
        && (vouched || strange.size() >= (proper ? 1 : 3) * SURELY_PLACES)
        && (proper || !stated().isEmpty() || !hasRegionsInRows())
        && (!stated().isEmpty() || strange.stream().noneMatch(ValueColumnGuesser::isNoPlace))
        && !isLineList(List.of())) {
      List<Measure.Source> sources =
          strange.stream().map(field -> Measure.Source.of(field).qualified(field.header)).toList();
      return List.of(measure(CELLS, WideColumns.withoutFalseRegions(sources)));
    }
    if (isLineList(List.of())) {
      return List.of(rows());
    }
    throw refusal(numeric, strange);
  }

  private InputException refusal(List<Field> numeric, List<Field> strange) {
    if (!numeric.isEmpty()
        && numeric.stream()
            .allMatch(field -> field.has(Concept.DERIVED) && !field.mentions("seven days"))) {
      return new InputException(
          "no header is known as one of counts; there are only rates, means or bounds, in "
              + ReadNotes.list(numeric)
              + ", and no counts. Of other values, "
              + OTHER_SIGNALS);
    }
    return new InputException(
        numeric.isEmpty()
            ? "no column of counts was found among "
                + ReadNotes.list(fields.all)
                + "; if each row is one case, add --column cases=rows"
            : "no header is known as one of counts; the numbers are in "
                + ReadNotes.list(numeric)
                + ". Name the counts with --column "
                + likelySignal(numeric)
                + "=HEADER"
                + (strange.size() > 1 && strange.size() == numeric.size()
                    ? ", or add --signal cases if each column is a region"
                    : ""));
  }

  /** A pathogen or a word for a count among the headers shows them to be measures. */
  private static boolean isNoPlace(Field field) {
    return field.header.contains("_")
        ? field.has(Concept.COUNT) || field.heading.pathogen() != null
        : field.heading.pathogen() != null
            && field.header.equals(field.header.toUpperCase(Locale.ROOT));
  }

  /** Where the rows have regions, strange headers are more likely measures than further regions. */
  private boolean hasRegionsInRows() {
    return fields.free(Field.Kind.TEXT).stream()
        .anyMatch(
            field ->
                field.has(Concept.COUNTRY, Concept.REGION, Concept.DISTRICT)
                    && field.labels(fields.table.rows()).size() > 1);
  }

  private static String likelySignal(List<Field> numeric) {
    Set<String> signals = new HashSet<>();
    for (Field field : numeric) {
      HeaderMeaning meaning = HeaderMeaning.of(field.heading);
      if (meaning != null) {
        signals.add(meaning.signal());
      }
    }
    return signals.size() == 1 && Signal.of(signals.iterator().next()) != null
        ? signals.iterator().next()
        : Signal.CASES.label();
  }

  Measure rows() {
    refuseNonCases();
    fields.notes.consulted.add("signal");
    HeaderMeaning meaning =
        stated().isEmpty()
            ? new HeaderMeaning("cases", HeaderMeaning.Form.FIXED, 1)
            : HeaderMeaning.ofOption(stated(), fields.options);
    return new Measure(
        "rows",
        new HeaderMeaning(meaning.signal(), HeaderMeaning.Form.FIXED, 1),
        false,
        List.of(Measure.Source.of(null)));
  }

  /** A list of tests or of suspects must not be counted as one of cases. */
  private void refuseNonCases() {
    for (Field field : fields.free(Field.Kind.TEXT)) {
      if (!field.has(Concept.VERDICT, Concept.SIGNAL)) {
        continue;
      }
      List<String> labels =
          Arrays.stream(Factor.of(List.of(field), fields.table.rows()).firstRows())
              .mapToObj(field.column::text)
              .toList();
      String denial = labels.stream().filter(Vocabulary::isNonCase).findFirst().orElse(null);
      if (denial != null) {
        throw new InputException(
            "each row seems to be a person, but some are "
                + ReadNotes.quote(denial)
                + " under "
                + ReadNotes.quote(field.header)
                + "; to count some of "
                + ReadNotes.list(labels)
                + " add "
                + ReadNotes.flag("signal", field)
                + " --column cases=LABEL+LABEL, or to count all, --column cases=rows");
      }
    }
  }

  /**
   * Whether each row is one person: dates repeat, and no number could be a count.
   *
   * @param named the columns whose headers are signals; in a line list they are yes or no
   */
  boolean isLineList(List<Field> named) {
    if (!timeline.across.isEmpty()) {
      return false;
    }
    boolean personal = false;
    boolean numbered = false;
    List<Field> keys = new ArrayList<>();
    for (Field field : fields.all) {
      if (field.heading.isOnly(Concept.CODE, Concept.PERSON, Concept.CASES, Concept.COUNT)
          && field.has(Concept.CODE, Concept.PERSON)
          && Factor.of(List.of(field), fields.table.rows()).size() > 0.95 * fields.table.rows()) {
        numbered = true;
        personal |= field.has(Concept.PERSON, Concept.CASES) && field.has(Concept.CODE);
      } else if (field.kind != Field.Kind.NUMBER
          && field.has(Concept.COUNTRY, Concept.REGION, Concept.DISTRICT)) {
        keys.add(field);
      }
    }
    if (!named.isEmpty() && !numbered) {
      return false;
    }
    for (Field field : fields.free(Field.Kind.NUMBER)) {
      boolean attribute =
          field.has(
              Concept.CODE,
              Concept.PERSON,
              Concept.AGE,
              Concept.SPLIT,
              Concept.DATE,
              Concept.YEAR,
              Concept.MONTH,
              Concept.WEEK,
              Concept.DAY,
              Concept.DELAY);
      if (!personal
          && !(named.contains(field)
              ? isYesOrNo(field) && !field.has(Concept.CASES)
              : attribute || (numbered && field.has(Concept.OTHER)) || isYesOrNo(field))) {
        return false;
      }
    }
    return personal || Factor.repeats(timeline.days, numbered ? List.of() : keys) > 0;
  }

  boolean isYesOrNo(Field field) {
    for (int row = 0; row < fields.table.rows(); row++) {
      if (NumberText.parse(field.column.text(row), '.') > 1) {
        return false;
      }
    }
    return true;
  }

  /**
   * The columns with headers such as {@code value}, {@code count} or, failing those, {@code total}.
   */
  private List<Field> values() {
    List<Field> plain = new ArrayList<>();
    List<Field> totals = new ArrayList<>();
    List<Field> numeric = fields.free(Field.Kind.NUMBER);
    if (!Signal.isCount(stated())) {
      numeric.addAll(fields.free(Field.Kind.PERCENT));
    }
    for (Field field : numeric) {
      if (field.heading.isOnly(
              Concept.COUNT,
              Concept.NEW,
              Concept.WEEKLY,
              Concept.CUMULATIVE,
              Concept.TOTAL,
              Concept.SIGNAL,
              Concept.REPORT)
          && !field.heading.isOnly(Concept.SIGNAL, Concept.REPORT)) {
        (field.has(Concept.TOTAL, Concept.CUMULATIVE) ? totals : plain).add(field);
      }
    }
    // Beside a column for each region, "Total" is one more region.
    return plain.isEmpty()
            && numeric.stream().filter(field -> field.heading.unknown() > 0).count() < 2
        ? totals
        : plain;
  }

  private Measure measure(String name, List<Measure.Source> sources) {
    if (!stated().isEmpty()) {
      return new Measure(name, HeaderMeaning.ofOption(stated(), fields.options), false, sources);
    }
    Signal indicator = IndicatorChooser.signalOf(fields.table.sheet() + " " + fileName);
    if (indicator != null
        && hint() == null
        && !name.equals(CELLS)
        && Heading.of(name).has(Concept.COUNT)
        && !isWhole(sources)) {
      fields.notes.warnings.add(
          "no header says what the values are, so they are taken as "
              + indicator.label()
              + ", by the name; --signal NAME settles it");
      return new Measure(
          name, HeaderMeaning.ofOption(indicator.label(), fields.options), false, sources);
    }
    if (Heading.of(fields.table.sheet()).has(Concept.DERIVED)) {
      throw new InputException(
          "the sheet's name speaks of rates or sums over days; if it holds plain counts, add"
              + " --signal cases");
    }
    HeaderMeaning hint = hint();
    HeaderMeaning.Form form = HeaderMeaning.formOf(Heading.of(name));
    if (form == HeaderMeaning.Form.UNSAID
        && Heading.of(fileName + " " + titles).has(Concept.CUMULATIVE)) {
      form = HeaderMeaning.Form.TOTAL;
    }

    String signal = hint == null ? "cases" : hint.signal();
    fields.notes.warnings.add(
        "no header says what is counted, so it is taken as "
            + signal
            + (hint == null ? "" : ", by the name or title")
            + "; --signal NAME settles it");
    return new Measure(
        name,
        new HeaderMeaning(
            signal, Signal.is(signal, Signal.Kind.PREVALENCE) ? HeaderMeaning.Form.FIXED : form, 1),
        false,
        sources);
  }

  private static boolean isWhole(List<Measure.Source> sources) {
    return sources.stream()
        .map(Measure.Source::field)
        .filter(Objects::nonNull)
        .flatMap(field -> field.column.texts().stream())
        .mapToDouble(text -> NumberText.parse(text, text.contains(".") ? '.' : ','))
        .noneMatch(value -> value % 1 > 0);
  }

  /** What the user has said is counted; empty if nothing. */
  String stated() {
    for (Map.Entry<String, String> column : fields.options.columns().entrySet()) {
      if (column.getValue().equals("*")) {
        return column.getKey();
      }
    }
    return fields.options.text("signal").toLowerCase(Locale.ROOT);
  }

  /** The one signal that the sheet's name, the titles or the file's name speak of. */
  private @Nullable HeaderMeaning hint() {
    for (String text : List.of(fields.table.sheet(), titles, fileName)) {
      Heading heading = Heading.of(text);
      HeaderMeaning meaning = HeaderMeaning.of(heading);
      if (meaning != null
          && Signal.fieldNames().contains(meaning.signal())
          && !(heading.has(Concept.CASES) && heading.has(Concept.DEATHS))) {
        return meaning;
      }
    }
    return null;
  }
}
