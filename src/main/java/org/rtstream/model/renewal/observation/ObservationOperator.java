package org.rtstream.model.renewal.observation;

import org.rtstream.model.renewal.ensemble.Variable;
import org.rtstream.model.renewal.latent.LatentState;

/**
 * Maps an ensemble to η, the log of one report's expected value:
 *
 * <pre>η = log Σ kernel(s) I(t − s) + ascertainment + transient + holiday + shared</pre>
 *
 * @param dayWeights for today, yesterday and so on: the cover times the weekday's effect
 * @param kernel the delay, summed over those days
 * @param transientWeight under 1 for a report over several days, which averages the transient out
 * @param holidayFraction the part of the report that falls on holidays
 * @param errorVariance what η leaves out, such as the uncertainty of the weekday effects
 */
public record ObservationOperator(
    double[] dayWeights,
    double[] kernel,
    double transientWeight,
    double holidayFraction,
    double errorVariance) {

  /**
   * @param shared the day effect that a region shares with its parent; otherwise 0
   */
  public Variable apply(LatentState latent, SignalState signal, double shared) {
    Variable eta = latent.logConvolution(kernel, 0);
    signal.addEffects(eta, transientWeight, holidayFraction);
    eta.shift(shared);
    return eta;
  }
}
