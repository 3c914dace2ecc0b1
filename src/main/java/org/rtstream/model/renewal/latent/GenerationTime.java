package org.rtstream.model.renewal.latent;

import java.util.Arrays;
import org.rtstream.model.Delay;

/** The generation time, and the growth rate that it links to R: 1 / R = Σ g(s) exp(−r s). */
public final class GenerationTime {
  /** The link is tabulated at so many growth rates on each side of 0. */
  private static final int STEPS = 1500;

  private final double[] probabilities;
  private final double[] sinceYesterday;
  private final int reachDays;
  private final double meanDays;
  private final double rateStep;
  private final double[] logRs = new double[2 * STEPS + 1];

  public GenerationTime(Delay delay) {
    probabilities = delay.probabilities();
    sinceYesterday = Arrays.copyOfRange(probabilities, 1, probabilities.length);
    reachDays = delay.quantileDays(Delay.MOST);
    meanDays = delay.meanDays();
    rateStep = 6 / meanDays / STEPS;
    for (int i = 0; i < logRs.length; i++) {
      double decay = Math.exp(-(i - STEPS) * rateStep);
      double sum = 0;
      for (int age = probabilities.length - 1; age >= 0; age--) {
        sum = sum * decay + probabilities[age];
      }
      logRs[i] = -Math.log(sum);
    }
  }

  /** The weight of each age, from day 0. Shared: do not write to it. */
  public double[] probabilities() {
    return probabilities;
  }

  public double meanDays() {
    return meanDays;
  }

  public double growthRate(double logR) {
    int at = Arrays.binarySearch(logRs, logR);
    int below = Math.max(0, Math.min(logRs.length - 2, at >= 0 ? at : -at - 2));
    return (below - STEPS + (logR - logRs[below]) / (logRs[below + 1] - logRs[below])) * rateStep;
  }

  /** The derivative of the growth rate. */
  double growthRatePerLogR(double logR) {
    return (growthRate(logR + 0.05) - growthRate(logR - 0.05)) / 0.1;
  }

  /** The log R that a daily growth rate implies. */
  public double logR(double growthRate) {
    return logRs[
        (int) Math.max(0, Math.min(logRs.length - 1, Math.round(growthRate / rateStep) + STEPS))];
  }

  /** The weights from day 1 on. */
  double[] sinceYesterday() {
    return sinceYesterday;
  }

  /** How many days hold nearly all of it. */
  int reachDays() {
    return reachDays;
  }

  /** By age, how log infections answer to a step of 1 in log R that came so many days ago. */
  public double[] stepResponse(int daysAgo) {
    double[] response = new double[daysAgo + 1];
    for (int age = daysAgo; age >= 0; age--) {
      response[age] = 1;
      for (int since = 1; since < probabilities.length && age + since <= daysAgo; since++) {
        response[age] += probabilities[since] * response[age + since];
      }
    }
    return response;
  }

  /** The same for a rise of 1 on that day alone. */
  public double[] pulseResponse(int daysAgo) {
    double[] response = stepResponse(daysAgo);
    for (int age = 0; age < daysAgo; age++) {
      response[age] -= response[age + 1];
    }
    return response;
  }
}
