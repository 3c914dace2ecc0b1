package org.rtstream.feed.layout.roles;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Factor;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.Labels;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.signal.Companion;
import org.rtstream.signal.Signal;

/** The columns that stand beside wastewater values: where each comes from, and how to take it. */
public final class SampleColumns {
  public @Nullable Field site;
  public final @Nullable Field lab;
  public final @Nullable Field target;

  /** Says yes, or "not detected", where a value lies below the limit. */
  public final @Nullable Field below;

  /** In each row, the first of a companion's columns that has a value counts. */
  public final Map<Companion, List<Field>> companions = new LinkedHashMap<>();

  /** The values scaled by flow already, from which a flow that is not given follows. */
  public final @Nullable Field scaled;

  private final Fields fields;
  private final @Nullable Field values;

  /** Takes the companions that the user has mapped out of the chosen measures. */
  SampleColumns(Fields fields, List<Measure> chosen) {
    this.fields = fields;
    List<Measure> wastewater = chosen.stream().filter(one -> one.is(Signal.WASTEWATER)).toList();
    values = wastewater.get(0).sources().get(0).field();
    site =
        key(
            "site",
            field ->
                field.mentions("site")
                    && !field.mentions("level")
                    && !field.has(Concept.COUNT, Concept.OTHER, Concept.DERIVED));
    lab =
        key(
            "lab",
            field ->
                field.mentions("lab")
                    && !field.mentions("site")
                    && field.kind == Field.Kind.TEXT
                    && labels(field) <= 0.1 * fields.table.rows() + 2);
    target =
        key(
            "target",
            field ->
                field.mentions("target")
                    && field.kind == Field.Kind.TEXT
                    && !field.mentions("no reading")
                    && !field.mentions("positives")
                    && !DiseaseHeaders.namesAPathogen(field));
    below =
        key(
            "below_lod",
            field ->
                field.mentions("below")
                    || (field.kind == Field.Kind.TEXT
                        && !field.mentions("no reading")
                        && field.column.texts().stream().anyMatch(Vocabulary::isNonDetect)
                        && (field.has(Concept.VERDICT, Concept.SIGNAL)
                            || field.mentions("gene target")
                            || field.mentions("positives"))));
    boolean load = wastewater.stream().anyMatch(one -> isLoad(one.name()));
    companion(
        Companion.FLOW,
        chosen,
        field -> !load && field.mentions("flow") && !field.mentions("wastewater"));
    companion(
        Companion.LOD, chosen, field -> !load && wastewater.size() == 1 && field.mentions("limit"));
    companion(
        Companion.POPULATION,
        chosen,
        field ->
            field.mentions("population")
                && !field.mentions("wastewater")
                && !field.has(Concept.DERIVED));
    if (load && companions.remove(Companion.FLOW) != null) {
      fields.notes.warnings.add(
          ReadNotes.quote(wastewater.get(0).name())
              + " is a load already, so the flow is not applied to it");
    }
    scaled =
        load
                || wastewater.size() > 1
                || wastewater.get(0).mapped()
                || companions.containsKey(Companion.FLOW)
            ? null
            : scaled();
  }

  /** Whether a header is that of copies per day or per person, rather than per litre. */
  static boolean isLoad(String header) {
    String rest = Vocabulary.key(header).replace("viralload", "");
    return Vocabulary.mentions(header, "per person")
        || (Vocabulary.mentions(header, "load")
            && (rest.equals(Vocabulary.key(header)) || rest.contains("day")));
  }

  /** The column in which the samples differ by pathogen, whatever its header; empty for none. */
  List<Field> pathogens() {
    return fields.free().stream()
        .filter(
            field ->
                !field.has(Concept.NOTE)
                    && DiseaseHeaders.namesAPathogen(field)
                    && field.labels(fields.table.rows()).stream()
                            .map(Labels::tidy)
                            .distinct()
                            .count()
                        > 1)
        .min(Comparator.comparingInt(this::labels))
        .stream()
        .toList();
  }

  /** The columns that tell apart the samples of one day. */
  List<Field> keys() {
    return Stream.of(site, lab, target).filter(Objects::nonNull).toList();
  }

  /**
   * Takes a column in which the rows of one day differ as that of the sites, if there is none yet
   * and their values differ too. Otherwise such rows are replicates.
   */
  boolean takeAsSite(Field field, int[] days, List<Field> known) {
    List<Field> withValues = new ArrayList<>(known);
    withValues.add(values == null ? field : values);
    if (site != null
        || field.has(Concept.CODE)
        || field.mentions("second best")
        || 2 * Factor.repeats(days, withValues) > Factor.repeats(days, known)) {
      return false;
    }
    site = fields.use(field, "site");
    fields.notes.warnings.add(
        ReadNotes.quote(field.header)
            + " is taken to name sites of one region; to keep them apart, add "
            + ReadNotes.flag("region", field));
    return true;
  }

  /**
   * The column of this name, or else the one that fits and has the most labels; names beat codes.
   */
  private @Nullable Field key(String name, Predicate<Field> fits) {
    List<Field> found = fields.named(name);
    if (fields.isMapped(name)
        || (!found.isEmpty()
            && !(name.equals("target") && DiseaseHeaders.namesAPathogen(found.get(0))))) {
      return found.isEmpty() ? null : fields.use(found.get(0), name);
    }
    return fields.free().stream()
        .filter(field -> field.kind != Field.Kind.EMPTY && field.kind != Field.Kind.DATE)
        .filter(fits)
        .filter(
            field ->
                field.kind == Field.Kind.TEXT || field.has(Concept.CODE) || field.mentions("below"))
        .max(
            Comparator.comparingLong(
                field -> 2L * labels(field) + (field.has(Concept.CODE) ? 0 : 1)))
        .map(field -> fields.use(field, name))
        .orElse(null);
  }

  private void companion(Companion companion, List<Measure> chosen, Predicate<Field> fits) {
    List<Field> columns = new ArrayList<>();
    for (Measure measure : chosen) {
      if (measure.meaning().signal().equals(companion.label())) {
        measure.sources().stream()
            .map(Measure.Source::field)
            .filter(Objects::nonNull)
            .forEach(columns::add);
      }
    }
    chosen.removeIf(measure -> measure.meaning().signal().equals(companion.label()));
    if (columns.isEmpty() && !"".equals(fields.options.columns().get(companion.label()))) {
      fields.free(Field.Kind.NUMBER).stream()
          .filter(
              fits.or(
                  field -> field.header.equals(companion.label()) && companion != Companion.FLOW))
          .sorted(Comparator.comparingInt(field -> Vocabulary.wordCount(field.header)))
          .forEach(columns::add);
      // Only a model of the same flow can fill its gaps; another column may have another unit.
      Field first = columns.isEmpty() ? null : columns.get(0);
      columns.removeIf(
          field ->
              first != null
                  && !field.equals(first)
                  && !(field.mentions("second best") && field.key.contains(first.key)));
    }
    columns.forEach(field -> fields.use(field, companion.label()));
    if (!columns.isEmpty()) {
      companions.put(companion, columns);
    }
  }

  private @Nullable Field scaled() {
    for (Field field : fields.free(Field.Kind.NUMBER)) {
      if (IndicatorChooser.signalOf(field.header) == Signal.WASTEWATER
          && field.mentions("per person")
          && !field.mentions("second best")) {
        field.used = true;
        fields.notes.how.add(
            "flow from the ratio of " + ReadNotes.quote(field.header) + " to the concentration");
        return field;
      }
    }
    return null;
  }

  private int labels(Field field) {
    return Factor.of(List.of(field), fields.table.rows()).size();
  }
}
