package org.rtstream.feed.layout.series;

import org.rtstream.feed.Observation;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.roles.Measure;
import org.rtstream.feed.layout.roles.ValueColumnGuesser;
import org.rtstream.settings.Phrases;
import org.rtstream.signal.Signal;

/** Tells the user which cells became which signal, and what was left out of their sums. */
final class CurveNotes {
  private final ReadNotes notes;

  CurveNotes(ReadNotes notes) {
    this.notes = notes;
  }

  void describe(Measure measure, String signal) {
    Measure.Source first =
        measure
            .sources()
            .get(measure.sources().get(0).region().isEmpty() ? measure.sources().size() - 1 : 0);
    String disease = measure.disease().isEmpty() ? "" : " of " + measure.disease();
    if (measure.countsRows()) {
      notes.how.add("a line list: each row adds one to " + signal);
    } else if (!first.disease().isEmpty() && disease.isEmpty()) {
      notes.how.add(
          signal
              + " from a column for each disease, such as "
              + ReadNotes.quote(String.valueOf(first.field())));
    } else if (!first.region().isEmpty()
        || (!first.age().isEmpty() && !measure.is(Signal.WASTEWATER))) {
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
      notes.how.add(signal + disease + " from " + ReadNotes.quote(measure.name()));
    }
  }

  void warnOfGaps(Measure measure, CurveBuilder built, String signal) {
    String of =
        " of "
            + (measure.name().equals(ValueColumnGuesser.CELLS)
                ? signal
                : ReadNotes.quote(measure.name()));
    if (built.censored > 0) {
      notes.warnings.add(
          Phrases.count(built.censored, "value")
              + of
              + " withheld as small (such as <5), and not taken as zero");
    }
    if (built.censored > 0
        && built.curves.stream().anyMatch(curve -> !curve.age().equals(Observation.ALL_AGES))) {
      notes.warnings.add("a sum over the ages" + of + " lacks the groups that were withheld");
    }
    if (built.shortSums > 0) {
      notes.warnings.add(
          Phrases.count(built.shortSums, "sum") + of + " short by a withheld part, by 5% at most");
    }
    if (built.droppedSums > 0) {
      notes.warnings.add(
          Phrases.count(built.droppedSums, "sum")
              + of
              + " left out, as a part is missing or withheld");
    }
    if (built.thinSums > 0
        && (signal.endsWith(Signal.TOTAL_SUFFIX) || Signal.is(signal, Signal.Kind.PREVALENCE))) {
      notes.warnings.add(
          Phrases.count(built.thinSums, "sum")
              + of
              + " made of fewer rows than an earlier one, and perhaps short");
    }
    if (built.duplicates > 0) {
      notes.warnings.add(Phrases.count(built.duplicates, "repeated value") + of + " counted once");
    }
    if (built.hiddenTotal) {
      notes.warnings.add(
          "one part" + of + " is the sum of the others, so it is taken as their total");
    }
  }
}
