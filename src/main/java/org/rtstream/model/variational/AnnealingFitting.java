package org.rtstream.model.variational;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.variational.Annealing;
import org.rtstream.assimilation.variational.Gaussian;
import org.rtstream.assimilation.variational.PathProblem;
import org.rtstream.model.Details;
import org.rtstream.model.Fit;
import org.rtstream.model.Run;
import org.rtstream.model.Summary;

/** Fits a model's whole path by variational annealing, from random starts. */
record AnnealingFitting(WindowSetup setup, VariationalSettings settings, Run run) {
  Fit fit(@Nullable Details details) {
    StateCoordinates coordinates = setup.coordinates();
    FirstGuess prior = FirstGuess.of(setup);
    PathProblem problem =
        new PathProblem(
            setup.step(),
            setup.counts().days() + 1,
            prior.mean(),
            prior.sds(),
            Arrays.copyOf(coordinates.drifts(), coordinates.changing()),
            coordinates.bounds(),
            setup.measurements());
    Annealing.Result result =
        settings
            .annealing()
            .run(problem, settings.starts(), start -> guess(problem, start), run.progress());
    double misfit = result.best().misfit();
    List<Gaussian> states =
        result.states().stream().map(state -> state.inflated(Math.max(1, misfit))).toList();
    if (details != null) {
      new PathDiagnosticsWriter(setup, states, misfit, details).write();
      tellCosts(result, details);
    }
    List<String> verdict = new IdentifiabilityVerdict(setup, result, states).sentences();
    if (!result.best().plateau()) {
      return PathFit.nothing(verdict);
    }
    boolean[] informed = new boolean[setup.counts().days()];
    Arrays.fill(informed, true);
    return new PathFit(setup, states, informed, run, verdict);
  }

  /** A draw from the prior, held at all times: a path that knows of neither data nor dynamics. */
  private double[][] guess(PathProblem problem, int start) {
    double[] state =
        Gaussian.independent(problem.priorMean(), problem.priorSds())
            .sample(1, RandomStream.of(run.seed(), start))[0];
    double[][] path = new double[problem.times()][];
    Arrays.fill(path, state);
    return path;
  }

  private static void tellCosts(Annealing.Result result, Details details) {
    for (int start = 0; start < result.starts().size(); start++) {
      double[] costs = result.starts().get(start).costs();
      if (Arrays.stream(costs).allMatch(cost -> cost > 0 && Double.isFinite(cost))) {
        details.add(
            new Details.Curve(
                "Cost during annealing",
                "annealing step",
                "log10 of the cost",
                "start " + (start + 1),
                IntStream.range(0, costs.length).asDoubleStream().toArray(),
                Arrays.stream(costs).map(Math::log10).toArray()));
      }
    }
    details.add(new Details.Parameter("cost", null, Summary.exact(result.best().cost())));
    details.add(new Details.Parameter("misfit", null, Summary.exact(result.best().misfit())));
  }
}
