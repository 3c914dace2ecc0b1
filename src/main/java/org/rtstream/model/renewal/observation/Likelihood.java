package org.rtstream.model.renewal.observation;

import org.rtstream.assimilation.RandomStream;

/**
 * How a kind of signal scatters about η, the log of its expected value. {@code overdispersion} is
 * always the variance, in logs, that is left however large the sample: 1/k for a negative binomial.
 */
public interface Likelihood {
  /** What a report says of η, and the log of the report's predictive probability. */
  record Posterior(double mean, double variance, double logEvidence) {}

  /** Takes in a report, with η ~ N(mean, variance) before it. */
  Posterior update(Report report, double mean, double variance, double overdispersion);

  /** The log probability of a report that is an outlier: one that says next to nothing of η. */
  double logOutlier(Report report, double mean);

  /** The η that a report suggests by itself. */
  double linked(Report report);

  /** The variance of {@link #linked} that is owed to the size of the sample. */
  double samplingVariance(Report report, double eta);

  /** The value, in the feed's unit, that a report like this one has at η without any noise. */
  double expected(Report report, double eta);

  /** Another report like this one, for a forecast. */
  double draw(Report like, double eta, double overdispersion, RandomStream random);
}
