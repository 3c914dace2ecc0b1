package org.rtstream.assimilation.variational;

import java.util.Arrays;

/** The least and the greatest value of each variable; either may be infinite. */
public record Bounds(double[] lower, double[] upper) {
  public static Bounds none(int size) {
    double[] lower = new double[size];
    double[] upper = new double[size];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    return new Bounds(lower, upper);
  }

  /** The nearest point within the bounds, as a new array. */
  public double[] clamp(double[] x) {
    double[] inside = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      inside[i] = Math.max(lower[i], Math.min(upper[i], x[i]));
    }
    return inside;
  }

  /** The part of these bounds that lies within {@code reach} of x. */
  Bounds near(double[] x, double[] reach) {
    Bounds near = new Bounds(new double[x.length], new double[x.length]);
    for (int i = 0; i < x.length; i++) {
      near.lower[i] = Math.max(lower[i], x[i] - reach[i]);
      near.upper[i] = Math.min(upper[i], x[i] + reach[i]);
    }
    return near;
  }

  /** Bounds that hold every variable but those listed where it is in {@code x}. */
  Bounds freeing(int[] variables, double[] x) {
    Bounds held = new Bounds(x.clone(), x.clone());
    for (int i : variables) {
      held.lower[i] = lower[i];
      held.upper[i] = upper[i];
    }
    return held;
  }
}
