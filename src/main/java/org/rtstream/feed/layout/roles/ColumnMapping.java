package org.rtstream.feed.layout.roles;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.signal.Signal;

/** Finds the cells that {@code --column} gives to each signal. */
final class ColumnMapping {
  final List<Measure> measures = new ArrayList<>();

  /** The signals for which no other cells are to be looked for. */
  final Set<String> settled = new HashSet<>();

  private final Fields fields;
  private final Map<String, List<Measure.Source>> byLabel;
  private final Map<String, String> absent = new LinkedHashMap<>();

  /** A header may also be one of the labels of a column of signals. */
  ColumnMapping(Fields fields, Map<String, List<Measure.Source>> byLabel) {
    this.fields = fields;
    this.byLabel = byLabel;
    fields
        .options
        .columns()
        .forEach(
            (name, header) -> {
              if (!Fields.KEYS.contains(name)) {
                map(name, header);
              }
            });
    if (!fields.options.isOneOfSeveral()) {
      absent.forEach(this::miss);
    }
  }

  /** Among several files, counts and other signals each need their columns in only one. */
  void checkAbsent(List<Measure> chosen) {
    if (!fields.options.isOneOfSeveral()) {
      return;
    }
    absent.forEach(
        (name, header) -> {
          boolean count = Signal.isCount(name);
          if (chosen.stream()
              .anyMatch(
                  one -> count ? one.meaning().isCount() : one.meaning().signal().equals(name))) {
            miss(name, header);
          } else {
            fields.notes.idleFlags.add(ReadNotes.flag(name, header));
          }
        });
  }

  private void miss(String name, String header) {
    if (measures.isEmpty()) {
      throw fields.absent(name, header);
    }
    fields.notes.warnings.add(
        "it has no column " + ReadNotes.quote(header) + " to read " + name + " from");
  }

  private void map(String name, String header) {
    HeaderMeaning meaning = HeaderMeaning.ofOption(name, fields.options);
    if (header.isEmpty()) {
      settled.add(meaning.signal());
    }
    if (header.isEmpty() || header.equals("*")) {
      return;
    }
    List<Measure.Source> sources = sources(header);
    if (sources.isEmpty() && fields.find(name).isEmpty()) {
      absent.put(name, header);
    } else if (sources.isEmpty()) {
      fields.notes.idleFlags.add(ReadNotes.flag(name, header));
    } else {
      boolean rows = sources.get(0).field() == null;
      Measure measure =
          new Measure(
              header,
              rows ? new HeaderMeaning(meaning.signal(), HeaderMeaning.Form.FIXED, 0) : meaning,
              true,
              sources);
      measures.add(measure);
      measure.markUsed();
      settled.add(meaning.signal());
      warnOfContradiction(measure);
    }
  }

  /**
   * Admissions that are read as occupancy, or a mean as a count, give a wrong R without a fault.
   */
  private void warnOfContradiction(Measure measure) {
    Heading heading = Heading.of(measure.name());
    String signal = measure.meaning().signal();
    String speaksOf = "";
    if (Signal.isPrevalence(signal)
        && heading.has(Concept.ADMISSIONS, Concept.NEW)
        && !heading.has(Concept.CURRENT)) {
      speaksOf = "new events, while " + signal + " is the number of people in that state on a day";
    } else if (Signal.is(signal, Signal.Kind.INCIDENCE)
        && heading.has(Concept.CURRENT, Concept.ACTIVE)) {
      speaksOf = "the people in a state, while " + signal + " counts new events";
    } else if (measure.meaning().isCount()
        && heading.has(Concept.DERIVED)
        && Vocabulary.mentions(measure.name(), "mean")) {
      speaksOf = "a rate or a mean; as " + signal + ", its intervals of R may be wrong";
    }
    if (!speaksOf.isEmpty()) {
      fields.notes.warnings.add(ReadNotes.quote(measure.name()) + " speaks of " + speaksOf);
    }
  }

  private List<Measure.Source> sources(String header) {
    List<Measure.Source> sources = new ArrayList<>();
    for (Field field : fields.find(header)) {
      sources.add(Measure.Source.of(field));
    }
    if (sources.isEmpty()) {
      List<String> wanted =
          byLabel.containsKey(header) ? List.of(header) : List.of(header.split("\\+", -1));
      if (byLabel.keySet().containsAll(wanted)) {
        wanted.forEach(label -> sources.addAll(byLabel.getOrDefault(label, List.of())));
      }
    }
    if (sources.isEmpty() && header.contains("*")) {
      return WideColumns.matching(fields, header);
    }
    return sources.isEmpty() && header.equals("rows") ? List.of(Measure.Source.of(null)) : sources;
  }
}
