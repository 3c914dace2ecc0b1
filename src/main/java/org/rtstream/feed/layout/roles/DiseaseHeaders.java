package org.rtstream.feed.layout.roles;

import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.signal.Pathogen;

/** Keeps apart the columns or labels of several pathogens, as in {@code flu_cases,rsv_cases}. */
final class DiseaseHeaders {
  private DiseaseHeaders() {}

  /**
   * The candidates of each pathogen, or all as one group if they do not differ in it.
   *
   * @param mapped what the user has chosen; if that is of one pathogen, the others are not wanted
   */
  static List<List<Measure>> groups(List<Measure> candidates, List<Measure> mapped) {
    Set<Pathogen> asked = pathogens(mapped);
    if (asked.size() == 1) {
      return List.of(
          candidates.stream()
              .filter(one -> one.pathogen() == null || asked.contains(one.pathogen()))
              .toList());
    }
    Set<Pathogen> named = pathogens(candidates);
    boolean general =
        candidates.stream()
            .anyMatch(
                one ->
                    one.pathogen() == null && one.meaning().isCount() && one.meaning().isPlain());
    if (named.size() < 2 || general) {
      return List.of(candidates);
    }
    return named.stream()
        .map(pathogen -> candidates.stream().filter(one -> one.pathogen() == pathogen).toList())
        .toList();
  }

  /** Gives each measure its pathogen as a disease, if there is more than one among them. */
  static void label(List<Measure> chosen) {
    if (pathogens(chosen).size() > 1) {
      chosen.replaceAll(Measure::ofItsPathogen);
    }
  }

  /** Whether most of a column's labels name pathogens. */
  static boolean namesPathogens(Field field, int rows) {
    List<String> labels = field.kind == Field.Kind.TEXT ? field.labels(rows) : List.of();
    return 2 * labels.stream().filter(label -> Heading.of(label).pathogen() != null).count()
        > labels.size();
  }

  /** Whether any of a column's labels does: laboratories test for more than we know by name. */
  static boolean namesAPathogen(Field field) {
    return field.kind == Field.Kind.TEXT
        && field.column.texts().stream().anyMatch(label -> Heading.of(label).pathogen() != null);
  }

  private static Set<Pathogen> pathogens(List<Measure> measures) {
    Set<Pathogen> found = EnumSet.noneOf(Pathogen.class);
    measures.stream().map(Measure::pathogen).filter(Objects::nonNull).forEach(found::add);
    return found;
  }
}
