package org.rtstream.feed.layout.series;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.rtstream.feed.Limits;
import org.rtstream.feed.ReadReport;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.dates.Timeline;
import org.rtstream.feed.layout.roles.KeyColumns;
import org.rtstream.feed.layout.roles.Measure;
import org.rtstream.feed.layout.roles.MeasureChooser;
import org.rtstream.feed.layout.roles.NumberColumn;
import org.rtstream.feed.layout.roles.ValueColumnGuesser;
import org.rtstream.feed.table.Table;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Companion;
import org.rtstream.signal.Signal;

/** The curves of every signal in a table, once each measure has been held against its values. */
public final class SignalCurves {
  private static final int FEW_CONFLICTS = 10;

  public final Map<String, List<Curve>> bySignal = new LinkedHashMap<>();

  /** The measures that were chosen, and then left out. */
  public final List<String> unread = new ArrayList<>();

  /** The signals that no flag or word showed to be new counts or running totals. */
  public final Set<String> guessedForms = new HashSet<>();

  private final Fields fields;
  private final Table table;
  private final ReadNotes notes;
  private final CurveNotes told;
  private final Timeline timeline;
  private final KeyColumns keys;
  private final RowGroups rows;
  private final List<RowGroups.Group> groups;
  private final Map<Measure, CurveBuilder> built = new LinkedHashMap<>();

  public SignalCurves(
      Fields fields,
      Timeline timeline,
      MeasureChooser measures,
      KeyColumns keys,
      RowGroups rows,
      String fileName) {
    this.fields = fields;
    this.table = fields.table;
    this.notes = fields.notes;
    this.told = new CurveNotes(notes);
    this.timeline = timeline;
    this.keys = keys;
    this.rows = rows;
    this.groups = rows.groups(true);
    SampleCurves samples =
        measures.samples == null
            ? null
            : new SampleCurves(fields, timeline, measures.samples, rows);
    List<Measure> chosen = new ArrayList<>(measures.chosen);
    chosen.removeIf(measure -> measure.is(Signal.WASTEWATER));
    chosen.sort(Comparator.comparing(measure -> measure.meaning().form()));
    refuseImpossibleCases(chosen);
    List<CurveBuilder> builders = build(chosen);
    Map<String, List<Measure>> countsByDisease = new LinkedHashMap<>();
    for (int i = 0; i < chosen.size(); i++) {
      built.put(chosen.get(i), builders.get(i));
      if (chosen.get(i).meaning().isCount()) {
        countsByDisease
            .computeIfAbsent(chosen.get(i).disease(), d -> new ArrayList<>())
            .add(chosen.get(i));
      }
    }
    countsByDisease.values().forEach(counts -> addCounts(counts, measures.guessed));
    addShares(fileName);
    if (samples != null) {
      for (Measure measure : measures.chosen) {
        if (measure.is(Signal.WASTEWATER)) {
          samples.add(measure, groups);
          told.describe(measure, measure.meaning().signal());
        }
      }
      bySignal.putAll(samples.curves());
    }
    MislabelledActiveCheck.warnIfNamedHospitalized(bySignal, notes);
  }

  /**
   * Whether the regions are several, and none is the whole: by its name, or as the sum of the rest.
   */
  public boolean hasRegionsWithoutTotal() {
    List<Curve> curves =
        bySignal.entrySet().stream()
            .filter(entry -> Signal.isCount(entry.getKey()))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(List.of());
    Map<String, Double> sums = new HashMap<>();
    curves.forEach(
        curve ->
            sums.merge(
                curve.region(),
                Arrays.stream(curve.values()).filter(value -> value > 0).sum(),
                Double::sum));
    double all = sums.values().stream().mapToDouble(sum -> sum).sum();
    double largest = sums.values().stream().mapToDouble(sum -> sum).max().orElse(0);
    // Among many, one with a quarter of the sum is most likely a nation beside states and their
    // groups.
    boolean whole =
        sums.size() > 10
            ? 4 * largest > all
            : sums.size() > 2
                && Math.abs(2 * largest - all) < (sums.size() > 3 ? 0.1 : 0.001) * all;
    return sums.size() > 1
        && !whole
        && sums.keySet().stream().noneMatch(Vocabulary::isTotal)
        && bySignal.keySet().stream().allMatch(Signal::isCount);
  }

  /** Under our own two names, positives that outnumber the tests are wrong even as cases. */
  private void refuseImpossibleCases(List<Measure> chosen) {
    List<Field> tests =
        fields.all.stream()
            .filter(
                field -> field.kind == Field.Kind.NUMBER && (!field.used || fields.areMessages()))
            .filter(field -> field.header.equals(Companion.TESTS.label()))
            .toList();
    for (Measure measure : tests.isEmpty() ? List.<Measure>of() : chosen) {
      NumberColumn positives = rows.numbers.get(measure.sources().get(0).field());
      if (positives != null
          && measure.name().equals(Signal.POSITIVES.label())
          && !measure.mapped()) {
        NumberColumn tested = NumberColumn.of(tests.get(0), Signal.CASES.label(), fields);
        for (int row = 0; row < rows.days.length; row++) {
          boolean both =
              positives.cell(row) == NumberColumn.Cell.VALUE
                  && tested.cell(row) == NumberColumn.Cell.VALUE
                  && tested.value(row) > 0;
          String fault =
              both ? Limits.positivityFault(positives.value(row), tested.value(row)) : null;
          if (fault != null) {
            rows.reject(row, fault);
          }
        }
      }
    }
  }

  private void addCounts(List<Measure> chosen, boolean guessed) {
    List<List<Curve>> curves = new ArrayList<>();
    List<CurveShape> shapes = new ArrayList<>();
    for (Measure measure : chosen) {
      List<Curve> own = weeksOfMovingSum(measure, complete(measure, builder(measure).curves));
      CurveShape shape = new CurveShape(own);
      curves.add(own);
      shapes.add(shape);
      if (guessed && shape.looksLikeRates()) {
        throw new InputException(
            "no header is known as one of counts, and the values of "
                + ReadNotes.quote(measure.name())
                + " look like rates; "
                + (shape.largest() <= 100
                    ? "if they are a disease's share of visits, add --signal ed_visits_percent."
                        + " Otherwise "
                    : "")
                + ValueColumnGuesser.OTHER_SIGNALS);
      }
    }
    CumulativeDetector forms = new CumulativeDetector(chosen, shapes, notes);
    List<String> signals = new ArrayList<>();
    for (int i = 0; i < chosen.size(); i++) {
      signals.add(curves.get(i).isEmpty() ? "" : forms.signal(i));
    }
    checkAgainstTotals(chosen, curves, signals);
    for (int i = 0; i < chosen.size(); i++) {
      Measure measure = chosen.get(i);
      String signal = signals.get(i);
      if (!signal.isEmpty() && signals.indexOf(signal) == i) {
        add(measure, signal, curves.get(i));
        boolean stated =
            measure.mapped()
                || (notes.consulted.contains("signal") && !fields.options.text("signal").isEmpty());
        if (!stated && measure.meaning().form().compareTo(HeaderMeaning.Form.CUMULATIVE) > 0) {
          guessedForms.add(signal);
        }
      } else if (!curves.get(i).isEmpty()) {
        unread.add(measure.name());
      }
      told.warnOfGaps(measure, builder(measure), signal);
    }
  }

  /** Of a sum over seven days that is given daily, the Saturdays make weeks that do not overlap. */
  private List<Curve> weeksOfMovingSum(Measure measure, List<Curve> curves) {
    String name = measure.name();
    if (!measure.mapped()
        || measure.meaning().form() != HeaderMeaning.Form.DAILY
        || !Vocabulary.mentions(name, "seven days")
        || Vocabulary.mentions(name, "mean")
        || !new CurveShape(curves).isDaily()) {
      return curves;
    }
    notes.warnings.add(
        ReadNotes.quote(name)
            + " is a sum over 7 days, so only its Saturdays are read, as weekly counts; if each"
            + " value is one day's, add "
            + ReadNotes.flag(measure.meaning().signal() + "_new", name)
            + " instead");
    return curves.stream()
        .map(
            curve ->
                curve.map(
                    i ->
                        LocalDate.ofEpochDay(curve.days()[i]).getDayOfWeek() == DayOfWeek.SATURDAY
                            ? curve.values()[i]
                            : null,
                    7))
        .filter(curve -> curve.size() > 0)
        .toList();
  }

  private void addShares(String fileName) {
    List<Curve> tests = new ArrayList<>();
    built.forEach(
        (measure, builder) -> {
          if (measure.meaning().signal().equals(Companion.TESTS.label())) {
            tests.addAll(AgeBands.untangle(asNew(measure), notes));
            told.describe(measure, Companion.TESTS.label());
          }
        });
    built.forEach(
        (measure, builder) -> {
          String signal = measure.meaning().signal();
          if (measure.is(Signal.POSITIVES)) {
            List<Curve> positives = AgeBands.untangle(asNew(measure), notes);
            List<Curve> own = ShareCurves.testsOf(positives, tests);
            if (own.size() < positives.size()
                && !(tests.isEmpty() && fields.options.isOneOfSeveral())) {
              notes.warnings.add(
                  (positives.size() - own.size())
                      + " of "
                      + positives.size()
                      + " series of "
                      + ReadNotes.quote(measure.name())
                      + " have no tests, and so give no estimate; "
                      + ReadNotes.flag(Signal.CASES.label(), measure)
                      + " reads them as counts");
            }
            ShareCurves.Possible possible = ShareCurves.possible(positives, own, builder::reject);
            add(measure, signal, possible.positives());
            bySignal
                .computeIfAbsent(Companion.TESTS.label(), s -> new ArrayList<>())
                .addAll(possible.tests());
          } else if (!measure.meaning().isCount() && Companion.of(signal) == null) {
            add(measure, signal, ShareCurves.inUnit(measure, builder.curves, fileName, notes));
          }
          if (!measure.meaning().isCount()) {
            told.warnOfGaps(measure, builder, signal);
          }
        });
    if (!tests.isEmpty()) {
      bySignal.putIfAbsent(Companion.TESTS.label(), tests);
    }
  }

  private void add(Measure measure, String signal, List<Curve> curves) {
    bySignal.computeIfAbsent(signal, s -> new ArrayList<>()).addAll(curves);
    told.describe(measure, signal);
  }

  private List<Curve> asNew(Measure measure) {
    List<Curve> curves = builder(measure).curves;
    return fields.areMessages() ? curves : ShareCurves.asNew(measure, curves, notes);
  }

  private CurveBuilder builder(Measure measure) {
    return Objects.requireNonNull(built.get(measure));
  }

  /** Drops a column that was only guessed to hold new counts, if the total belies it. */
  private void checkAgainstTotals(
      List<Measure> chosen, List<List<Curve>> curves, List<String> signals) {
    for (int i = 0; i < chosen.size(); i++) {
      int total = signals.indexOf(signals.get(i) + Signal.TOTAL_SUFFIX);
      if (total < 0 || !CumulativeCrossCheck.disagree(curves.get(i), curves.get(total))) {
        continue;
      }
      Measure measure = chosen.get(i);
      boolean guessed = measure.meaning().form() == HeaderMeaning.Form.UNSAID && !measure.mapped();
      notes.warnings.add(
          ReadNotes.quote(measure.name())
              + " is far from the rises of "
              + ReadNotes.quote(chosen.get(total).name())
              + (guessed
                  ? ", and is left out; " + ReadNotes.flag(signals.get(i), measure) + " reads it"
                  : ", but is preferred; "
                      + ReadNotes.flag(signals.get(total), chosen.get(total))
                      + " reads the total alone"));
      signals.set(i, guessed ? "" : signals.get(i));
    }
  }

  private List<CurveBuilder> build(List<Measure> measures) {
    if (keys.isLineList && !keys.regions.isEmpty()) {
      for (RowGroups.Group whole : rows.groups(false)) {
        groups.add(
            new RowGroups.Group(Limits.DEFAULT_REGION, whole.disease(), whole.age(), whole.rows()));
      }
      notes.how.add("every row counts for the region \"" + Limits.DEFAULT_REGION + "\" too");
    }
    long rejectedBefore = notes.rejections();
    List<CurveBuilder> built = new ArrayList<>();
    for (Measure measure : measures) {
      built.add(new CurveBuilder(measure, rows, timeline, groups, table));
    }
    long conflicts = notes.rejections() - rejectedBefore;
    if (conflicts > Math.max(FEW_CONFLICTS, table.rows() / 5)) {
      ReadReport.Rejection first =
          notes.rejected().stream()
              .filter(row -> row.reason().contains(" repeats "))
              .findFirst()
              .orElse(notes.rejected().get(0));
      throw new InputException(
          conflicts
              + " rows are repeated with other values (line "
              + first.line()
              + ": "
              + first.reason()
              + ")"
              + (fields.free().isEmpty()
                  ? ", and no column tells them apart"
                  : "; if one of "
                      + ReadNotes.list(fields.free())
                      + " tells them apart, add --column region=HEADER, or --column split=HEADER to"
                      + " sum over it"));
    }
    // A row that lost to a repeat is left out of every signal, those built earlier included.
    for (int i = 0; conflicts > 0 && i < built.size(); i++) {
      built.set(i, new CurveBuilder(measures.get(i), rows, timeline, groups, table));
    }
    return built;
  }

  private List<Curve> complete(Measure measure, List<Curve> given) {
    List<Curve> curves = new ArrayList<>(given);
    boolean triangle = !curves.isEmpty() && curves.get(0).reported().length > 0;
    if (triangle && (measure.countsRows() || ReportingTriangles.areIncrements(curves))) {
      if (keys.reported != null
          && (keys.reported.isNamed("reported_on")
              || (keys.reported.isNamed("as_of") && !fields.find("observation").isEmpty()))
          && !measure.countsRows()) {
        notes.warnings.add(
            "later reports of "
                + ReadNotes.quote(measure.name())
                + " are often far below earlier ones; under reported_on each must be the whole"
                + " count so far");
      } else {
        notes.how.add("a reporting triangle of additions, summed up to each day of report");
        curves.replaceAll(ReportingTriangles::cumulate);
        curves.removeIf(curve -> curve.size() == 0);
      }
    }
    if (measure.countsRows()) {
      int first = Arrays.stream(timeline.days).min().orElse(0);
      int last = Arrays.stream(timeline.days).max().orElse(0);
      table.budget().spend(16L * curves.size() * (last - first));
      curves.replaceAll(
          curve -> ReportingTriangles.withZeros(curve, first, last, Math.max(1, timeline.span)));
    }
    return AgeBands.untangle(curves, notes);
  }
}
