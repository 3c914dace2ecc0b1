package org.rtstream.model.renewal.observation;

import org.rtstream.assimilation.Vectors;
import org.rtstream.model.renewal.ensemble.StateReader;
import org.rtstream.model.renewal.ensemble.StateWriter;

/**
 * The factor of each day of the week on one feed's reports; they average 1. Each has a scalar
 * Kalman filter: they hardly correlate with the epidemic, and all hypotheses can share them.
 */
public final class WeekdayEffects {
  private static final int WEEK = 7;

  /** The prior standard deviation of a log effect. Set by hand. */
  private static final double FIRST_SD = 0.25;

  /** And of its change in a week. From US states, whose habits change. */
  private static final double WEEKLY_DRIFT = 0.025;

  private final double[] factors;
  private final double[] variances;
  private final double strength;

  /**
   * @param strength 1 for a count of events; less for a signal with a faint rhythm
   */
  WeekdayEffects(double strength) {
    this(strength, Report.whole(WEEK, 1), Report.whole(WEEK, Math.pow(strength * FIRST_SD, 2)));
  }

  private WeekdayEffects(double strength, double[] factors, double[] variances) {
    this.strength = strength;
    this.factors = factors;
    this.variances = variances;
  }

  public double factor(long epochDay) {
    return factors[Math.floorMod(epochDay, WEEK)];
  }

  /** The variance of the log of that factor. */
  public double variance(long epochDay) {
    return variances[Math.floorMod(epochDay, WEEK)];
  }

  /** The variance that the effects add to the log of a report with these weights by age. */
  double variance(double[] dayWeights, long epochDay) {
    double[] sensitivities = sensitivities(dayWeights, epochDay);
    double sum = 0;
    for (int day = 0; day < WEEK; day++) {
      sum += sensitivities[day] * sensitivities[day] * variances[day];
    }
    return sum;
  }

  /** Takes in by how much a log report missed its forecast, and that miss's whole variance. */
  void learn(double[] dayWeights, long epochDay, double innovation, double innovationVariance) {
    double[] sensitivities = sensitivities(dayWeights, epochDay);
    double drift = Math.pow(strength * WEEKLY_DRIFT, 2) / WEEK;
    for (int day = 0; day < WEEK; day++) {
      double gain = sensitivities[day] * variances[day] / innovationVariance;
      factors[day] *= Math.exp(gain * innovation);
      variances[day] += drift - gain * sensitivities[day] * variances[day];
    }
    Vectors.scale(factors, 1 / Vectors.mean(factors));
  }

  /** How the log of the report moves with each log effect, given that the effects average 1. */
  private double[] sensitivities(double[] dayWeights, long epochDay) {
    double[] sensitivities = new double[WEEK];
    double total = Vectors.mean(dayWeights) * dayWeights.length;
    for (int age = 0; age < dayWeights.length; age++) {
      sensitivities[Math.floorMod(epochDay - age, WEEK)] += dayWeights[age] / total;
    }
    Vectors.addScaled(sensitivities, -1.0 / WEEK, factors);
    return sensitivities;
  }

  void write(StateWriter out) {
    out.numbers(strength).array(factors).array(variances);
  }

  static WeekdayEffects read(StateReader in) {
    return new WeekdayEffects(in.number(), in.array(), in.array());
  }
}
