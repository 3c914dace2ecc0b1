package org.rtstream.model.renewal.ensemble;

import java.util.List;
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

  /** Updates every variable by its regression on {@code predicted}, the members' η. */
  public void assimilate(
      List<Variable> state, Variable predicted, Analysis analysis, RandomStream random) {
    double errorSd = Math.sqrt(variance);
    double[] whitened = predicted.anomalies().clone();
    Vectors.scale(whitened, 1 / errorSd);
    double[] weights = analysis.weights(whitened, (value - predicted.mean()) / errorSd, random);
    double meanWeight = Vectors.mean(weights);
    Vectors.shift(weights, -meanWeight);
    double[][] rows = new double[state.size()][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = state.get(i).anomalies();
    }
    double[] covariances = Vectors.dots(rows, whitened);
    for (int i = 0; i < rows.length; i++) {
      Vectors.addScaled(rows[i], covariances[i], weights);
      state.get(i).shift(covariances[i] * meanWeight);
    }
  }
}
