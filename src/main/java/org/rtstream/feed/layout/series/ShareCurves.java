package org.rtstream.feed.layout.series;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Limits;
import org.rtstream.feed.Observation;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.roles.Measure;
import org.rtstream.signal.Signal;

/** Gives percentages their unit, and holds positives against their tests. */
final class ShareCurves {
  private ShareCurves() {}

  /** The curves of a percentage or a rate, with proportions turned into percentages. */
  static List<Curve> inUnit(Measure measure, List<Curve> curves, String fileName, ReadNotes notes) {
    String name = ReadNotes.quote(measure.name());
    if (!curves.isEmpty()
        && curves.stream().noneMatch(curve -> curve.age().equals(Observation.ALL_AGES))) {
      notes.warnings.add(
          name
              + " is given only for age groups, which cannot be added up; R needs a row for all"
              + " ages");
    }
    if (!Signal.is(measure.meaning().signal(), Signal.Kind.PERCENTAGE)) {
      return curves;
    }
    boolean percent =
        Vocabulary.mentions(measure.name(), "percent")
            || measure.sources().stream()
                .anyMatch(
                    source -> source.field() != null && source.field().kind == Field.Kind.PERCENT);
    boolean small = new CurveShape(curves).largest() <= 1;
    boolean said =
        percent || !small || Vocabulary.mentions(measure.name() + " " + fileName, "proportion");
    // A header that says nothing could still be of percentages under 1, but R is nearly the same.
    (said ? notes.how : notes.warnings)
        .add(
            name
                + (percent || !small
                    ? " in percent"
                    : " taken as proportions, and multiplied by 100")
                + (said
                    ? ""
                    : ", as none is over 1; a header with \"percent\" or \"proportion\" settles"
                        + " it"));
    return percent || !small
        ? curves
        : curves.stream().map(curve -> curve.map(i -> percent(curve.values()[i]), 0)).toList();
  }

  /** Shifts the decimal point, as a product would blur how the value was rounded. */
  private static double percent(double proportion) {
    return Double.isNaN(proportion)
        ? proportion
        : BigDecimal.valueOf(proportion).movePointRight(2).doubleValue();
  }

  /** Positives or tests as new counts, where they come as running totals. */
  static List<Curve> asNew(Measure measure, List<Curve> curves, ReadNotes notes) {
    CurveShape shape = new CurveShape(curves);
    boolean called = Heading.of(measure.name()).has(Concept.CUMULATIVE);
    if (called ? shape.goesUpAndDown() : !shape.isSurelyTotal()) {
      return curves;
    }
    notes.warnings.add(
        ReadNotes.quote(measure.name())
            + " is a running total, so its rises are read as "
            + measure.meaning().signal());
    return curves.stream()
        .map(curve -> curve.map(i -> rise(curve, i), 0))
        .filter(curve -> curve.size() > 0)
        .toList();
  }

  private static @Nullable Double rise(Curve curve, int index) {
    int before = index - 1;
    while (before >= 0 && curve.days()[before] == curve.days()[index]) {
      before--;
    }
    double rise = before < 0 ? Double.NaN : curve.values()[index] - curve.values()[before];
    return rise >= 0 ? rise : null;
  }

  /** The tests of each curve of positives. Those for all pathogens serve any without its own. */
  static List<Curve> testsOf(List<Curve> positives, List<Curve> tests) {
    Map<List<String>, Curve> byKey = new HashMap<>();
    tests.forEach(
        curve ->
            byKey.put(
                List.of(
                    curve.region(),
                    Vocabulary.isTotal(curve.disease()) ? "" : curve.disease(),
                    curve.age()),
                curve));
    List<Curve> matched = new ArrayList<>();
    for (Curve curve : positives) {
      Curve own =
          byKey.getOrDefault(curve.key(), byKey.get(List.of(curve.region(), "", curve.age())));
      if (own != null) {
        matched.add(own.withDisease(curve.disease()));
      }
    }
    return matched;
  }

  /** What is told of a day with more positives than tests. */
  interface Refuser {
    void refuse(Curve positives, int day, String reason);
  }

  record Possible(List<Curve> positives, List<Curve> tests) {}

  /** Both without the reports in which positives outnumber the tests, as either may be wrong. */
  static Possible possible(List<Curve> positives, List<Curve> tests, Refuser refuser) {
    Set<List<Object>> refused = new HashSet<>();
    List<Curve> possible = new ArrayList<>();
    Map<List<String>, Curve> byKey = new HashMap<>();
    tests.forEach(curve -> byKey.put(curve.key(), curve));
    for (Curve curve : positives) {
      Curve own = byKey.get(curve.key());
      Map<List<Integer>, Double> tested = new HashMap<>();
      for (int i = 0; own != null && i < own.size(); i++) {
        tested.put(List.of(own.days()[i], own.reportedOn(i)), own.values()[i]);
      }
      possible.add(
          curve.map(
              i -> {
                String fault =
                    Limits.positivityFault(
                        curve.values()[i],
                        tested.getOrDefault(
                            List.of(curve.days()[i], curve.reportedOn(i)), Double.NaN));
                if (fault != null) {
                  refuser.refuse(curve, curve.days()[i], fault);
                  refused.add(report(curve, i));
                }
                return fault == null ? curve.values()[i] : null;
              },
              0));
    }
    possible.removeIf(curve -> curve.size() == 0);
    return new Possible(
        possible,
        tests.stream()
            .map(
                curve ->
                    curve.map(
                        i -> refused.contains(report(curve, i)) ? null : curve.values()[i], 0))
            .filter(curve -> curve.size() > 0)
            .toList());
  }

  private static List<Object> report(Curve curve, int index) {
    return List.of(curve.key(), curve.days()[index], curve.reportedOn(index));
  }
}
