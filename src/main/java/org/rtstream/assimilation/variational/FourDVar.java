package org.rtstream.assimilation.variational;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Vectors;

/**
 * Strong-constraint 4D-Var over one window: the state x at its start that minimises
 *
 * <pre>J(x) = ½ (x − b)ᵀ B⁻¹ (x − b) + ½ Σ ((h(M(x)) − y) / sd)²</pre>
 *
 * <p>States are small here, so the tangent is carried forward whole and no adjoint is needed.
 */
final class FourDVar {
  private static final int STEPS = 50;
  private static final double TOLERANCE = 1e-8;

  private final Dynamics dynamics;
  private final int start;
  private final Gaussian background;
  private final List<Measurement> measurements;
  private final double[][] whitening;

  /**
   * A fitted window.
   *
   * @param state at the window's start, with the inverse of Gauss-Newton's Hessian as covariance
   * @param misfit the mean squared residual of the measurements; about 1 if their sds are right
   */
  public record Solution(Gaussian state, double misfit) {}

  /**
   * States the problem.
   *
   * @param background what is known of the state at time {@code start}; of full rank
   * @param measurements in order of time, none before {@code start}
   */
  public FourDVar(
      Dynamics dynamics, int start, Gaussian background, List<Measurement> measurements) {
    this.dynamics = dynamics;
    this.start = start;
    this.background = background;
    this.measurements = measurements;
    whitening = invertLower(background.root());
  }

  /**
   * Finds the minimum.
   *
   * @param stages groups of variables that are fitted in turn while the rest stand still
   * @param joint whether all variables are then fitted together
   */
  public Solution solve(Bounds bounds, List<int[]> stages, boolean joint) {
    int size = whitening.length;
    double[] scales = IntStream.range(0, size).mapToDouble(background::sd).toArray();
    GaussNewton solver = new GaussNewton(new int[size], scales);
    double[] x = bounds.clamp(background.mean());
    for (int[] stage : stages) {
      x = solver.minimise(this::residuals, x, bounds.freeing(stage, x), STEPS, TOLERANCE).x();
    }
    var best = solver.minimise(this::residuals, x, bounds, joint ? STEPS : 0, TOLERANCE);
    if (!Double.isFinite(best.cost())) {
      throw new ArithmeticException("the background leads to a cost that is not finite");
    }
    Envelope inverse = solver.covariance(this::residuals, best.x());
    double[][] covariance = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        covariance[i][j] = inverse.get(i, j);
      }
    }
    double squares = 0;
    for (int i = size; i < best.residuals().length; i++) {
      squares += best.residuals()[i] * best.residuals()[i];
    }
    return new Solution(
        new Gaussian(best.x(), covariance), squares / Math.max(1, measurements.size()));
  }

  /** The background's residuals, then the measurements'. */
  double[] residuals(double[] x, @Nullable Jacobian jacobian) {
    int size = x.length;
    double[] residuals = new double[size + measurements.size()];
    double[] departure = x.clone();
    Vectors.addScaled(departure, -1, background.mean());
    double[][] tangent = new double[size][size];
    for (int i = 0; i < size; i++) {
      residuals[i] = Vectors.dot(whitening[i], departure);
      tangent[i][i] = 1;
      addRow(jacobian, whitening[i]);
    }
    double[][] local = jacobian == null ? null : new double[size][size];
    double[] gradient = jacobian == null ? null : new double[size];
    double[] state = x;
    int time = start;
    int row = size;
    for (Measurement measurement : measurements) {
      for (; time < measurement.time(); time++) {
        state = dynamics.step(time, state, local);
        if (local != null) {
          double[][] before = tangent;
          tangent = new double[size][];
          for (int i = 0; i < size; i++) {
            tangent[i] = times(local[i], before);
          }
        }
      }
      residuals[row++] = measurement.residual(state, gradient);
      if (gradient != null) {
        addRow(jacobian, times(gradient, tangent));
      }
    }
    return residuals;
  }

  private static void addRow(@Nullable Jacobian jacobian, double[] row) {
    if (jacobian != null) {
      jacobian.put(0, 1, row, 0, row.length);
      jacobian.endRow();
    }
  }

  private static double[] times(double[] row, double[][] matrix) {
    double[] product = new double[row.length];
    for (int k = 0; k < row.length; k++) {
      if (row[k] != 0) {
        Vectors.addScaled(product, row[k], matrix[k]);
      }
    }
    return product;
  }

  private static double[][] invertLower(double[][] lower) {
    double[][] inverse = new double[lower.length][lower.length];
    for (int i = 0; i < lower.length; i++) {
      if (!(lower[i][i] > 0)) {
        throw new ArithmeticException("the background covariance is singular");
      }
      inverse[i][i] = 1;
      for (int k = 0; k < i; k++) {
        Vectors.addScaled(inverse[i], -lower[i][k], inverse[k]);
      }
      Vectors.scale(inverse[i], 1 / lower[i][i]);
    }
    return inverse;
  }
}
