package org.rtstream.model.compartment.ode;

/**
 * A named number in a diagram's rates. It may be fixed, dated or estimated, and holds for a day.
 *
 * @param index its place in an array of parameter values
 * @param standard its value unless another is set
 */
public record Parameter(String name, int index, double standard) implements Rate {
  @Override
  public double value(double[] parameters) {
    return parameters[index];
  }
}
