package org.rtstream.model.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.OdeEnsemble;
import org.rtstream.model.compartment.ode.Parameter;
import org.rtstream.model.compartment.ode.Rate;

class DiagramTest {
  private static final double PEOPLE = 1e6;

  /** Parameters beta, latent days and infectious days; compartments S, E, I, R and a tally. */
  private static Diagram seir() {
    Diagram.Builder d = Diagram.builder();
    Parameter beta = d.parameter("beta", 0.5);
    Compartment s = d.susceptible("S", PEOPLE);
    Compartment e = d.compartment("E");
    Compartment i = d.compartment("I");
    Compartment r = d.compartment("R");
    d.infection(s, e, beta, i.weighted(1 / PEOPLE));
    d.flow(e, i, Rate.after(d.parameter("latent", 3)), d.tally("onsets", "all"));
    d.flow(i, r, Rate.after(d.parameter("infectious", 4)));
    return d.build();
  }

  /** Two groups that infect only each other, with every operator, a fork and waning. */
  private static Diagram tangled() {
    Diagram.Builder d = Diagram.builder();
    Parameter a = d.parameter("a", 0.9);
    Parameter b = d.parameter("b", 0.4);
    Parameter share = d.parameter("share", 0.3);
    Compartment s1 = d.susceptible("S", "1", 600);
    Compartment s2 = d.susceptible("S", "2", 400);
    Compartment i1 = d.compartment("I", "1");
    Compartment i2 = d.compartment("I", "2");
    Compartment late = d.compartment("L");
    Compartment r = d.compartment("R");
    d.infection(s1, i1, a, i2.weighted(1e-3), late.weighted(b.times(1e-3)));
    d.infection(s2, i2, b, List.of(i1.weighted(1e-3)), d.tally("cases", "2"));
    d.flow(i1, r, a.geometricMean(b));
    d.flow(i2, late, share.atMost(a));
    d.flow(i2, r, share.complement().over(a.plus(b)));
    d.flow(late, r, Rate.of(0.2));
    d.flow(r, s1, Rate.of(0.01));
    return d.build();
  }

  private static double[] first(OdeEnsemble odes) {
    return Arrays.stream(odes.state()).mapToDouble(row -> row[0]).toArray();
  }

  @Test
  void epidemic_endsAtTheFinalSizeOfKermackAndMcKendrick() {
    OdeEnsemble odes = OdeEnsemble.of(seir(), new double[] {PEOPLE - 1, 1, 0, 0, 0}, new double[0]);
    for (int day = 0; day < 600; day++) {
      odes.advance();
    }
    double[] state = first(odes);
    assertThat(state[3] / PEOPLE).isCloseTo(0.796812, within(1e-5)); // z = 1 − e^(−2z)
    assertThat(state[0] + state[1] + state[2] + state[3]).isCloseTo(PEOPLE, within(1e-6));
    assertThat(state[4]).isCloseTo(state[3], within(1e-6));
  }

  @Test
  void cohort_followsTheRightHandSide() {
    Diagram diagram = tangled();
    double[] state = {500, 300, 60, 40, 50, 50, 0};
    OdeEnsemble odes = OdeEnsemble.of(diagram, state, diagram.standardValues());
    odes.advance();
    for (int step = 0; step < 10_000; step++) {
      double[] slope = diagram.derivative(state, diagram.standardValues());
      Arrays.setAll(state, i -> state[i] + slope[i] / 10_000);
    }
    assertThat(first(odes)).containsExactly(state, within(0.15));
  }

  @Property(tries = 50, seed = "1")
  void reproductionAndGrowth_matchTheClosedFormsOfSeir(
      @ForAll @DoubleRange(min = 0.01, max = 3) double beta,
      @ForAll @DoubleRange(min = 0.5, max = 12) double latent,
      @ForAll @DoubleRange(min = 0.5, max = 12) double infectious) {
    double[] state = {0.6 * PEOPLE, 0, 0, 0.4 * PEOPLE, 0};
    double[] values = {beta, latent, infectious};
    double r = seir().reproduction(state, values);
    double growth = seir().growthRate(state, values, r);
    assertThat(r).isCloseTo(0.6 * beta * infectious, withinPercentage(1e-9));
    assertThat((1 + growth * latent) * (1 + growth * infectious)).isCloseTo(r, within(1e-5));
  }

  @Test
  void reproduction_ofGroupsThatInfectOnlyEachOther_isTheGeometricMean() {
    Diagram diagram = tangled();
    double byFirst = 0.4 * 0.4 / Math.sqrt(0.9 * 0.4);
    double bySecond = 0.9 * 0.6 * (1 + 0.4 * 0.3 / 0.2) / (0.3 + 0.7 / 1.3);
    assertThat(diagram.reproduction(diagram.untouchedState(), diagram.standardValues()))
        .isCloseTo(Math.sqrt(byFirst * bySecond), within(1e-6));
  }

  @Test
  void stiffAndBrokenMembers_harmNoOther() {
    Diagram diagram = seir();
    OdeEnsemble odes = new OdeEnsemble(diagram, 4);
    Arrays.fill(odes.state()[2], 1000);
    odes.set(diagram.parameters().get(0), 0);
    odes.set(diagram.parameters().get(2), new double[] {4, 0.05, 0, Double.NaN});
    odes.advance();
    assertThat(odes.state()[2][0]).isCloseTo(1000 * Math.exp(-0.25), within(1e-3));
    assertThat(odes.state()[3][1]).isCloseTo(1000, within(1e-3));
    assertThat(odes.state()[3][2]).isNaN();
  }

  @Test
  void steer_setsEveryMembersEffectiveR() {
    Diagram diagram = tangled();
    OdeEnsemble odes = new OdeEnsemble(diagram, 3);
    odes.set(diagram.parameters().get(0), new double[] {0.5, 1, 2});
    odes.steer(1.2);
    assertThat(odes.reproduction()).containsExactly(new double[] {1.2, 1.2, 1.2}, within(1e-9));
  }

  @Test
  void conserve_takesFromTheSusceptiblesUntilFewAreLeft() {
    double[][] state = {{5, 5}, {1e5, 1e6}, {1e5, 1e6}, {0, 0}, {7, 7}};
    seir().conserve(state);
    assertThat(state[0]).containsExactly(new double[] {8e5, 1e4}, within(1e-6));
    assertThat(state[1]).containsExactly(new double[] {1e5, 4.95e5}, within(1e-6));
    assertThat(state[4]).containsExactly(7, 7);
  }
}
