package org.rtstream.feed.layout;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.Limits;
import org.rtstream.feed.Observation;
import org.rtstream.feed.ReadReport;
import org.rtstream.feed.SeriesKey;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.dates.DateParser;
import org.rtstream.feed.layout.dates.Timeline;
import org.rtstream.feed.layout.roles.KeyColumns;
import org.rtstream.feed.layout.roles.Measure;
import org.rtstream.feed.layout.roles.MeasureChooser;
import org.rtstream.feed.layout.roles.ValueColumnGuesser;
import org.rtstream.feed.layout.series.AgeBands;
import org.rtstream.feed.layout.series.CumulativeCrossCheck;
import org.rtstream.feed.layout.series.CumulativeDetector;
import org.rtstream.feed.layout.series.Curve;
import org.rtstream.feed.layout.series.CurveBuilder;
import org.rtstream.feed.layout.series.CurveShape;
import org.rtstream.feed.layout.series.MislabelledActiveCheck;
import org.rtstream.feed.layout.series.ReportingTriangles;
import org.rtstream.feed.layout.series.RowGroups;
import org.rtstream.feed.layout.series.SeriesSelection;
import org.rtstream.feed.table.Table;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Signal;

/**
 * One table, understood. The steps run in this order, each taking the columns that it recognises:
 * {@link HeaderRows}, {@link Timeline}, {@link MeasureChooser}, {@link KeyColumns}; then {@link
 * RowGroups} checks, {@link CurveBuilder} sums and {@link CumulativeDetector} tells new counts from
 * running totals.
 */
public final class TableInterpreter {
  private static final int FEW_CONFLICTS = 10;

  private final Table table;
  private final FeedOptions options;
  private final ReadNotes notes = new ReadNotes();
  private final Map<String, List<Curve>> bySignal = new LinkedHashMap<>();
  private final List<String> unread = new ArrayList<>();
  private @Nullable SeriesSelection selection;
  private int span;
  private long accepted;
  private boolean named;

  /**
   * Works out a table, and uses it up.
   *
   * @param fileName may hint at what is counted, where no header says
   * @throws InputException if the table as a whole cannot be understood
   */
  public TableInterpreter(Table table, String fileName, FeedOptions options) {
    this.table = table;
    this.options = options;
    notes.how.add(table.form());
    notes.warnings.addAll(table.warnings());
    for (ReadReport.Rejection line : table.broken()) {
      notes.reject(line.line(), line.reason());
    }
    HeaderRows header = new HeaderRows(table, notes);
    if (table.rows() == 0 && notes.rejections() == 0) {
      throw new InputException(
          table.width() == 0 ? "it has no rows" : "it has a header but no rows");
    }
    if (table.rows() > 0) {
      read(
          new Fields(table, header.headers, options, notes),
          fileName,
          String.join(" ", header.titles));
    }
  }

  /** Whether the table's own headers say what it counts. */
  public boolean namesItsSignals() {
    return named;
  }

  public boolean hasCounts() {
    return !bySignal.isEmpty();
  }

  public String sheet() {
    return table.sheet();
  }

  public void warn(String warning) {
    notes.warnings.add(warning);
  }

  /** Passes on the selected observations, one series after another. */
  public ReadReport emit(Consumer<Observation> sink) {
    long observations = 0;
    for (Map.Entry<String, List<Curve>> signal : bySignal.entrySet()) {
      for (Curve curve : signal.getValue()) {
        SeriesKey series = Objects.requireNonNull(selection).seriesOf(curve);
        observations += series == null ? 0 : emit(series, signal.getKey(), curve, sink);
      }
    }
    List<String> how = new ArrayList<>(new LinkedHashSet<>(notes.how));
    if (!unread.isEmpty()) {
      how.add(ReadReport.UNREAD + ReadNotes.list(unread));
    }
    return new ReadReport(
        how,
        List.copyOf(notes.warnings),
        accepted,
        observations,
        notes.rejections(),
        notes.rejected());
  }

  private int emit(SeriesKey series, String signal, Curve curve, Consumer<Observation> sink) {
    LocalDate from = options.date("from");
    LocalDate to = options.date("to");
    LocalDate stamp = options.date("reported-on");
    long first = from == null ? Long.MIN_VALUE : from.toEpochDay();
    long last = to == null ? Long.MAX_VALUE : to.toEpochDay();
    // A level or a running total holds on a day; it does not cover a week.
    int covered =
        Signal.is(signal, Signal.Kind.PREVALENCE) || signal.endsWith(Signal.TOTAL_SUFFIX)
            ? 0
            : span;
    int emitted = 0;
    for (int i = 0; i < curve.size(); i++) {
      if (curve.days()[i] >= first && curve.days()[i] <= last) {
        int days = curve.spans().length > 0 && curve.spans()[i] > 0 ? curve.spans()[i] : covered;
        LocalDate reported =
            curve.reportedOn(i) == DateParser.NO_DAY
                ? stamp
                : LocalDate.ofEpochDay(curve.reportedOn(i));
        sink.accept(
            new Observation(
                series,
                curve.age(),
                LocalDate.ofEpochDay(curve.days()[i]),
                signal,
                curve.values()[i],
                days,
                reported));
        emitted++;
      }
    }
    return emitted;
  }

  private void read(Fields fields, String fileName, String titles) {
    Timeline timeline = new Timeline(fields, Heading.of(fileName + " " + titles));
    if (table.rows() == 0) {
      return;
    }
    span = timeline.span;
    MeasureChooser measures = new MeasureChooser(fields, timeline, fileName, titles);
    named = measures.named;
    KeyColumns keys = new KeyColumns(fields, timeline, measures);
    RowGroups rows = new RowGroups(fields, timeline, measures, keys);
    rejectDaysAfterStamp(rows, timeline);
    List<Measure> chosen = new ArrayList<>(measures.chosen);
    chosen.sort(Comparator.comparing(measure -> measure.meaning().form()));
    List<CurveBuilder> built = build(chosen, rows, timeline, keys, fields);
    List<List<Curve>> curves = new ArrayList<>();
    List<CurveShape> shapes = new ArrayList<>();
    for (int i = 0; i < chosen.size(); i++) {
      curves.add(complete(chosen.get(i), built.get(i).curves, keys, timeline));
      shapes.add(new CurveShape(curves.get(i)));
      if (measures.guessed && shapes.get(i).looksLikeRates()) {
        throw new InputException(
            "no header is known as one of counts, and the values of "
                + ReadNotes.quote(chosen.get(i).name())
                + " look like rates; to read them all the same, add --signal cases");
      }
    }
    CumulativeDetector forms = new CumulativeDetector(chosen, shapes, notes);
    List<String> signals = new ArrayList<>();
    for (int i = 0; i < chosen.size(); i++) {
      signals.add(curves.get(i).isEmpty() ? "" : forms.signal(i));
    }
    checkAgainstTotals(chosen, curves, signals);
    List<Curve> all = new ArrayList<>();
    for (int i = 0; i < chosen.size(); i++) {
      String signal = signals.get(i);
      if (!signal.isEmpty() && bySignal.putIfAbsent(signal, curves.get(i)) == null) {
        all.addAll(curves.get(i));
        describe(chosen.get(i), signal);
      } else if (!curves.get(i).isEmpty()) {
        unread.add(chosen.get(i).name());
      }
      warnOfGaps(chosen.get(i), built.get(i), signal);
    }
    selection = new SeriesSelection(all, options, notes);
    MislabelledActiveCheck.warnIfNamedHospitalized(bySignal, notes);
    for (Field field : fields.free()) {
      if (field.kind != Field.Kind.EMPTY) {
        unread.add(field.header);
      }
    }
    for (boolean bad : rows.bad) {
      accepted += bad ? 0 : 1;
    }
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

  private void rejectDaysAfterStamp(RowGroups rows, Timeline timeline) {
    LocalDate stamp = options.date("reported-on");
    if (stamp == null) {
      return;
    }
    String fault = Limits.dateFault(stamp, options.today());
    if (fault != null) {
      throw new InputException("reported-on " + stamp + " " + fault);
    }
    LocalDate to = options.date("to");
    for (int row = 0;
        timeline.rowsAreDated && rows.reported.length == 0 && row < rows.days.length;
        row++) {
      if (rows.days[row] > stamp.toEpochDay() + Math.max(1, span)
          && (to == null || rows.days[row] <= to.toEpochDay())) {
        rows.reject(
            row,
            LocalDate.ofEpochDay(rows.days[row]) + " is after the day of publication, " + stamp);
      }
    }
  }

  private List<CurveBuilder> build(
      List<Measure> measures, RowGroups rows, Timeline timeline, KeyColumns keys, Fields fields) {
    List<RowGroups.Group> groups = rows.groups(true);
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

  private List<Curve> complete(
      Measure measure, List<Curve> given, KeyColumns keys, Timeline timeline) {
    List<Curve> curves = new ArrayList<>(given);
    boolean triangle = !curves.isEmpty() && curves.get(0).reported().length > 0;
    if (triangle && (measure.countsRows() || ReportingTriangles.areIncrements(curves))) {
      if (keys.reported != null && keys.reported.isNamed("reported_on") && !measure.countsRows()) {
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
          curve -> ReportingTriangles.withZeros(curve, first, last, Math.max(1, span)));
    }
    return AgeBands.untangle(curves, notes);
  }

  private void describe(Measure measure, String signal) {
    Measure.Source first = measure.sources().get(0);
    if (measure.countsRows()) {
      notes.how.add("a line list: each row adds one to " + signal);
    } else if (!first.region().isEmpty() || !first.age().isEmpty()) {
      notes.how.add(
          signal
              + " from "
              + measure.sources().size()
              + " columns, one for each "
              + (first.region().isEmpty()
                  ? "age"
                  : first.age().isEmpty() ? "region" : "region and age")
              + ", such as "
              + ReadNotes.quote(String.valueOf(first.field())));
    } else if (measure.name().equalsIgnoreCase(signal)
        || measure.name().equals(ValueColumnGuesser.CELLS)) {
      notes.how.add(signal);
    } else {
      notes.how.add(signal + " from " + ReadNotes.quote(measure.name()));
    }
  }

  private void warnOfGaps(Measure measure, CurveBuilder built, String signal) {
    String of =
        " of "
            + (measure.name().equals(ValueColumnGuesser.CELLS)
                ? signal
                : ReadNotes.quote(measure.name()));
    if (built.censored > 0) {
      notes.warnings.add(
          ReadNotes.count(built.censored, "value")
              + of
              + " withheld as small (such as <5), and not taken as zero");
    }
    if (built.censored > 0
        && built.curves.stream().anyMatch(curve -> !curve.age().equals(Observation.ALL_AGES))) {
      notes.warnings.add("a sum over the ages" + of + " lacks the groups that were withheld");
    }
    if (built.shortSums > 0) {
      notes.warnings.add(
          ReadNotes.count(built.shortSums, "sum")
              + of
              + " short by a withheld part, by 5% at most");
    }
    if (built.droppedSums > 0) {
      notes.warnings.add(
          ReadNotes.count(built.droppedSums, "sum")
              + of
              + " left out, as a part is missing or withheld");
    }
    if (built.thinSums > 0
        && (signal.endsWith(Signal.TOTAL_SUFFIX) || Signal.is(signal, Signal.Kind.PREVALENCE))) {
      notes.warnings.add(
          ReadNotes.count(built.thinSums, "sum")
              + of
              + " made of fewer rows than an earlier one, and perhaps short");
    }
    if (built.duplicates > 0) {
      notes.warnings.add(
          ReadNotes.count(built.duplicates, "repeated value") + of + " counted once");
    }
    if (built.hiddenTotal) {
      notes.warnings.add(
          "one part" + of + " is the sum of the others, so it is taken as their total");
    }
  }
}
