package org.rtstream.model.compartment.ode;

/** Two rates and an operator. An instance that several flows share is evaluated once for all. */
record Formula(Operator operator, Rate left, Rate right) implements Rate {
  enum Operator {
    SUM,
    DIFFERENCE,
    PRODUCT,
    QUOTIENT,
    GEOMETRIC_MEAN,
    LEAST;

    double apply(double a, double b) {
      return switch (this) {
        case SUM -> a + b;
        case DIFFERENCE -> a - b;
        case PRODUCT -> a * b;
        case QUOTIENT -> a / b;
        case GEOMETRIC_MEAN -> Math.sqrt(a * b);
        case LEAST -> Math.min(a, b);
      };
    }
  }

  @Override
  public double value(double[] parameters) {
    return operator.apply(left.value(parameters), right.value(parameters));
  }
}
