package org.rtstream.model.compartment;

/** Two rates and an operator. Equal formulas are evaluated only once for an ensemble. */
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

  @Override
  public void addGradient(double[] parameters, double weight, double[] gradient) {
    double a = left.value(parameters);
    double b = right.value(parameters);
    double byLeft =
        switch (operator) {
          case SUM, DIFFERENCE -> 1;
          case PRODUCT -> b;
          case QUOTIENT -> 1 / b;
          case GEOMETRIC_MEAN -> Math.sqrt(b / a) / 2;
          case LEAST -> a <= b ? 1 : 0;
        };
    double byRight =
        switch (operator) {
          case SUM -> 1;
          case DIFFERENCE -> -1;
          case PRODUCT -> a;
          case QUOTIENT -> -a / (b * b);
          case GEOMETRIC_MEAN -> Math.sqrt(a / b) / 2;
          case LEAST -> 1 - byLeft;
        };
    left.addGradient(parameters, weight * byLeft, gradient);
    right.addGradient(parameters, weight * byRight, gradient);
  }
}
