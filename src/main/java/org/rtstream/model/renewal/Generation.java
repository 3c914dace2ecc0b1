package org.rtstream.model.renewal;

import java.util.Arrays;
import org.rtstream.model.Delay;

/** The generation time, and the growth rate that it links to R: 1 / R = Σ g(s) exp(−r s). */
final class Generation {
  private static final int STEPS = 1500;

  private final double[] probabilities;
  private final double meanDays;
  private final double rateStep;
  private final double[] logRs = new double[2 * STEPS + 1];

  Generation(Delay delay) {
    probabilities = delay.probabilities();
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
  double[] probabilities() {
    return probabilities;
  }

  double meanDays() {
    return meanDays;
  }

  double growthRate(double logR) {
    int at = Arrays.binarySearch(logRs, logR);
    int below = Math.max(0, Math.min(logRs.length - 2, at >= 0 ? at : -at - 2));
    return (below - STEPS + (logR - logRs[below]) / (logRs[below + 1] - logRs[below])) * rateStep;
  }
}
