package org.rtstream.assimilation.variational;

import org.jspecify.annotations.Nullable;

/** A smooth function of the state, such as what an instrument would read. */
@FunctionalInterface
public interface Operator {
  /** The value at a state; {@code gradient}, if given, is overwritten with the derivatives. */
  double apply(double[] state, double @Nullable [] gradient);
}
