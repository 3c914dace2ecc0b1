package org.rtstream.model.compartment.ode;

/** A number in a rate that never changes. */
record Constant(double number) implements Rate {
  @Override
  public double value(double[] parameters) {
    return number;
  }
}
