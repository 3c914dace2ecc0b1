package org.rtstream.feed.layout.roles;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rtstream.feed.layout.columns.Factor;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.signal.Signal;

/** The labels of a column of signals whose rows are passed over. */
public final class UnreadLabels {
  private UnreadLabels() {}

  /** Lists them, and warns of regions that have no other rows, and so would vanish unseen. */
  public static Set<String> of(Fields fields, MeasureChooser measures, KeyColumns keys) {
    Field labels = measures.labels;
    Set<Integer> read = measures.labelsRead();
    Set<String> unread = new LinkedHashSet<>();
    if (labels == null || read.contains(Measure.Source.ANY)) {
      return unread;
    }
    Map<String, String> lost = new LinkedHashMap<>();
    Set<String> kept = new HashSet<>();
    List<Field> columns = Stream.concat(keys.regions.stream(), Stream.of(labels)).toList();
    for (int row : Factor.of(columns, fields.table.rows()).firstRows()) {
      String region =
          keys.regions.stream()
              .map(field -> field.column.text(row))
              .collect(Collectors.joining(" / "));
      if (read.contains(labels.column.code(row))) {
        kept.add(region);
      } else {
        unread.add(labels.column.text(row));
        lost.putIfAbsent(region, labels.column.text(row));
      }
    }
    lost.keySet().removeAll(kept);
    if (!fields.options.regions().isEmpty()) {
      lost.keySet().retainAll(fields.options.regions());
    }
    if (!lost.isEmpty() && !measures.chosen.stream().allMatch(Measure::mapped)) {
      String label = lost.values().iterator().next();
      Signal signal = IndicatorChooser.signalOf(label);
      fields.notes.warnings.add(
          "left out: "
              + ReadNotes.list(lost.keySet())
              + ", whose rows all have other labels, such as "
              + ReadNotes.quote(label)
              + (signal == null
                  ? ""
                  : "; " + ReadNotes.flag(signal.label(), label) + " reads that one"));
    }
    return unread;
  }
}
