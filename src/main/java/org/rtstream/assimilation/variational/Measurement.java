package org.rtstream.assimilation.variational;

import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Vectors;

/**
 * One reading, with an error that is independent of the others'.
 *
 * @param channel numbers the series that it belongs to, from 0
 * @param outlierSds beyond so many sd the cost grows linearly (the pseudo-Huber loss), so that a
 *     wild reading pulls no harder than one at that distance; infinite for a Gaussian error
 */
public record Measurement(
    int time, int channel, Operator operator, double value, double sd, double outlierSds) {

  Measurement withSd(double otherSd) {
    return new Measurement(time, channel, operator, value, otherSd, outlierSds);
  }

  /** The signed root of twice the cost, and its gradient if one is asked for. */
  double residual(double[] state, double @Nullable [] gradient) {
    double misfit = (operator.apply(state, gradient) - value) / sd;
    double ratio = misfit / outlierSds;
    double stretch = Math.sqrt(1 + ratio * ratio);
    double shrink = Math.sqrt(2 / (1 + stretch));
    if (gradient != null) {
      Vectors.scale(gradient, 1 / (sd * stretch * shrink));
    }
    return misfit * shrink;
  }
}
