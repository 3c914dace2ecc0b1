package org.rtstream.model.contact;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.spec.Wording;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/** The settings that have a value for each age group. The well-mixed form pools them into one. */
final class ContactSettings {
  /** The form of the transmission matrix. */
  enum Matrix {
    /** A value for each group, from which those between groups follow. */
    DIAGONAL,
    /** A value for each pair of groups. */
    FULL,
    /** No groups. */
    WELL_MIXED
  }

  // The groups of Rosa et al., with Argentina's population.
  private static final List<String> AGES = List.of("0-29", "30-64", "65+");
  private static final double[] PEOPLE = {22e6, 18e6, 4.8e6};

  private final Section settings;
  private final Matrix matrix;
  private final List<String> ages;
  private final double[] people;

  ContactSettings(Section settings) {
    this.settings = settings;
    matrix = settings.choice("matrix", Matrix.DIAGONAL);
    List<String> given = settings.texts("ages");
    ages = given.isEmpty() ? AGES : given;
    if (new HashSet<>(ages).size() < ages.size()) {
      settings.reject("ages", "names a group twice");
    }
    double[] unlimited = new double[ages.size()];
    Arrays.fill(unlimited, Wording.UNLIMITED_PEOPLE / ages.size());
    boolean papers = ages.equals(AGES);
    double[] counted =
        settings.numbers(
            "population",
            papers && matrix != Matrix.WELL_MIXED ? PEOPLE : unlimited,
            Range.atLeast(1));
    if (counted.length == 1 && papers) {
      double scale = counted[0] / Arrays.stream(PEOPLE).sum();
      counted = Arrays.stream(PEOPLE).map(group -> group * scale).toArray();
    }
    if (counted.length != ages.size()) {
      settings.reject("population", "must have a number for each of the " + ages.size() + " ages");
      counted = unlimited;
    }
    people = counted;
  }

  Matrix matrix() {
    return matrix;
  }

  List<String> ages() {
    return matrix == Matrix.WELL_MIXED ? List.of(Track.ALL_AGES) : ages;
  }

  double[] people() {
    return matrix == Matrix.WELL_MIXED
        ? new double[] {Arrays.stream(people).sum()}
        : people.clone();
  }

  /**
   * One number for all groups, or one for each.
   *
   * @param usual for the paper's three groups; any other number of groups gets their mean
   */
  double[] byGroup(String key, Range range, double... usual) {
    double[] fallback = usual.length == ages.size() ? usual : new double[] {Vectors.mean(usual)};
    double[] given = settings.numbers(key, fallback, range);
    if (given.length != 1 && given.length != ages.size()) {
      settings.reject(key, "must be one number, or one for each of the " + ages.size() + " ages");
      given = fallback;
    }
    double[] values = Arrays.copyOf(given, ages.size());
    Arrays.fill(values, given.length, values.length, given[0]);
    return matrix == Matrix.WELL_MIXED
        ? new double[] {Vectors.dot(values, people) / Arrays.stream(people).sum()}
        : values;
  }
}
