package org.rtstream.model.compartment.spec;

import java.util.Map;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.MemberLoops;
import org.rtstream.model.compartment.ode.Parameter;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/**
 * A positive parameter that is estimated. Its prior is centred on its standard value, and is
 * log-normal except in a fit from an {@link EpidemicStart}.
 *
 * @param drift the standard deviation of the daily change in its logarithm
 * @param pull the fraction of the way back to the prior that its logarithm goes each day
 */
public record Unknown(
    Parameter parameter, double sd, double lower, double upper, double drift, double pull) {
  private static final double LEAST = 1e-5;

  /** A constant. */
  public static Unknown of(Parameter parameter, double sd) {
    return new Unknown(parameter, sd, LEAST, 1 / LEAST / LEAST, 0, 0);
  }

  /**
   * A new parameter from a setting that is one number, or a mean and a standard deviation.
   *
   * @param spread the standard deviation, as a fraction of the mean, unless it is given
   */
  public static Unknown read(
      Section settings,
      String key,
      Diagram.Builder diagram,
      double mean,
      double spread,
      Range range) {
    double[] prior = prior(settings, key, mean, spread, range);
    return of(diagram.parameter(key.replace('-', '_'), prior[0]), prior[1]);
  }

  /** The mean and the standard deviation of such a setting. */
  public static double[] prior(
      Section settings, String key, double mean, double spread, Range range) {
    if (!(settings.raw(key) instanceof Map)) {
      double given = settings.number(key, mean, range);
      return new double[] {given, spread * given};
    }
    Section prior = settings.section(key);
    double given = prior.number("mean", mean, range);
    return new double[] {given, prior.number("sd", spread * given, Range.NON_NEGATIVE)};
  }

  /** Follows a random walk, and so has a value for each day. */
  public Unknown drifting(double perDay) {
    return new Unknown(parameter, sd, lower, upper, perDay, 0);
  }

  /** Constant for a smoother, while a filter forgets what it learnt in about so many days. */
  public Unknown forgetting(double days) {
    return new Unknown(parameter, sd, lower, upper, logSd() * Math.sqrt(2 / days), 1 / days);
  }

  public Unknown within(double least, double most) {
    return new Unknown(parameter, sd, least, most, drift, pull);
  }

  public boolean daily() {
    return drift > 0 && pull == 0;
  }

  public double logCentre() {
    return Math.log(Math.max(lower, parameter.standard()));
  }

  public double logSd() {
    double relative = sd / Math.max(lower, parameter.standard());
    return Math.sqrt(Math.log1p(relative * relative));
  }

  /** A new row of values within the bounds, from their logarithms. */
  public double[] fromLogs(double[] logs) {
    double[] values = MemberLoops.exp(logs);
    MemberLoops.clip(values, lower, upper);
    return values;
  }
}
