package org.rtstream.model.asymptomatic;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.Parameter;
import org.rtstream.model.compartment.spec.Wording;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/** Known parameters, each of which the setting {@code changes} may give anew from a date. */
final class DatedSettings {
  private record Change(LocalDate from, Parameter parameter, double value) {}

  private final Section settings;
  private final Diagram.Builder diagram;
  private final List<Section> sections;
  private final List<Change> changes = new ArrayList<>();
  private final List<String> description = new ArrayList<>();

  DatedSettings(Section settings, Diagram.Builder diagram) {
    this.settings = settings;
    this.diagram = diagram;
    sections = settings.sections("changes");
    for (Section section : sections) {
      if (!section.has("from")) {
        section.reject("from", "is needed: the first date on which the change holds");
      }
    }
  }

  Parameter read(String key, double fallback, Range range) {
    double value = settings.number(key, fallback, range);
    Parameter parameter = diagram.parameter(key.replace('-', '_'), value);
    StringBuilder line = new StringBuilder(Wording.setting(settings, key, value));
    for (Section section : sections) {
      LocalDate from = section.date("from");
      if (section.has(key) && from != null) {
        double changed = section.number(key, value, range);
        changes.add(new Change(from, parameter, changed));
        line.append(", ").append(Wording.number(changed)).append(" from ").append(from);
      }
    }
    changes.sort(Comparator.comparing(Change::from));
    description.add(line.toString());
    return parameter;
  }

  /** Values last from day to day, so only the changes need setting. */
  void apply(LocalDate date, double[] values) {
    for (Change change : changes) {
      if (!change.from().isAfter(date)) {
        values[change.parameter().index()] = change.value();
      }
    }
  }

  List<String> describe() {
    return List.copyOf(description);
  }
}
