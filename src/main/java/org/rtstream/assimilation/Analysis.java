package org.rtstream.assimilation;

/** The step of an ensemble filter that takes in observations with independent Gaussian errors. */
public interface Analysis {
  /**
   * The weights w of the update X += (X y) wᵀ for one observation whose error has variance 1.
   *
   * @param y what each member expects, less the mean
   * @param departure the observation less that mean; with 0 the ensemble's mean stays put
   */
  double[] weights(double[] y, double departure, RandomStream random);

  /**
   * Updates {@code ensemble} in place. The other arguments are left as they are, except where a row
   * of {@code predicted} is itself a row of the ensemble.
   *
   * @param predicted what each member expects, as [observation][member]
   * @param errorVariance one positive value per observation
   */
  default void assimilate(
      Ensemble ensemble,
      double[][] predicted,
      double[] observed,
      double[] errorVariance,
      RandomStream random) {
    Innovations innovations = Innovations.of(predicted, observed, errorVariance);
    double[][] weights = new double[observed.length][];
    for (int k = 0; k < weights.length; k++) {
      weights[k] = weights(innovations.anomalies()[k], innovations.departures()[k], random);
    }
    innovations.apply(ensemble, weights);
  }

  /** The same for one observation. */
  default void assimilate(
      Ensemble ensemble,
      double[] predicted,
      double observed,
      double errorVariance,
      RandomStream random) {
    assimilate(
        ensemble,
        new double[][] {predicted},
        new double[] {observed},
        new double[] {errorVariance},
        random);
  }
}
