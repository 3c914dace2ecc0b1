package org.rtstream.assimilation.variational;

import org.rtstream.assimilation.Vectors;

/**
 * Minimises a {@link Cost} within bounds. It holds work space, so each thread needs its own.
 *
 * <p>Steps are damped after Levenberg, in units of each variable's scale, and none moves by more
 * than its scale. A variable that the gradient presses against a bound is held there for the step.
 *
 * <p>Heavily weighted dynamics make the cost a narrow, curved valley, which a straight step leaves
 * at once. So a step that falls short of its promise is bent back: the part of the new residuals
 * that the linear model did not foresee is solved for with the same factor (a second-order
 * correction; Nocedal and Wright, Numerical Optimization, section 15.6).
 */
final class GaussNewton {
  private static final double FIRST_DAMPING = 1e-3;
  private static final double LEAST_DAMPING = 1e-6;
  private static final double MOST_DAMPING = 1e14;
  private static final double HELD = 1e40;
  private static final int CORRECTIONS = 4;

  /** A step is good, and the damping is eased, if it gains this part of what it promised. */
  private static final double GOOD_GAIN = 0.5;

  private final double[] scales;
  private final Jacobian jacobian = new Jacobian();
  private final Envelope hessian;
  private final Envelope factor;
  private double damping = FIRST_DAMPING;

  /** A point and its cost. */
  record Point(double[] x, double[] residuals, double cost) {
    static Point of(double[] x, double[] residuals) {
      double cost = Vectors.dot(residuals, residuals) / 2;
      return new Point(x, residuals, Double.isNaN(cost) ? Double.POSITIVE_INFINITY : cost);
    }
  }

  /**
   * Makes a solver for costs of one shape.
   *
   * @param shape for each variable, the first one with which it shares a residual
   * @param scales for each variable, the size of a large change
   */
  GaussNewton(int[] shape, double[] scales) {
    this.scales = scales;
    hessian = new Envelope(shape);
    factor = new Envelope(shape);
  }

  /** Descends until a step gains less than {@code tolerance} · (1 + cost), or the steps run out. */
  Point minimise(Cost cost, double[] start, Bounds bounds, int steps, double tolerance) {
    double[] x = bounds.clamp(start);
    Point best = Point.of(x, cost.residuals(x, null));
    for (int step = 0; step < steps && Double.isFinite(best.cost); step++) {
      double negligible = tolerance * (1 + best.cost);
      Point next = descend(cost, best, bounds, negligible);
      double gain = best.cost - next.cost;
      best = next;
      if (gain <= negligible) {
        break;
      }
    }
    damping = Math.min(damping, 1 / FIRST_DAMPING);
    return best;
  }

  /** The inverse of Gauss-Newton's Hessian at x, within its envelope. Bounds play no part. */
  Envelope covariance(Cost cost, double[] x) {
    linearise(cost, x);
    // Rounding can cost a stiff Hessian its definiteness; the least ridge that restores it is used.
    for (double ridge = 0; ridge < 1; ridge = Math.max(LEAST_DAMPING, 10 * ridge)) {
      if (factorise(ridge, new boolean[x.length])) {
        return factor.inverse();
      }
    }
    throw new ArithmeticException("the cost has no curvature at its minimum");
  }

  private void linearise(Cost cost, double[] x) {
    jacobian.clear();
    cost.residuals(x, jacobian);
    jacobian.normalMatrix(hessian);
  }

  private boolean factorise(double ridge, boolean[] held) {
    factor.copyFrom(hessian);
    for (int i = 0; i < scales.length; i++) {
      factor.addToDiagonal(i, held[i] ? HELD : ridge / (scales[i] * scales[i]));
    }
    return factor.factor();
  }

  /** One step downhill, or the same point if there is none to take. */
  private Point descend(Cost cost, Point from, Bounds bounds, double negligible) {
    linearise(cost, from.x);
    double[] gradient = jacobian.transposeTimes(from.residuals, scales.length);
    boolean[] held = new boolean[scales.length];
    for (int i = 0; i < held.length; i++) {
      boolean low = from.x[i] <= bounds.lower()[i];
      boolean high = from.x[i] >= bounds.upper()[i];
      held[i] = (low && high) || (low && gradient[i] > 0) || (high && gradient[i] < 0);
    }
    Bounds reach = bounds.near(from.x, scales);
    for (; damping < MOST_DAMPING; damping *= 8) {
      if (!factorise(damping, held)) {
        continue;
      }
      double[] step = solve(from.residuals);
      double[] foreseen = jacobian.times(step);
      Vectors.addScaled(foreseen, 1, from.residuals);
      double promise = from.cost - Vectors.dot(foreseen, foreseen) / 2;
      Vectors.addScaled(step, 1, from.x);
      Point trial = corrected(cost, step, foreseen, reach, from.cost - GOOD_GAIN * promise);
      if (trial.cost < from.cost) {
        boolean good = from.cost - trial.cost >= GOOD_GAIN * promise;
        damping = good ? Math.max(LEAST_DAMPING, damping / 5) : 2 * damping;
        return trial;
      }
      if (promise <= negligible) {
        break;
      }
    }
    return from;
  }

  /** Evaluates x, and corrects it while that helps and its cost is above {@code goal}. */
  private Point corrected(Cost cost, double[] x, double[] foreseen, Bounds bounds, double goal) {
    double[] inside = bounds.clamp(x);
    Point best = Point.of(inside, cost.residuals(inside, null));
    for (int i = 0; i < CORRECTIONS && best.cost > goal && Double.isFinite(best.cost); i++) {
      double[] surprise = best.residuals.clone();
      Vectors.addScaled(surprise, -1, foreseen);
      double[] moved = solve(surprise);
      Vectors.addScaled(moved, 1, best.x);
      inside = bounds.clamp(moved);
      Point next = Point.of(inside, cost.residuals(inside, null));
      if (next.cost >= best.cost) {
        break;
      }
      best = next;
    }
    return best;
  }

  /** The damped step that would cancel these residuals. */
  private double[] solve(double[] residuals) {
    double[] step = jacobian.transposeTimes(residuals, scales.length);
    factor.solve(step);
    Vectors.scale(step, -1);
    return step;
  }
}
