package org.rtstream.feed.layout;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.dates.DateParser;
import org.rtstream.feed.layout.dates.Timeline;
import org.rtstream.feed.layout.roles.KeyColumns;
import org.rtstream.feed.layout.roles.MeasureChooser;
import org.rtstream.feed.layout.roles.UnreadLabels;
import org.rtstream.feed.layout.series.Curve;
import org.rtstream.feed.layout.series.RowGroups;
import org.rtstream.feed.layout.series.SeriesSelection;
import org.rtstream.feed.layout.series.SignalCurves;
import org.rtstream.feed.table.Budget;
import org.rtstream.feed.table.Table;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Signal;

/**
 * One table, understood. The steps run in this order, each taking the columns that it recognises:
 * {@link HeaderRows}, {@link Timeline}, {@link MeasureChooser}, {@link KeyColumns}; then {@link
 * RowGroups} checks the rows, and {@link SignalCurves} makes them into series.
 */
public final class TableInterpreter {
  /** The options that only some files have a use for. */
  private static final List<String> OPTIONAL =
      List.of(
          "signal",
          "date-order",
          "weeks",
          "day-one",
          "decimal",
          "encoding",
          "sheet",
          "reported-on");

  private final Table table;
  private final FeedOptions options;
  private final ReadNotes notes = new ReadNotes();
  private final Map<String, List<Curve>> bySignal = new LinkedHashMap<>();
  private final Set<String> guessedForms = new HashSet<>();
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

  public Budget budget() {
    return table.budget();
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
    List<String> warnings = new ArrayList<>(notes.warnings);
    List<String> idle = idleFlags();
    if (!options.isOneOfSeveral()) {
      idle.forEach(flag -> warnings.add(ReadReport.noEffect(flag)));
    }
    return new ReadReport(
        how,
        warnings,
        accepted,
        observations,
        notes.rejections(),
        notes.rejected(),
        notes.advice,
        idle,
        guessedForms);
  }

  private List<String> idleFlags() {
    List<String> idle = new ArrayList<>(notes.idleFlags);
    if (!table.form().startsWith("xlsx") && !table.form().startsWith("Parquet")) {
      notes.consulted.add("encoding");
    }
    if (!table.sheet().isEmpty() || !table.member().isEmpty()) {
      notes.consulted.add("sheet");
    }
    for (String name : OPTIONAL) {
      if (!options.text(name).isEmpty() && !notes.consulted.contains(name)) {
        idle.add("--" + name + " " + ReadNotes.shellWord(options.text(name)));
      }
    }
    options
        .columns()
        .forEach(
            (name, header) -> {
              if (header.equals("*") && !notes.consulted.contains("signal")) {
                idle.add(ReadNotes.flag(name, header));
              }
            });
    idle.removeIf(options::isFromSettings);
    return idle;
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
        if (curve.reportedOn(i) == DateParser.NO_DAY) {
          notes.consulted.add("reported-on");
        }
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
      timeline.rejectUndated(cells -> true);
      return;
    }
    span = timeline.span;
    MeasureChooser measures = new MeasureChooser(fields, timeline, fileName, titles);
    named = measures.named;
    KeyColumns keys = new KeyColumns(fields, timeline, measures);
    if (!keys.isLineList && keys.span == null) {
      timeline.refuseMonths();
    }
    RowGroups rows = new RowGroups(fields, timeline, measures, keys);
    rejectDaysAfterStamp(rows, timeline);
    SignalCurves curves = new SignalCurves(fields, timeline, measures, keys, rows, fileName);
    bySignal.putAll(curves.bySignal);
    unread.addAll(curves.unread);
    guessedForms.addAll(curves.guessedForms);
    if (measures.values != null) {
      notes.how.add("values from " + ReadNotes.quote(measures.values.header));
    }
    List<Curve> all = bySignal.values().stream().flatMap(List::stream).toList();
    boolean namesDiseases = all.stream().anyMatch(curve -> !curve.disease().isEmpty());
    selection =
        new SeriesSelection(
            all,
            options,
            namesDiseases ? "" : FeedSubject.disease(fields, measures.chosen, fileName),
            notes);
    if (options.regions().isEmpty()
        && curves.hasRegionsWithoutTotal()
        && !keys.flagToSumRegions().isEmpty()) {
      notes.advice.add(
          keys.flagToSumRegions() + " sums the regions into one, if none holds another");
    }
    if (measures.samples == null) {
      options
          .columns()
          .forEach(
              (name, header) -> {
                if (Fields.SAMPLE_KEYS.contains(name)) {
                  notes.idleFlags.add(ReadNotes.flag(name, header));
                }
              });
    }
    unread.addAll(UnreadLabels.of(fields, measures, keys));
    for (Field field : fields.free()) {
      if (field.kind != Field.Kind.EMPTY) {
        unread.add(field.header);
      }
    }
    for (boolean bad : rows.bad) {
      accepted += bad ? 0 : 1;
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
}
