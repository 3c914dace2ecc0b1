package org.rtstream.assimilation.variational;

import org.jspecify.annotations.Nullable;

/**
 * The cost of a whole path: measurement error, model error with weight Rf, and the prior.
 *
 * <p>A path is laid out as one block of changing variables for each time, and then the constants.
 * Each residual touches two neighbouring blocks at most, and the constants.
 */
final class Action implements Cost {
  private final PathProblem problem;
  private final int block;
  private final int size;
  private final int border;
  private final double modelRoot;

  Action(PathProblem problem, double modelWeight) {
    this.problem = problem;
    block = problem.driftSds().length;
    size = problem.priorMean().length;
    border = block * problem.times();
    modelRoot = Math.sqrt(modelWeight);
  }

  int[] shape() {
    return Envelope.blockTridiagonal(problem.times(), block, size - block);
  }

  /** Where a variable of the state at some time lies in a path. */
  int index(int time, int variable) {
    return variable < block ? time * block + variable : border + variable - block;
  }

  /** The path through states given as [time][variable], with the first state's constants. */
  double[] path(double[][] states) {
    double[] path = new double[border + size - block];
    for (int time = 0; time < problem.times(); time++) {
      System.arraycopy(states[time], 0, path, time * block, block);
    }
    System.arraycopy(states[0], block, path, border, size - block);
    return path;
  }

  double[] state(double[] path, int time) {
    double[] state = new double[size];
    System.arraycopy(path, time * block, state, 0, block);
    System.arraycopy(path, border, state, block, size - block);
    return state;
  }

  /** The measurements' residuals, then the prior's, then the model's in order of time. */
  @Override
  public double[] residuals(double[] path, @Nullable Jacobian jacobian) {
    double[] residuals = new double[problem.measurements().size() + size + border - block];
    int row = 0;
    double[] gradient = jacobian == null ? null : new double[size];
    for (Measurement measurement : problem.measurements()) {
      residuals[row++] = measurement.residual(state(path, measurement.time()), gradient);
      if (jacobian != null && gradient != null) {
        jacobian.put(measurement.time() * block, 1, gradient, 0, block);
        jacobian.put(border, 1, gradient, block, size);
        jacobian.endRow();
      }
    }
    for (int i = 0; i < size; i++) {
      double weight = 1 / problem.priorSds()[i];
      residuals[row++] = weight * (path[index(0, i)] - problem.priorMean()[i]);
      if (jacobian != null) {
        jacobian.put(index(0, i), weight);
        jacobian.endRow();
      }
    }
    double[][] local = jacobian == null ? null : new double[size][size];
    for (int time = 0; time + 1 < problem.times(); time++) {
      double[] expected = problem.dynamics().step(time, state(path, time), local);
      for (int i = 0; i < block; i++) {
        double drift = problem.driftSds()[i];
        double weight = drift > 0 ? 1 / drift : modelRoot;
        residuals[row++] = weight * (path[index(time + 1, i)] - expected[i]);
        if (jacobian != null && local != null) {
          jacobian.put(time * block, -weight, local[i], 0, block);
          jacobian.put(index(time + 1, i), weight);
          jacobian.put(border, -weight, local[i], block, size);
          jacobian.endRow();
        }
      }
    }
    return residuals;
  }
}
