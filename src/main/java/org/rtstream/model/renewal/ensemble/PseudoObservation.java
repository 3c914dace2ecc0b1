package org.rtstream.model.renewal.ensemble;

import org.rtstream.assimilation.Analysis;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;

/**
 * The Gaussian observation of η, a report's log expected value, that gives η the posterior mean and
 * variance that the report itself does. It lets a Kalman update take in any likelihood.
 */
public record PseudoObservation(double value, double variance) {
  /** An outlier may widen the posterior, which no observation can: it then narrows by this much. */
  private static final double LEAST_GAIN = 1e-4;

  public static PseudoObservation between(
      double priorMean, double priorVariance, double mean, double variance) {
    double gain = Math.max(LEAST_GAIN, 1 - variance / priorVariance);
    return new PseudoObservation(
        priorMean + (mean - priorMean) / gain, priorVariance * (1 - gain) / gain);
  }

  /** The update of a variable by its regression on {@code predicted}, the members' η. */
  public RankOneUpdate update(Variable predicted, Analysis analysis, RandomStream random) {
    double errorSd = Math.sqrt(variance);
    double[] whitened = predicted.anomalies().clone();
    Vectors.scale(whitened, 1 / errorSd);
    double[] weights = analysis.weights(whitened, (value - predicted.mean()) / errorSd, random);
    double meanWeight = Vectors.mean(weights);
    Vectors.shift(weights, -meanWeight);
    return new RankOneUpdate(whitened, weights, meanWeight);
  }
}
