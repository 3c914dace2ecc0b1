package org.rtstream.model.renewal.ensemble;

import org.rtstream.assimilation.Vectors;

/**
 * Moves variables by their regression on one direction in the ensemble's space, as a Kalman update
 * by one observation does. This is the filter's hottest loop.
 *
 * @param direction a variable's dot product with it is its regression coefficient
 * @param ofAnomalies what a coefficient of 1 adds to the anomalies; it sums to 0
 * @param ofMean and to the mean
 */
public record RankOneUpdate(double[] direction, double[] ofAnomalies, double ofMean) {
  public void applyTo(Variable... variables) {
    int row = 0;
    for (; row + 4 <= variables.length; row += 4) {
      applyToFour(variables[row], variables[row + 1], variables[row + 2], variables[row + 3]);
    }
    for (; row < variables.length; row++) {
      double coefficient = Vectors.dot(variables[row].anomalies(), direction);
      Vectors.addScaled(variables[row].anomalies(), coefficient, ofAnomalies);
      variables[row].shift(coefficient * ofMean);
    }
  }

  /** Rows are so short that starting a loop costs as much as running it, so four share each. */
  private void applyToFour(Variable first, Variable second, Variable third, Variable fourth) {
    double[] w = first.anomalies();
    double[] x = second.anomalies();
    double[] y = third.anomalies();
    double[] z = fourth.anomalies();
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int i = 0; i < direction.length; i++) {
      a += w[i] * direction[i];
      b += x[i] * direction[i];
      c += y[i] * direction[i];
      d += z[i] * direction[i];
    }
    for (int i = 0; i < ofAnomalies.length; i++) {
      double step = ofAnomalies[i];
      w[i] += a * step;
      x[i] += b * step;
      y[i] += c * step;
      z[i] += d * step;
    }
    first.shift(a * ofMean);
    second.shift(b * ofMean);
    third.shift(c * ofMean);
    fourth.shift(d * ofMean);
  }
}
