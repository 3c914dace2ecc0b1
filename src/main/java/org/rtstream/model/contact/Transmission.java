package org.rtstream.model.contact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.Parameter;
import org.rtstream.model.compartment.ode.Rate;
import org.rtstream.model.compartment.spec.Unknown;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/**
 * The matrix Λ: entry (j, k) is how many one case of group k would infect in a wholly susceptible
 * group j. The lower triangle follows from the upper by λ_jk N_j = λ_kj N_k.
 */
final class Transmission {
  private final double[] people;
  private final List<Unknown> unknowns = new ArrayList<>();
  private final Rate[][] estimated;

  /** A scenario or a twin turns the estimate off, and sets each entry instead. */
  private final Parameter estimateUsed;

  private final Parameter[][] imposed;

  Transmission(Section settings, ContactSettings groups, Diagram.Builder d) {
    people = groups.people();
    List<String> ages = groups.ages();
    int size = ages.size();
    double coupling = settings.number("coupling", 0.4, Range.between(0.001, 1));
    // The groups' steps are independent, so each must be longer for R to move as far. In the full
    // form, long steps mostly spread the entries that no report can tell apart.
    boolean diagonal = size > 1 && groups.matrix() == ContactSettings.Matrix.DIAGONAL;
    double drift = settings.number("drift", diagonal ? 0.12 : 0.08, Range.between(0.0001, 1));
    double usual = 1 / (1 + coupling * (size - 1));
    double[] guess = groups.byGroup("transmission", Range.aboveZeroUpTo(20), usual);
    estimated = new Rate[size][size];
    imposed = new Parameter[size][size];
    estimateUsed = d.parameter("estimate_used", 1);
    for (int j = 0; j < size; j++) {
      estimated[j][j] = free(d, ages.get(j), guess[j], drift);
      Arrays.setAll(imposed[j], k -> d.parameter("imposed", 0));
    }
    for (int j = 0; j < size; j++) {
      for (int k = j + 1; k < size; k++) {
        double between = coupling * Math.sqrt(guess[j] * guess[k]);
        estimated[j][k] =
            groups.matrix() == ContactSettings.Matrix.FULL
                ? free(d, ages.get(j) + " x " + ages.get(k), between, drift)
                : estimated[j][j].geometricMean(estimated[k][k]).times(coupling);
        estimated[k][j] = estimated[j][k].times(people[j] / people[k]);
      }
    }
  }

  List<Unknown> unknowns() {
    return List.copyOf(unknowns);
  }

  Rate entry(int j, int k) {
    return estimated[j][k].times(estimateUsed).plus(imposed[j][k]);
  }

  void impose(double[][] matrix, double[] values) {
    int size = people.length;
    if (matrix.length != size || Arrays.stream(matrix).anyMatch(row -> row.length != size)) {
      throw new InputException(
          "a scenario's contacts must have %d rows of %d numbers, one for each age group"
              .formatted(size, size));
    }
    values[estimateUsed.index()] = 0;
    for (int j = 0; j < size; j++) {
      for (int k = 0; k < size; k++) {
        values[imposed[j][k].index()] = matrix[j][k];
      }
    }
  }

  /** The twin of Rosa et al. for three groups: a lockdown on day 80, which is eased on day 140. */
  void imposeTwin(double[] values, int day) {
    double[][] matrix;
    if (day < 80) {
      matrix = new double[][] {{1.6, 0.5, 0.4}, {0, 1.8, 0.3}, {0, 0, 1.4}};
    } else if (day < 140) {
      matrix = new double[][] {{0.4, 0.15, 0.13}, {0, 0.6, 0.1}, {0, 0, 0.3}};
    } else {
      matrix = new double[][] {{1.6, 0.36, 0.25}, {0, 1.2, 0.2}, {0, 0, 1.35}};
    }
    for (int j = 0; j < matrix.length; j++) {
      for (int k = j + 1; k < matrix.length; k++) {
        matrix[k][j] = matrix[j][k] * people[j] / people[k];
      }
    }
    impose(matrix, values);
  }

  private Parameter free(Diagram.Builder d, String ages, double guess, double drift) {
    Parameter parameter = d.parameter("transmission[" + ages + "]", guess);
    unknowns.add(Unknown.of(parameter, 0.7 * guess).drifting(drift).within(0.001, 100));
    return parameter;
  }
}
