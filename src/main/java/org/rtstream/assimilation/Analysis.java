package org.rtstream.assimilation;

/** The step of an ensemble filter that takes in observations with independent Gaussian errors. */
public interface Analysis {
  /**
   * Updates {@code ensemble} in place. The other arguments are left as they are, except where a row
   * of {@code predicted} is itself a row of the ensemble.
   *
   * @param predicted what each member expects, as [observation][member]
   * @param errorVariance one positive value per observation
   */
  void assimilate(
      Ensemble ensemble,
      double[][] predicted,
      double[] observed,
      double[] errorVariance,
      RandomStream random);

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
