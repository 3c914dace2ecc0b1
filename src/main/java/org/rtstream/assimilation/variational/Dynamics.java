package org.rtstream.assimilation.variational;

import org.jspecify.annotations.Nullable;

/** A system in discrete time. Parameters are variables that a step leaves as they are. */
@FunctionalInterface
public interface Dynamics {
  /**
   * Returns the state at {@code time + 1} as a new array. It may be called from several threads.
   *
   * @param jacobian if given, overwritten with the derivatives, as [new variable][old variable]
   */
  double[] step(int time, double[] state, double @Nullable [][] jacobian);
}
