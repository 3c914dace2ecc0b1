package org.rtstream.model.variational;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.assimilation.variational.Measurement;
import org.rtstream.model.Counts;
import org.rtstream.model.Diseases;
import org.rtstream.model.ModelType;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.ode.OdeEnsemble;
import org.rtstream.model.detection.SeirDetection;
import org.rtstream.model.sir.Sir;
import org.rtstream.settings.Section;

/** The real models in the variables of a fit, at random states of a population that runs short. */
class DerivativesTest {
  private static final int PEOPLE = 1_000_000;
  private static final int STATES = 5;
  private static final double STEP = 1e-4;
  private static final double TOLERANCE = 1e-5;

  static Stream<Arguments> models() {
    return Stream.of(Sir.TYPE, Sir.WITH_TREATMENT, SeirDetection.TYPE)
        .flatMap(
            type ->
                Stream.of("weekly", "totals")
                    .map(
                        compare ->
                            Arguments.of(type.name() + " " + compare, setup(type, compare))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void dayStep_hasTheJacobianOfCentralDifferences(String name, WindowSetup setup) {
    for (double[] z : states(setup)) {
      double[][] jacobian = new double[z.length][z.length];
      double[] next = setup.step().step(3, z, jacobian);
      assertThat(next).containsExactly(setup.step().step(3, z, null), within(1e-12));
      for (int j = 0; j < z.length; j++) {
        double[] column = slope(x -> setup.step().step(3, x, null), z, j);
        for (int i = 0; i < z.length; i++) {
          assertThat(jacobian[i][j])
              .as("%s: %d by %d", name, i, j)
              .isCloseTo(column[i], within(TOLERANCE));
        }
      }
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void measurements_haveTheGradientOfCentralDifferences(String name, WindowSetup setup) {
    assertThat(setup.measurements()).isNotEmpty();
    for (double[] z : states(setup)) {
      for (Measurement measurement : setup.measurements()) {
        double[] gradient = new double[z.length];
        measurement.operator().apply(z, gradient);
        for (int j = 0; j < z.length; j++) {
          double[] slope = slope(x -> new double[] {measurement.operator().apply(x, null)}, z, j);
          assertThat(gradient[j]).as(name).isCloseTo(slope[0], within(TOLERANCE));
        }
      }
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void dayStep_conservesPeopleAndAgreesWithFineSteps(String name, WindowSetup setup) {
    StateCoordinates coordinates = setup.coordinates();
    for (double[] z : states(setup)) {
      OdeEnsemble fine =
          OdeEnsemble.of(
              coordinates.spec().diagram(),
              coordinates.people(z),
              coordinates.values(z, setup.step().known(3)));
      fine.advance(64);
      double[] people = coordinates.people(setup.step().step(3, z, null));
      assertThat(Arrays.stream(people).sum()).isCloseTo(PEOPLE, within(1e-6));
      for (Compartment box : coordinates.boxes()) {
        assertThat(people[box.index()] / fine.state()[box.index()][0])
            .as("%s: %s", name, box.name())
            .isCloseTo(1, within(1e-3));
      }
    }
  }

  private static WindowSetup setup(ModelType type, String compare) {
    Section root =
        Section.of(Map.of(type.name(), Map.of("population", PEOPLE, "compare", compare)));
    var model = (VariationalModel) type.configure(root, Diseases.read(root, "", new ArrayList<>()));
    Counts counts = model.simulate(LocalDate.of(2020, 3, 1), 6, 1).counts();
    return Objects.requireNonNull(model.setup(counts));
  }

  private static List<double[]> states(WindowSetup setup) {
    RandomStream random = RandomStream.of(7);
    double[] centre = FirstGuess.of(setup).mean().clone();
    Arrays.fill(centre, 0, setup.coordinates().firstUnknown(), Math.log(PEOPLE / 30.0));
    List<double[]> states = new ArrayList<>();
    for (int i = 0; i < STATES; i++) {
      double[] z = centre.clone();
      Vectors.addScaled(z, 0.5, random.normals(z.length));
      states.add(z);
    }
    return states;
  }

  private static double[] slope(UnaryOperator<double[]> function, double[] z, int variable) {
    double[] above = z.clone();
    double[] below = z.clone();
    above[variable] += STEP;
    below[variable] -= STEP;
    double[] slope = function.apply(above);
    Vectors.addScaled(slope, -1, function.apply(below));
    Vectors.scale(slope, 1 / (2 * STEP));
    return slope;
  }
}
