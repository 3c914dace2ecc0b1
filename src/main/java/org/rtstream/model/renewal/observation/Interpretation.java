package org.rtstream.model.renewal.observation;

import org.rtstream.model.renewal.ensemble.PseudoObservation;
import org.rtstream.model.renewal.ensemble.Variable;

/**
 * One way to read a report, under one hypothesis.
 *
 * @param report with any held counts and silent days that it is taken to include
 * @param predicted the members' η before the report
 * @param posterior of η, and the log probability of the report and of this reading of it
 * @param outlier the probability that the report is one
 */
public record Interpretation(
    Report report,
    ObservationOperator operator,
    Variable predicted,
    double predictedVariance,
    Likelihood.Posterior posterior,
    double outlier) {

  public PseudoObservation pseudoObservation() {
    return PseudoObservation.between(
        predicted.mean(), predictedVariance, posterior.mean(), posterior.variance());
  }
}
