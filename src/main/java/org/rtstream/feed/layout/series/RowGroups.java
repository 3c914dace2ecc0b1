package org.rtstream.feed.layout.series;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Limits;
import org.rtstream.feed.Observation;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Factor;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.Labels;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.dates.DateParser;
import org.rtstream.feed.layout.dates.Timeline;
import org.rtstream.feed.layout.roles.KeyColumns;
import org.rtstream.feed.layout.roles.Measure;
import org.rtstream.feed.layout.roles.MeasureChooser;
import org.rtstream.feed.layout.roles.NumberColumn;

/** Checks each row, and groups the good ones by region, disease and age. */
public final class RowGroups {
  /** The rows of one region, disease and age, in the order of the file. */
  public record Group(String region, String disease, String age, int[] rows) {}

  public final int[] days;

  /** Each row's day of publication, or {@link DateParser#NO_DAY}; empty if no row has one. */
  public final int[] reported;

  /** The days that each row covers; empty if no column says. */
  final int[] spans;

  final Factor parts;

  /** For each part, a bit for each split column in which it is the total. */
  final int[] totalBits;

  final Map<Field, NumberColumn> numbers = new LinkedHashMap<>();
  public final boolean[] bad;
  private final boolean rowsAreDated;
  private final boolean hasCounts;
  private BitSet redundant = new BitSet();
  private final Fields fields;
  private final KeyColumns keys;
  private final @Nullable Field labels;

  public RowGroups(Fields fields, Timeline timeline, MeasureChooser measures, KeyColumns keys) {
    this.fields = fields;
    this.keys = keys;
    this.days = timeline.days;
    this.rowsAreDated = timeline.rowsAreDated;
    this.hasCounts = measures.chosen.stream().anyMatch(measure -> measure.meaning().isCount());
    this.labels = measures.labels;
    this.bad = new boolean[days.length];
    for (Measure measure : measures.chosen) {
      NumberColumn.read(measure, fields, numbers);
      for (Measure.Source source : measure.sources()) {
        checkCells(source);
      }
    }
    spans = keys.span == null ? new int[0] : readSpans(keys.span);
    reported = keys.reported == null ? new int[0] : readReported(keys.reported, timeline.span);
    parts = Factor.of(keys.splits, days.length);
    totalBits = new int[parts.size()];
    for (int part = 0; part < totalBits.length; part++) {
      for (int i = 0; i < keys.splits.size(); i++) {
        totalBits[part] |= keys.isTotal(keys.splits.get(i), parts.firstRows()[part]) ? 1 << i : 0;
      }
    }
    Measure first = measures.chosen.get(0);
    if (first.meaning().isCount() && !first.countsRows()) {
      redundant = StackedBreakdowns.redundantRows(fields, keys, days, row -> sum(first, row));
    }
    timeline.rejectUndated(this::isRegionWanted);
  }

  /** Leaves a row out, and lists it as bad unless the options leave it out anyway. */
  public void reject(int row, String reason) {
    LocalDate from = fields.options.date("from");
    LocalDate to = fields.options.date("to");
    boolean inRange =
        !rowsAreDated
            || ((from == null || days[row] >= from.toEpochDay())
                && (to == null || days[row] <= to.toEpochDay()));
    if (!bad[row] && inRange && isRegionWanted(field -> field.column.text(row))) {
      fields.notes.reject(line(row), reason);
    }
    bad[row] = true;
  }

  private boolean isRegionWanted(Function<Field, String> cells) {
    return fields.options.regions().isEmpty()
        || SeriesSelection.mayBeWanted(
            keys.regions.stream().map(cells).map(Labels::tidy).toList(), fields.options);
  }

  private double sum(Measure measure, int row) {
    double sum = 0;
    for (Measure.Source source : measure.sources()) {
      NumberColumn cells = numbers.get(source.field());
      sum +=
          cells != null && isMeant(source, row) && cells.cell(row) == NumberColumn.Cell.VALUE
              ? cells.value(row)
              : 0;
    }
    return sum;
  }

  int line(int row) {
    return fields.table.line(row);
  }

  boolean isMeant(Measure.Source source, int row) {
    return !redundant.get(row)
        && (labels == null
            || source.label() == Measure.Source.ANY
            || labels.column.code(row) == source.label());
  }

  /** Groups the rows; with {@code byRegion} false, as if there were no column of regions. */
  public List<Group> groups(boolean byRegion) {
    List<Field> columns = new ArrayList<>(byRegion ? keys.regions : List.of());
    if (keys.whole != null) {
      columns.add(keys.whole);
    }
    if (keys.disease != null) {
      columns.add(keys.disease);
    }
    if (keys.age != null) {
      columns.add(keys.age);
    }
    Factor spellings = Factor.of(columns, days.length);
    // Spellings that differ only in spaces or composed accents are one group.
    Map<List<String>, Integer> ids = new LinkedHashMap<>();
    int[] groupOf = new int[spellings.size()];
    String[] faults = new String[groupOf.length];
    boolean blankAgeIsUnknown = hasTotalAge();
    for (int id = 0; id < groupOf.length; id++) {
      int row = spellings.firstRows()[id];
      String age = Field.label(keys.age, row);
      List<String> names =
          List.of(
              byRegion ? region(row) : "",
              Field.label(keys.disease, row),
              age.isEmpty() && blankAgeIsUnknown ? Labels.UNKNOWN_AGE : Labels.age(age));
      faults[id] = fault(names, byRegion);
      ids.putIfAbsent(names, ids.size());
      groupOf[id] = ids.getOrDefault(names, 0);
    }
    int[] sizes = new int[ids.size()];
    for (int row = 0; row < days.length; row++) {
      int id = spellings.ids()[row];
      if (faults[id] != null) {
        reject(row, faults[id]);
      }
      sizes[groupOf[id]]++;
    }
    List<Group> groups = new ArrayList<>();
    for (List<String> names : ids.keySet()) {
      groups.add(
          new Group(names.get(0), names.get(1), names.get(2), new int[sizes[groups.size()]]));
    }
    for (int row = days.length - 1; row >= 0; row--) {
      int group = groupOf[spellings.ids()[row]];
      groups.get(group).rows()[--sizes[group]] = row;
    }
    return groups;
  }

  /** Beside rows that say "Total" in a file, a blank age is one not known. In JSON it is absent. */
  private boolean hasTotalAge() {
    return keys.age != null
        && fields.table.keys().isEmpty()
        && keys.age.column.texts().stream()
            .anyMatch(text -> Vocabulary.isTotal(text) && !text.equals(Observation.ALL_AGES));
  }

  private @Nullable String fault(List<String> names, boolean byRegion) {
    if (byRegion && !keys.regions.isEmpty() && names.get(0).isEmpty() && !keys.isLineList) {
      return "it has no region";
    }
    for (int i = 0; i < names.size(); i++) {
      String fault =
          names.get(i).equals("[...]") ? "is not a single value" : Limits.nameFault(names.get(i));
      if (fault != null) {
        return "the " + List.of("region", "disease", "age").get(i) + " " + fault;
      }
    }
    return null;
  }

  private String region(int row) {
    List<String> names = new ArrayList<>();
    for (Field field : keys.regions) {
      String name = Field.label(field, row);
      // Counts may be stored under a name such as "Ohio / All", so theirs stays.
      boolean whole = !hasCounts && !names.isEmpty() && Vocabulary.isTotal(name);
      if (!name.isEmpty() && !names.contains(name) && !whole) {
        names.add(name);
      }
    }
    if (names.isEmpty() && keys.whole != null) {
      return Field.label(keys.whole, row);
    }
    return names.isEmpty() && keys.isLineList && !keys.regions.isEmpty()
        ? "unknown"
        : String.join(SeriesSelection.JOINT, names);
  }

  private void checkCells(Measure.Source source) {
    if (!SeriesSelection.mayBeWanted(List.of(source.region()), fields.options)
        && keys.regions.isEmpty()) {
      return;
    }
    Field field = source.field();
    NumberColumn cells = field == null ? null : numbers.get(field);
    for (int row = 0; field != null && cells != null && row < days.length; row++) {
      if (cells.cell(row) == NumberColumn.Cell.BAD && isMeant(source, row)) {
        reject(row, cells.fault(row, field));
      }
    }
  }

  private int[] readSpans(Field field) {
    int[] read = new int[days.length];
    for (int row = 0; row < read.length; row++) {
      String text = field.column.text(row);
      double span = NumberText.parse(text, '.');
      if (span >= 1 && span <= Limits.MAX_DAYS && span == Math.rint(span)) {
        read[row] = (int) span;
      } else if (!Vocabulary.isMissing(text)) {
        reject(
            row,
            "days is "
                + ReadNotes.quote(text)
                + "; it must be a whole number from 1 to "
                + Limits.MAX_DAYS);
      }
    }
    return read;
  }

  private int[] readReported(Field field, int span) {
    Factor spellings = Factor.of(List.of(field), days.length);
    List<String> texts = new ArrayList<>();
    for (int row : spellings.firstRows()) {
      texts.add(field.column.text(row));
    }
    boolean delays = field.has(Concept.DELAY);
    int step = field.has(Concept.WEEK) || (span == 7 && !field.has(Concept.DAY)) ? 7 : 1;
    int[] values =
        delays
            ? new int[texts.size()]
            : new DateParser(texts, field.heading, field.heading, fields).days;
    String[] faults = new String[values.length];
    for (int id = 0; id < values.length; id++) {
      if (delays) {
        double delay = NumberText.parse(texts.get(id), '.');
        values[id] = Math.abs(delay) < 10_000 ? ((int) delay) * step : DateParser.NO_DAY;
      }
      if (values[id] == DateParser.NO_DAY) {
        faults[id] =
            Vocabulary.isMissing(texts.get(id)) ? null : "is not a " + (delays ? "delay" : "date");
      } else if (!delays) {
        faults[id] = Limits.dateFault(LocalDate.ofEpochDay(values[id]), fields.options.today());
      }
    }
    int[] read = new int[days.length];
    for (int row = 0; row < read.length; row++) {
      int id = spellings.ids()[row];
      read[row] = values[id] + (delays && values[id] != DateParser.NO_DAY ? days[row] : 0);
      boolean early =
          !delays && read[row] < days[row] - Math.max(1, spans.length > 0 ? spans[row] : span);
      if (faults[id] != null || early) {
        reject(
            row,
            ReadNotes.quote(texts.get(id))
                + " under "
                + ReadNotes.quote(field.header)
                + " "
                + (faults[id] != null ? faults[id] : "is before the row's date"));
      }
    }
    return read;
  }
}
