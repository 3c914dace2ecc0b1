package org.rtstream.model.variational;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.variational.Bounds;
import org.rtstream.assimilation.variational.Gaussian;
import org.rtstream.model.Counts;
import org.rtstream.model.Fit;
import org.rtstream.model.Reproduction;
import org.rtstream.model.Run;
import org.rtstream.model.Scenario;
import org.rtstream.model.compartment.CompartmentForecaster;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.OdeEnsemble;

/**
 * R and forecasts from a fitted path.
 *
 * @param states at every time from the start of the first day to the end of the last
 * @param informed for each day, whether reports bear on it
 */
record PathFit(
    WindowSetup setup, List<Gaussian> states, boolean[] informed, Run run, List<String> notes)
    implements Fit {
  private static final double NUDGE = 1e-5;

  /** A fit that has only its notes to give. */
  static Fit nothing(List<String> sentences) {
    return new Fit() {
      @Override
      public @Nullable Reproduction reproduction(int day) {
        return null;
      }

      @Override
      public Map<String, double[][]> forecast(Scenario scenario, int days, int samples) {
        return Map.of();
      }

      @Override
      public List<String> notes() {
        return sentences;
      }
    };
  }

  /** Log-normal, with the state's covariance carried over to first order. */
  @Override
  public @Nullable Reproduction reproduction(int dayOfWindow) {
    int day = dayOfWindow - setup.skippedDays();
    if (day < 0 || !informed[day]) {
      return null;
    }
    Gaussian state = states.get(day);
    int size = state.mean().length;
    double[][] points = new double[size + 1][];
    for (int i = 0; i <= size; i++) {
      points[i] = state.mean().clone();
      if (i < size) {
        points[i][i] += NUDGE;
      }
    }
    Diagram diagram = setup.coordinates().spec().diagram();
    OdeEnsemble odes = new OdeEnsemble(diagram, points.length);
    double[][] values = fill(points, day, odes.state());
    diagram.parameters().forEach(parameter -> odes.set(parameter, values[parameter.index()]));
    double[] r = odes.reproduction();
    double[] gradient = new double[size];
    for (int i = 0; i < size; i++) {
      gradient[i] = (r[i] / r[size] - 1) / NUDGE;
    }
    return Reproduction.logNormal(Math.log(r[size]), state.sd(gradient), odes.growthRate(r[size]));
  }

  @Override
  public Map<String, double[][]> forecast(Scenario scenario, int days, int samples) {
    Counts counts = setup.counts();
    int last = counts.days() - 1;
    if (!informed[last]) {
      return Map.of();
    }
    Bounds bounds = setup.coordinates().bounds();
    double[][] draws =
        states.get(last + 1).sample(Math.max(samples, run.members()), RandomStream.of(run.seed()));
    for (int i = 0; i < draws.length; i++) {
      draws[i] = bounds.clamp(draws[i]);
    }
    var spec = setup.coordinates().spec();
    double[][] people = new double[spec.diagram().compartments().size()][draws.length];
    double[][] values = fill(draws, last, people);
    return CompartmentForecaster.of(spec, counts.date(last), people, values, counts, run.seed())
        .forecast(scenario, days, samples);
  }

  /** Writes each point's people as [compartment][point], and returns its parameters likewise. */
  private double[][] fill(double[][] points, int day, double[][] people) {
    double[] known = setup.step().known(day);
    double[][] values = new double[known.length][points.length];
    for (int j = 0; j < points.length; j++) {
      double[] own = setup.coordinates().people(points[j]);
      for (int i = 0; i < own.length; i++) {
        people[i][j] = own[i];
      }
      own = setup.coordinates().values(points[j], known);
      for (int i = 0; i < own.length; i++) {
        values[i][j] = own[i];
      }
    }
    return values;
  }
}
