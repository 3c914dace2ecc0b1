package org.rtstream.feed.layout.roles;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Factor;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.Labels;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.dates.Timeline;
import org.rtstream.feed.table.Column;
import org.rtstream.settings.InputException;

/** Decides which columns tell apart the rows of one date: region, disease, age and the like. */
public final class KeyColumns {
  /** From the widest to the finest; their cells together name a region. */
  public final List<Field> regions = new ArrayList<>();

  /** Columns over which rows are summed. */
  public final List<Field> splits = new ArrayList<>();

  public @Nullable Field disease;
  public final @Nullable Field age;
  public final @Nullable Field span;

  /** The day of publication, or else the days until then. */
  public @Nullable Field reported;

  /** A wider place, which names the rows that have no region. */
  public final @Nullable Field whole;

  public final boolean isLineList;

  private final Fields fields;
  private final @Nullable SampleColumns samples;
  private final int[] days;
  private final List<Field> known = new ArrayList<>();

  public KeyColumns(Fields fields, Timeline timeline, MeasureChooser measures) {
    this.fields = fields;
    this.days = timeline.days;
    boolean lineList = measures.chosen.get(0).countsRows();
    isLineList = lineList;
    if (measures.labels != null) {
      known.add(measures.labels);
    }
    samples = measures.samples;
    known.addAll(samples == null ? List.of() : samples.keys());
    disease = key("disease", Concept.DISEASE, true);
    if (disease == null && samples != null && !fields.isMapped("disease")) {
      disease = take("disease", samples.pathogens());
    }
    age =
        (lineList || samples != null) && !fields.isMapped("age")
            ? null
            : key("age", Concept.AGE, true);
    span = take("days", fields.named("days"));
    reported = key("reported_on", Concept.VINTAGE, false);
    if (reported == null
        && !fields.isMapped("reported_on")
        && !fields.find("observation").isEmpty()) {
      // The target data of the hubverse.
      reported = take("reported_on", fields.named("as_of"));
    }
    splits.addAll(fields.isMapped("split") ? fields.named("split") : List.of());
    for (Field field : lineList ? List.<Field>of() : fields.free()) {
      if (field.has(Concept.SPLIT)
          && !HeaderMeaning.namesSignal(field.heading)
          && field.kind != Field.Kind.EMPTY) {
        splits.add(field);
      }
    }
    known.addAll(splits);
    Field vintage =
        reported == null && !lineList && timeline.rowsAreDated && !fields.isMapped("reported_on")
            ? vintage()
            : null;
    if (vintage != null) {
      known.add(vintage);
    }
    chooseRegions(lineList);
    if (vintage != null) {
      known.remove(vintage);
      if (Factor.repeats(days, known) > Factor.repeats(days, with(vintage))) {
        reported = take("reported_on", List.of(vintage));
      }
    }
    if (!lineList) {
      explainRepeats(daysOfRowsRead(measures));
    }
    regions.sort(Comparator.comparingInt(KeyColumns::level));
    whole = lineList || regions.size() != 1 ? null : whole(regions.get(0));
    if (regions.size() == 1 && !lineList && !fields.isMapped("region")) {
      tellCodes(regions.get(0));
    }
    describe();
  }

  private @Nullable Field key(String name, Concept concept, boolean search) {
    List<Field> found = fields.named(name);
    if (found.isEmpty() && search && !fields.isMapped(name)) {
      found = new ArrayList<>();
      for (Field field : fields.free()) {
        boolean counts =
            field.kind == Field.Kind.NUMBER
                && (field.heading.unknown() > 1
                    || field.has(Concept.DERIVED, Concept.OTHER, Concept.COUNT, Concept.NEW)
                    || (field.heading.unknown() > 0 && Factor.repeats(days, known) == 0)
                    || HeaderMeaning.namesSignal(field.heading));
        if (field.has(concept)
            && !counts
            && field.kind != Field.Kind.EMPTY
            && (field.kind != Field.Kind.NUMBER
                || Factor.of(List.of(field), days.length).size()
                    <= Math.min(130, days.length / 2 + 1))) {
          found.add(field);
        }
      }
      // "pathogen" before "pathogen type", in whichever order they stand.
      if (concept == Concept.DISEASE) {
        found.sort(
            Comparator.comparing(field -> !field.heading.isOnly(Concept.DISEASE, Concept.NAME)));
      }
    }
    return take(name, found);
  }

  private @Nullable Field take(String name, List<Field> found) {
    if (found.isEmpty()) {
      return null;
    }
    Field field = fields.use(found.get(0), name);
    if (!name.equals("days")) {
      known.add(field);
    }
    return field;
  }

  /** A column that may say when each value was published. */
  private @Nullable Field vintage() {
    Field delay = null;
    for (Field field : fields.free()) {
      if (field.kind == Field.Kind.DATE && field.has(Concept.VINTAGE, Concept.REPORT)) {
        return field;
      }
      delay =
          field.kind == Field.Kind.NUMBER
                  && field.heading.isOnly(
                      Concept.DELAY, Concept.DAY, Concept.WEEK, Concept.ISO, Concept.REPORT)
                  && field.has(Concept.DELAY)
              ? field
              : delay;
    }
    return delay;
  }

  private void chooseRegions(boolean lineList) {
    List<Field> ours = fields.named("region");
    List<Field> places = places(lineList);
    if (fields.isMapped("region")
        || (!ours.isEmpty()
            && (places.size() == 1 || lineList || Factor.repeats(days, with(ours.get(0))) == 0))) {
      ours.forEach(this::addRegion);
      return;
    }
    // Where every date comes once, a column of names that varies is no key.
    boolean oneRegion = !places.isEmpty() && !lineList && Factor.repeats(days, known) == 0;
    Field best = null;
    long bestScore = -1;
    for (Field field : places) {
      Factor names = Factor.of(List.of(field), days.length);
      boolean strong = field.has(Concept.COUNTRY, Concept.REGION, Concept.DISTRICT);
      boolean code = field.kind == Field.Kind.NUMBER || field.has(Concept.CODE);
      boolean latin =
          days.length > 0
              && (field.column.text(0).isEmpty() || field.column.text(0).charAt(0) < 0x250);
      long score =
          (isKnown(field, names) ? 1L << 42 : 0)
              + (code ? 0 : 1L << 40)
              + (isGappy(field, names) ? 0 : 1L << 41)
              + 8L * names.size()
              + (field.isNamed("region") ? 4 : 0)
              + (latin ? 2 : 0)
              + (field.has(Concept.NAME) ? 1 : 0);
      // "geography_type" says what kind of place it is, and names one only for want of better.
      // So does a column that only ever says "All".
      score =
          field.mentions("level") || (names.size() == 1 && Vocabulary.isTotal(field.column.text(0)))
              ? 0
              : score;
      if (score > bestScore
          && (!oneRegion || (strong && (names.size() == 1 || field.heading.unknown() == 0)))) {
        best = field;
        bestScore = score;
      }
    }
    if (best != null) {
      addRegion(best);
    }
  }

  private boolean isKnown(Field field, Factor names) {
    long listed =
        Arrays.stream(names.firstRows())
            .filter(
                row -> fields.options.knownRegions().contains(Labels.tidy(field.column.text(row))))
            .count();
    return 2 * listed > names.size();
  }

  /** Tells of a column of codes that goes one to one with the column of names. */
  private void tellCodes(Field region) {
    for (Field field : places(false)) {
      boolean code =
          field.kind == Field.Kind.NUMBER
              || field.has(Concept.CODE)
              || (region.has(Concept.NAME)
                  && !field.has(Concept.NAME)
                  && level(field) == level(region));
      Factor codes = code ? Factor.of(List.of(field), days.length) : null;
      if (codes != null
          && Arrays.equals(codes.ids(), Factor.of(List.of(region), days.length).ids())) {
        for (int row : codes.firstRows()) {
          fields
              .options
              .codes()
              .accept(Labels.tidy(region.column.text(row)), Labels.tidy(field.column.text(row)));
        }
        return;
      }
    }
  }

  private List<Field> places(boolean lineList) {
    List<Field> places = new ArrayList<>();
    for (Field field : fields.free()) {
      boolean place =
          field.has(Concept.COUNTRY, Concept.REGION, Concept.DISTRICT)
              || field.key.equals("fips")
              || (!lineList
                  && field.has(Concept.NAME)
                  && !field.has(
                      Concept.DAY, Concept.MONTH, Concept.DISEASE, Concept.SIGNAL, Concept.AGE));
      boolean counts =
          field.kind == Field.Kind.NUMBER
              && (field.has(Concept.OTHER, Concept.DERIVED, Concept.COUNT)
                  || HeaderMeaning.namesSignal(field.heading));
      if (place
          && !counts
          && !known.contains(field)
          && field.kind != Field.Kind.DATE
          && (field.kind != Field.Kind.EMPTY || isNamedLikeMissing(field))) {
        places.add(field);
      }
    }
    if (fields.named("region").isEmpty() && !fields.isMapped("region") && places.size() > 1) {
      places.removeIf(
          field ->
              field.kind == Field.Kind.EMPTY
                  && places.stream().anyMatch(other -> other.kind != Field.Kind.EMPTY));
    }
    return places;
  }

  /** A region may be called X or NA. */
  private boolean isNamedLikeMissing(Field field) {
    return field.isNamed("region") && days.length > 0 && !field.column.text(0).isEmpty();
  }

  private static boolean isGappy(Field field, Factor names) {
    int blank = 0;
    for (int row = 0; row < names.ids().length; row++) {
      blank +=
          field.column.code(row) == Column.EMPTY || field.column.code(row) == Column.NULL ? 1 : 0;
    }
    return blank > names.ids().length / 2;
  }

  /** Each row's day; a row whose label is not read gets one of its own, and so repeats no other. */
  private int[] daysOfRowsRead(MeasureChooser measures) {
    Field labels = measures.labels;
    Set<Integer> read = measures.labelsRead();
    return labels == null || read.contains(Measure.Source.ANY)
        ? days
        : IntStream.range(0, days.length)
            .map(
                row -> read.contains(labels.column.code(row)) ? days[row] : Integer.MIN_VALUE + row)
            .toArray();
  }

  /** Looks for further columns that tell apart rows which would otherwise be the same. */
  private void explainRepeats(int[] days) {
    List<Field> places = places(false);
    List<Field> others = new ArrayList<>(places);
    for (Field field : fields.free(Field.Kind.TEXT)) {
      if (!others.contains(field) && !known.contains(field) && !field.has(Concept.NOTE)) {
        others.add(field);
      }
    }
    int repeats = others.isEmpty() ? 0 : Factor.repeats(days, known);
    others.sort(
        Comparator.comparing(field -> field.kind == Field.Kind.NUMBER || field.has(Concept.CODE)));
    List<Field> unexplained = new ArrayList<>();
    for (Field field : others) {
      int left = repeats == 0 ? 0 : Factor.repeats(days, with(field));
      boolean place = places.contains(field);
      // A label of each row, or a remark on a few, explains nothing.
      if (left == repeats
          || (!place
              && (repeats - left < days.length / 10
                  || Factor.of(List.of(field), days.length).size() > days.length / 2))) {
        continue;
      }
      repeats = left;
      if (place && fields.isMapped("region")) {
        splits.add(field);
        known.add(field);
      } else if (place) {
        addRegion(field);
      } else if (disease == null
          && !fields.isMapped("disease")
          && DiseaseHeaders.namesPathogens(field, days.length)) {
        disease = take("disease", List.of(field));
      } else if (samples != null) {
        if (samples.takeAsSite(field, days, known)) {
          known.add(field);
        }
      } else if (regions.isEmpty()
          && unexplained.isEmpty()
          && !fields.isMapped("region")
          && !field.has(Concept.SIGNAL, Concept.KIND, Concept.DISEASE)) {
        addRegion(field);
        fields.notes.warnings.add(
            ReadNotes.quote(field.header)
                + " is taken to name regions; to sum over it, add "
                + ReadNotes.flag("split", field));
      } else {
        unexplained.add(field);
        known.add(field);
      }
    }
    if (!unexplained.isEmpty() && !haveTotals(unexplained, days)) {
      Field first = unexplained.get(0);
      throw new InputException(
          "rows of one date differ in "
              + ReadNotes.list(unexplained)
              + "; to sum them add "
              + ReadNotes.flag("split", joined(unexplained))
              + (unexplained.size() > 1 || (disease != null && !regions.isEmpty())
                  ? ""
                  : ", or to keep them apart "
                      + ReadNotes.flag(disease == null ? "disease" : "region", first)));
    }
    splits.addAll(unexplained);
  }

  /** Whether a cell stands for all the parts: by its word, or by repeating the disease. */
  public boolean isTotal(Field split, int row) {
    String label = split.column.text(row);
    return Vocabulary.isTotal(label)
        || (disease != null
            && !label.isEmpty()
            && label.equalsIgnoreCase(disease.column.text(row)));
  }

  /** Whether nearly every day of every series has a row that is the total over these columns. */
  private boolean haveTotals(List<Field> columns, int[] days) {
    List<Field> rest = new ArrayList<>(known);
    rest.removeAll(columns);
    long totals =
        IntStream.range(0, days.length)
            .filter(
                row ->
                    days[row] != this.days[row]
                        || columns.stream().allMatch(column -> isTotal(column, row)))
            .count();
    return totals >= 0.9 * (days.length - Factor.repeats(days, rest));
  }

  /** The flag that sums the regions into one; empty if they are no columns' cells. */
  public String flagToSumRegions() {
    List<Field> all = new ArrayList<>(regions);
    places(false).stream().filter(field -> field.labels(days.length).size() > 1).forEach(all::add);
    return regions.isEmpty() || isLineList || fields.isMapped("region")
        ? ""
        : ReadNotes.flag("split", joined(all));
  }

  private static String joined(List<Field> columns) {
    return columns.stream().map(field -> field.header).collect(Collectors.joining("+"));
  }

  /** The column of countries, if the regions are blank too often for a slip. */
  private @Nullable Field whole(Field region) {
    int blank = 0;
    for (int row = 0; row < days.length; row++) {
      blank += region.column.code(row) == Column.EMPTY ? 1 : 0;
    }
    for (Field field : blank < 7 ? List.<Field>of() : fields.free(Field.Kind.TEXT)) {
      if (level(field) == 0) {
        return fields.use(field, "blank regions");
      }
    }
    return null;
  }

  private void addRegion(Field field) {
    field.used = true;
    regions.add(field);
    known.add(field);
  }

  private List<Field> with(Field field) {
    List<Field> columns = new ArrayList<>(known);
    columns.add(field);
    return columns;
  }

  private static int level(Field field) {
    if (field.has(Concept.CODE) || field.kind == Field.Kind.NUMBER) {
      return 4;
    }
    return field.has(Concept.COUNTRY)
        ? 0
        : field.has(Concept.REGION) ? 1 : field.has(Concept.DISTRICT) ? 2 : 3;
  }

  private void describe() {
    if (regions.size() == 1) {
      fields.use(regions.get(0), "region");
    } else if (!regions.isEmpty()) {
      fields.notes.how.add("region from " + ReadNotes.list(regions));
    }
    for (Field field : splits) {
      field.used = true;
    }
    if (!splits.isEmpty()) {
      fields.notes.how.add("summed over " + ReadNotes.list(splits));
    }
  }
}
