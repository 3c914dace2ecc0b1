package org.rtstream.assimilation.variational;

import org.jspecify.annotations.Nullable;

/** Half the sum of some squared residuals. */
@FunctionalInterface
interface Cost {
  /** The residuals at x; a row for each is added to {@code jacobian}, if that is given. */
  double[] residuals(double[] x, @Nullable Jacobian jacobian);
}
