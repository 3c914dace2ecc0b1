package org.rtstream.model.age;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.spec.Wording;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/**
 * The age groups.
 *
 * @param severe each group's risk of a severe course, over the population's
 * @param fatal the same for a fatal course
 */
record AgeTable(List<String> names, double[] people, double[] severe, double[] fatal) {
  // The groups and weights of Evensen et al. (2021), and the ages of Norway in 2020, per thousand.
  private static final List<String> NAMES =
      List.of(
          "0-5", "6-12", "13-19", "20-29", "30-39", "40-49", "50-59", "60-69", "70-79", "80-89",
          "90+");
  private static final double[] AGES = {65, 84, 83, 133, 136, 135, 131, 109, 81, 35, 8};
  private static final double[] SEVERE = {
    0, 0, 0.0001, 0.0037, 0.011, 0.014, 0.027, 0.039, 0.055, 0.055, 0.055
  };
  private static final double[] FATAL = {
    0, 0, 0, 0.002, 0.002, 0.004, 0.013, 0.036, 0.080, 0.140, 0.140
  };

  static AgeTable read(Section settings) {
    List<String> names = settings.texts("ages");
    double[] people =
        settings.numbers("population", new double[] {Wording.UNLIMITED_PEOPLE}, Range.atLeast(1));
    if (!settings.has("population") && !names.isEmpty() && names.size() != AGES.length) {
      people = new double[names.size()];
      Arrays.fill(people, Wording.UNLIMITED_PEOPLE / names.size());
    } else if (people.length == 1 && (names.isEmpty() || names.size() == AGES.length)) {
      double total = people[0];
      people = Arrays.stream(AGES).map(perThousand -> total * perThousand / 1000).toArray();
    }
    if (people.length == 0) {
      settings.reject("population", "is empty; it must be a number, or one for each age group");
      people = AGES;
    }
    int size = people.length;
    if (!names.isEmpty() && names.size() != size) {
      settings.reject("population", "must have a number for each of the " + names.size() + " ages");
    } else if (new HashSet<>(names).size() < names.size()) {
      settings.reject("ages", "names a group twice");
    }
    if (names.size() != size) {
      names = IntStream.range(0, size).mapToObj(i -> defaultName(i, size)).toList();
    }
    return new AgeTable(
        names,
        people,
        risks(settings, "severe-weights", SEVERE, people),
        risks(settings, "fatal-weights", FATAL, people));
  }

  int size() {
    return people.length;
  }

  double total() {
    return Arrays.stream(people).sum();
  }

  /** Says what is wrong with the shape of a contact matrix; empty if nothing is. */
  String fault(double[][] contacts) {
    if (contacts.length != size() || Arrays.stream(contacts).anyMatch(r -> r.length != size())) {
      return "must have " + size() + " rows of " + size() + " numbers, one for each age group";
    }
    return meanContact(contacts) > 0 ? "" : "must have a number above 0";
  }

  /** aᵀ A a, with a the shares of the groups. */
  double meanContact(double[][] contacts) {
    double sum = 0;
    for (int i = 0; i < size(); i++) {
      sum += people[i] * Vectors.dot(contacts[i], people);
    }
    return sum / (total() * total());
  }

  private static String defaultName(int group, int size) {
    if (size == 1) {
      return Track.ALL_AGES;
    }
    return size == NAMES.size() ? NAMES.get(group) : "group " + (group + 1);
  }

  private static double[] risks(Section settings, String key, double[] usual, double[] people) {
    double[] even = new double[people.length];
    Arrays.fill(even, 1);
    double[] weights =
        settings.numbers(key, usual.length == people.length ? usual : even, Range.NON_NEGATIVE);
    if (weights.length != people.length || Vectors.dot(weights, people) == 0) {
      settings.reject(key, "must have " + people.length + " numbers, and not only zeros");
      return even;
    }
    double mean = Vectors.dot(weights, people) / Arrays.stream(people).sum();
    return Arrays.stream(weights).map(weight -> weight / mean).toArray();
  }
}
