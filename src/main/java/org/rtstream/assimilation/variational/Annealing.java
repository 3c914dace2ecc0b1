package org.rtstream.assimilation.variational;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Variational annealing (Ye et al. 2015). The whole path is unknown, and the dynamics are a penalty
 * whose weight Rf = firstWeight · growth^step rises step by step. Each step starts from the last
 * one's minimum, which leads the path into a deep minimum before the cost becomes rugged.
 */
public record Annealing(double firstWeight, double growth, int steps) {
  /** The first step comes from afar and the last must arrive; the others need only keep up. */
  private static final int ITERATIONS = 15;

  private static final int END_ITERATIONS = 100;
  private static final double TOLERANCE = 1e-3;
  private static final double LAST_TOLERANCE = 1e-6;

  /** The cost is level if it rose by less than this share while Rf last rose so many times. */
  private static final double PLATEAU_RISE = 0.1;

  private static final double PLATEAU_WEIGHT_RATIO = 16;

  /**
   * What became of one start.
   *
   * @param costs after each step
   * @param states the last path, as [time][variable]
   * @param misfit the mean squared residual of the measurements; about 1 if their sds are right
   * @param plateau whether the cost had levelled off, so that the path obeys the dynamics
   */
  public record Start(double[] costs, double[][] states, double misfit, boolean plateau) {
    public double cost() {
      return costs[costs.length - 1];
    }
  }

  /**
   * The outcome.
   *
   * @param best the start with the lowest last cost
   * @param states its path, with each time's covariance from Gauss-Newton's Hessian
   */
  public record Result(List<Start> starts, Start best, List<Gaussian> states) {}

  /**
   * Anneals from several starts side by side. They share nothing, so the result does not depend on
   * the number of threads.
   *
   * @param guesses for each start's number, its first path as [time][variable]
   */
  public Result run(PathProblem problem, int starts, IntFunction<double[][]> guesses) {
    return run(problem, starts, guesses, part -> {});
  }

  /** The same, telling each part of the work that is done. */
  public Result run(
      PathProblem problem, int starts, IntFunction<double[][]> guesses, DoubleConsumer progress) {
    Runnable stepDone = () -> progress.accept(1.0 / starts / steps);
    List<Start> all =
        IntStream.range(0, starts)
            .parallel()
            .mapToObj(start -> anneal(problem, guesses.apply(start), stepDone))
            .toList();
    Start best = all.stream().min(Comparator.comparingDouble(Start::cost)).orElseThrow();
    if (!Double.isFinite(best.cost())) {
      throw new ArithmeticException("no start of the annealing has a finite cost");
    }
    return new Result(all, best, marginals(problem, best.states()));
  }

  /** Rf at a step, counted from 0. */
  public double weight(int step) {
    return firstWeight * Math.pow(growth, step);
  }

  private Start anneal(PathProblem problem, double[][] guess, Runnable stepDone) {
    Action layout = new Action(problem, firstWeight);
    GaussNewton solver = solver(problem, layout);
    Bounds bounds =
        new Bounds(
            repeated(problem, layout, problem.bounds().lower()),
            repeated(problem, layout, problem.bounds().upper()));
    double[] costs = new double[steps];
    var point = solver.minimise(layout, layout.path(guess), bounds, 0, 0);
    for (int step = 0; step < steps; step++) {
      boolean last = step == steps - 1;
      point =
          solver.minimise(
              new Action(problem, weight(step)),
              point.x(),
              bounds,
              last || step == 0 ? END_ITERATIONS : ITERATIONS,
              last ? LAST_TOLERANCE : TOLERANCE);
      costs[step] = point.cost();
      stepDone.run();
    }
    double[] path = point.x();
    double[][] states = new double[problem.times()][];
    Arrays.setAll(states, time -> layout.state(path, time));
    double misfit =
        Arrays.stream(point.residuals(), 0, problem.measurements().size())
            .map(residual -> residual * residual)
            .average()
            .orElse(0);
    return new Start(costs, states, misfit, isLevel(costs));
  }

  private boolean isLevel(double[] costs) {
    int back = (int) Math.ceil(Math.log(PLATEAU_WEIGHT_RATIO) / Math.log(growth) - 1e-9);
    double last = costs[steps - 1];
    return back < steps
        && Double.isFinite(last)
        && last - costs[steps - 1 - back] <= PLATEAU_RISE * last;
  }

  private List<Gaussian> marginals(PathProblem problem, double[][] states) {
    Action action = new Action(problem, weight(steps - 1));
    Envelope inverse = solver(problem, action).covariance(action, action.path(states));
    int size = states[0].length;
    List<Gaussian> marginals = new ArrayList<>();
    for (int time = 0; time < states.length; time++) {
      double[][] covariance = new double[size][size];
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          covariance[i][j] = inverse.get(action.index(time, i), action.index(time, j));
        }
      }
      marginals.add(new Gaussian(states[time], covariance));
    }
    return marginals;
  }

  private static GaussNewton solver(PathProblem problem, Action layout) {
    return new GaussNewton(layout.shape(), repeated(problem, layout, problem.priorSds()));
  }

  private static double[] repeated(PathProblem problem, Action layout, double[] state) {
    double[][] states = new double[problem.times()][];
    Arrays.fill(states, state);
    return layout.path(states);
  }
}
