package org.rtstream.feed.layout.series;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rtstream.feed.Limits;
import org.rtstream.feed.Sample;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.dates.DateParser;
import org.rtstream.feed.layout.dates.Timeline;
import org.rtstream.feed.layout.roles.Measure;
import org.rtstream.feed.layout.roles.NumberColumn;
import org.rtstream.feed.layout.roles.SampleColumns;
import org.rtstream.settings.Phrases;
import org.rtstream.signal.Companion;
import org.rtstream.signal.Signal;

/** Makes the curves of wastewater and its companions: one for each site, laboratory and target. */
final class SampleCurves {
  private record Key(String region, String disease, Sample sample) {}

  private record When(int day, int reported) {}

  /** The replicates of one sample. */
  private static final class Replicates {
    final Map<Companion, Double> companions = new LinkedHashMap<>();
    double sum;
    int size;
    int span;
    boolean detected;
  }

  private final Fields fields;
  private final Timeline timeline;
  private final SampleColumns columns;
  private final RowGroups rows;
  private final Map<Field, NumberColumn> numbers = new HashMap<>();
  private final Map<Key, Map<When, Replicates>> samples = new LinkedHashMap<>();
  private int nonDetects;
  private int replicates;

  SampleCurves(Fields fields, Timeline timeline, SampleColumns columns, RowGroups rows) {
    this.fields = fields;
    this.timeline = timeline;
    this.columns = columns;
    this.rows = rows;
    columns.companions.forEach(
        (companion, list) -> list.forEach(field -> read(field, companion.label())));
    if (columns.scaled != null) {
      read(columns.scaled, Companion.FLOW.label());
    }
  }

  private void read(Field field, String name) {
    NumberColumn cells = NumberColumn.of(field, name, fields);
    numbers.put(field, cells);
    for (int row = 0; row < rows.days.length; row++) {
      if (cells.cell(row) == NumberColumn.Cell.BAD) {
        rows.reject(row, cells.fault(row, field));
      }
    }
  }

  void add(Measure measure, List<RowGroups.Group> groups) {
    for (Measure.Source source : measure.sources()) {
      NumberColumn cells = rows.numbers.get(source.field());
      for (RowGroups.Group group : groups) {
        for (int row : group.rows()) {
          if (cells != null && !rows.bad[row] && rows.isMeant(source, row)) {
            add(source, cells, group, row);
          }
        }
      }
    }
  }

  private void add(Measure.Source source, NumberColumn cells, RowGroups.Group group, int row) {
    NumberColumn.Cell cell = cells.cell(row);
    String status = Field.label(columns.below, row);
    // An empty cell beside "Not detected" is a result, but none beside a bare "no".
    boolean below =
        cell == NumberColumn.Cell.CENSORED
            || Vocabulary.isYes(status)
            || Vocabulary.isNonDetect(status);
    Sample sample =
        new Sample(
            Field.label(columns.site, row),
            Field.label(columns.lab, row),
            source.age().isEmpty() ? Field.label(columns.target, row) : source.age());
    String fault = Limits.nameFault(sample.site() + sample.lab() + sample.target());
    if (fault != null) {
      rows.reject(row, "the site, lab or target " + fault);
    }
    if (fault != null
        || cell == NumberColumn.Cell.BAD
        || (cell == NumberColumn.Cell.MISSING && !below)) {
      return;
    }
    String joint =
        group.region().isEmpty() || source.region().isEmpty() ? "" : SeriesSelection.JOINT;
    Key key =
        new Key(
            group.region() + joint + source.region(),
            group.disease().isEmpty() ? source.disease() : group.disease(),
            sample);
    When when =
        new When(
            timeline.rowsAreDated ? rows.days[row] : source.day(),
            rows.reported.length > 0 ? rows.reported[row] : DateParser.NO_DAY);
    fields.table.budget().spend(300);
    Replicates day =
        samples
            .computeIfAbsent(
                key,
                k ->
                    new TreeMap<>(
                        Comparator.comparingInt(When::day).thenComparingInt(When::reported)))
            .computeIfAbsent(when, w -> new Replicates());
    if (cell == NumberColumn.Cell.WITHDRAWN && !below) {
      return;
    }
    double value = cell == NumberColumn.Cell.MISSING ? 0 : cells.value(row);
    addCompanions(day, row, below ? 0 : value);
    if (below && value > 0) {
      day.companions.putIfAbsent(Companion.LOD, value);
    }
    replicates += day.size++ > 0 ? 1 : 0;
    day.span = rows.spans.length > 0 ? rows.spans[row] : 0;
    day.detected |= !below && value > 0;
    day.sum += below ? day.companions.getOrDefault(Companion.LOD, 0.0) / 2 : value;
  }

  private void addCompanions(Replicates day, int row, double value) {
    columns.companions.forEach(
        (companion, list) ->
            list.stream()
                .mapToDouble(field -> positive(field, row))
                .filter(given -> given > 0)
                .findFirst()
                .ifPresent(given -> day.companions.putIfAbsent(companion, given)));
    if (columns.scaled != null && value > 0 && positive(columns.scaled, row) > 0) {
      day.companions.putIfAbsent(Companion.FLOW, positive(columns.scaled, row) / value);
    }
  }

  /** A cell's value, or 0 if it has none. */
  private double positive(Field field, int row) {
    NumberColumn cells = numbers.get(field);
    return cells != null && cells.cell(row) == NumberColumn.Cell.VALUE ? cells.value(row) : 0;
  }

  /** The curves of each field. A non-detect is a zero, with its limit if that is known. */
  Map<String, List<Curve>> curves() {
    Map<String, List<Curve>> curves = new LinkedHashMap<>();
    samples.forEach(
        (key, days) -> {
          Map<String, Curve.Points> fieldsOf = new LinkedHashMap<>();
          days.forEach(
              (when, day) -> {
                nonDetects += day.size > 0 && !day.detected ? 1 : 0;
                Map<String, Double> values = new LinkedHashMap<>();
                values.put(
                    Signal.WASTEWATER.label(),
                    day.size == 0 ? Double.NaN : day.detected ? day.sum / day.size : 0);
                day.companions.forEach((companion, value) -> values.put(companion.label(), value));
                values.forEach(
                    (name, value) ->
                        fieldsOf
                            .computeIfAbsent(name, n -> new Curve.Points())
                            .add(when.day(), value, when.reported(), day.span));
              });
          fieldsOf.forEach(
              (name, points) ->
                  curves
                      .computeIfAbsent(name, n -> new ArrayList<>())
                      .add(points.take(key.region(), key.disease(), key.sample().group())));
        });
    if (replicates > 0) {
      fields.notes.how.add(
          Phrases.count(replicates, "replicate") + " averaged into their day's sample");
    }
    if (nonDetects > 0) {
      fields.notes.how.add(Phrases.count(nonDetects, "non-detect") + ", read as below the limit");
    }
    return curves;
  }
}
