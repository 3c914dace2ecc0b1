package org.rtstream.feed.layout.series;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Factor;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.Labels;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.roles.KeyColumns;

/**
 * Finds several breakdowns of one count in the same column, as by age and then again by sex. Each
 * adds up to the whole, so only one may be summed.
 */
final class StackedBreakdowns {
  private static final int LEAST_DAYS = 3;
  private static final int LEAST_COUNT = 10;
  private static final String AGE = "age";

  private final Fields fields;
  private final int[] days;
  private final IntToDoubleFunction values;

  private StackedBreakdowns(Fields fields, int[] days, IntToDoubleFunction values) {
    this.fields = fields;
    this.days = days;
    this.values = values;
  }

  /** The rows of every breakdown but the most complete one. */
  static BitSet redundantRows(
      Fields fields, KeyColumns keys, int[] days, IntToDoubleFunction values) {
    StackedBreakdowns search = new StackedBreakdowns(fields, days, values);
    List<Field> details = new ArrayList<>(keys.splits);
    if (keys.age != null) {
      details.add(keys.age);
    }
    List<Field> kinds = new ArrayList<>(keys.splits);
    kinds.addAll(fields.free(Field.Kind.TEXT));
    kinds.removeIf(kind -> kind.has(Concept.COUNTRY, Concept.REGION, Concept.DISTRICT));
    for (Field detail : details) {
      for (Field kind : kinds) {
        if (search.sortsIntoBreakdowns(kind, detail)) {
          return search.allButOne(detail, kind.column::text);
        }
      }
      if (detail.labels(days.length).stream()
              .map(StackedBreakdowns::kindOf)
              .filter(kind -> !kind.isEmpty())
              .distinct()
              .count()
          > 1) {
        return search.allButOne(detail, row -> kindOf(detail.column.text(row)));
      }
    }
    return new BitSet();
  }

  /** Empty for a label such as "unknown", which may belong to any breakdown. */
  private static String kindOf(String label) {
    return Vocabulary.isSex(label)
        ? "sex"
        : Labels.ageRange(label).length > 0 && !Vocabulary.isTotal(label) ? AGE : "";
  }

  /** Whether each label has one kind, and the kinds are named as breakdowns or have equal sums. */
  private boolean sortsIntoBreakdowns(Field kind, Field detail) {
    List<String> kinds = kind.labels(days.length);
    Set<String> seen = new HashSet<>();
    if (kinds.size() < 2) {
      return false;
    }
    for (int row : Factor.of(List.of(kind, detail), days.length).firstRows()) {
      String label = detail.column.text(row);
      if (!Vocabulary.isTotal(label)
          && !Vocabulary.isMissing(label)
          && !label.equalsIgnoreCase("other")
          && !seen.add(label)) {
        return false;
      }
    }
    long named =
        kinds.stream().filter(label -> Heading.of(label).has(Concept.AGE, Concept.SPLIT)).count();
    return seen.size() > kinds.size() && (named > 1 || haveEqualSums(kind));
  }

  private boolean haveEqualSums(Field kind) {
    Map<Integer, Map<Integer, Double>> sums = new HashMap<>();
    for (int row = 0; row < days.length; row++) {
      sums.computeIfAbsent(days[row], day -> new HashMap<>())
          .merge(kind.column.code(row), values.applyAsDouble(row), Double::sum);
    }
    sums.values().removeIf(day -> Collections.max(day.values()) < LEAST_COUNT);
    long equal =
        sums.values().stream()
            .filter(day -> day.size() > 1 && Set.copyOf(day.values()).size() == 1)
            .count();
    return equal >= Math.max(LEAST_DAYS, 0.8 * sums.size());
  }

  private BitSet allButOne(Field detail, IntFunction<String> kindOfRow) {
    Map<String, Double> sums = new LinkedHashMap<>();
    String[] kinds = new String[days.length];
    for (int row = 0; row < days.length; row++) {
      kinds[row] = Vocabulary.isTotal(detail.column.text(row)) ? "" : kindOfRow.apply(row);
      sums.merge(kinds[row], values.applyAsDouble(row), Double::sum);
    }
    sums.remove("");
    BitSet redundant = new BitSet();
    if (sums.size() > 1) {
      String kept = Collections.max(sums.entrySet(), Map.Entry.comparingByValue()).getKey();
      IntStream.range(0, days.length)
          .filter(row -> !kinds[row].isEmpty() && !kinds[row].equals(kept))
          .forEach(redundant::set);
      fields.notes.warnings.add(
          ReadNotes.quote(detail.header)
              + " holds several breakdowns of the same count, "
              + ReadNotes.list(sums.keySet())
              + "; only "
              + ReadNotes.quote(kept)
              + " is summed");
    }
    return redundant;
  }
}
