package org.rtstream.feed.layout;

import java.util.ArrayList;
import java.util.List;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.Labels;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.roles.Measure;
import org.rtstream.signal.Pathogen;
import org.rtstream.signal.Signal;

/** Keeps a table that only mentions its disease from getting the timings of COVID-19 unseen. */
final class FeedSubject {
  private FeedSubject() {}

  /** The disease to name its series after; empty for none, perhaps with a warning. */
  static String disease(Fields fields, List<Measure> measures, String fileName) {
    FeedOptions options = fields.options;
    if (options.diseaseUse() == FeedOptions.DiseaseUse.IGNORE
        || !options.text("disease").isEmpty()) {
      return "";
    }
    List<String> texts = new ArrayList<>();
    measures.forEach(measure -> texts.add(measure.name()));
    for (Field field : fields.free(Field.Kind.TEXT)) {
      List<String> labels =
          field.labels(fields.table.rows()).stream().map(Labels::tidy).distinct().toList();
      texts.addAll(labels.size() == 1 ? labels : List.of());
    }
    int withinTable = texts.size();
    texts.add(fileName);
    for (int i = 0; i < texts.size(); i++) {
      Pathogen pathogen = Heading.of(texts.get(i)).pathogen();
      if (pathogen == Pathogen.COVID_19) {
        return "";
      }
      if (pathogen == null) {
        continue;
      }
      if (i < withinTable
          && pathogen.hasPreset()
          && options.diseaseUse() == FeedOptions.DiseaseUse.NAME_SERIES
          && !options.isOneOfSeveral()) {
        fields.notes.how.add(
            "disease " + pathogen.label() + ", by " + ReadNotes.quote(texts.get(i)));
        return pathogen.label();
      }
      fields.notes.warnings.add(
          ReadNotes.quote(texts.get(i))
              + " speaks of "
              + pathogen.label()
              + ", but no column names a disease, so the timings are the default ones; "
              + (pathogen.hasPreset()
                  ? "add --disease " + pathogen.label()
                  : "it has no preset, so set its generation-time and delays"));
      return "";
    }
    if (measures.stream().allMatch(one -> one.is(Signal.ILI_RATE) || one.is(Signal.ILI_PERCENT))) {
      fields.notes.warnings.add(
          "influenza-like illness names no disease, so the timings are the default ones; add"
              + " --disease influenza");
    }
    return "";
  }
}
