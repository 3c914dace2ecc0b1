package org.rtstream.model.compartment.ode;

/** A formula in a diagram's parameters, such as {@code share.complement().over(days)}. */
public sealed interface Rate permits Parameter, Constant, Formula {
  Rate ZERO = of(0);
  Rate ONE = of(1);

  static Rate of(double value) {
    return new Constant(value);
  }

  /** The rate of leaving a state in which people stay for so many days on average. */
  static Rate after(Rate days) {
    return ONE.over(days);
  }

  /** The value, given one value for each {@link Parameter#index}. */
  double value(double[] parameters);

  default Rate plus(Rate other) {
    return equals(ZERO) ? other : new Formula(Formula.Operator.SUM, this, other);
  }

  default Rate minus(Rate other) {
    return new Formula(Formula.Operator.DIFFERENCE, this, other);
  }

  default Rate times(Rate other) {
    return new Formula(Formula.Operator.PRODUCT, this, other);
  }

  default Rate times(double factor) {
    return times(of(factor));
  }

  default Rate over(Rate other) {
    return new Formula(Formula.Operator.QUOTIENT, this, other);
  }

  /** 1 − this. */
  default Rate complement() {
    return ONE.minus(this);
  }

  /** √(this · other). */
  default Rate geometricMean(Rate other) {
    return new Formula(Formula.Operator.GEOMETRIC_MEAN, this, other);
  }

  default Rate atMost(Rate other) {
    return new Formula(Formula.Operator.LEAST, this, other);
  }
}
