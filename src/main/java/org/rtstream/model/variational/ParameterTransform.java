package org.rtstream.model.variational;

import org.rtstream.model.Summary;
import org.rtstream.model.compartment.spec.Unknown;

/** The unbounded scale on which an unknown is fitted: logit for a share, and otherwise log. */
record ParameterTransform(Unknown unknown) {
  /** Keeps the logit of 0 and of 1 finite. */
  private static final double MARGIN = 1e-5;

  private boolean share() {
    return unknown.upper() <= 1;
  }

  double encode(double value) {
    double inside = Math.max(unknown.lower(), Math.min(unknown.upper(), value));
    return Math.log(share() ? inside / Math.max(MARGIN, 1 - inside) : inside);
  }

  double decode(double z) {
    return share() ? 1 / (1 + Math.exp(-z)) : Math.exp(z);
  }

  double priorMean() {
    return encode(unknown.parameter().standard());
  }

  /** The unknown's sd, carried over to this scale to first order. */
  double priorSd() {
    double centre = decode(priorMean());
    double slope = share() ? centre * (1 - centre) : centre;
    return Math.max(MARGIN, Math.min(3, unknown.sd() / slope));
  }

  Summary prior() {
    return summary(priorMean(), priorSd());
  }

  /** The distribution of the value, where it is normal on this scale. */
  Summary summary(double mean, double sd) {
    if (!share()) {
      return Summary.logNormal(mean, sd);
    }
    // A logit-normal has no closed moments, so they are summed over a grid.
    double weights = 0;
    double first = 0;
    double second = 0;
    for (int i = -20; i <= 20; i++) {
      double weight = Math.exp(-i * i / 32.0);
      double offset = decode(mean + sd * i / 4) - decode(mean);
      weights += weight;
      first += weight * offset;
      second += weight * offset * offset;
    }
    Summary z = Summary.normal(mean, sd);
    return new Summary(
        decode(mean) + first / weights,
        Math.sqrt(Math.max(0, second / weights - Math.pow(first / weights, 2))),
        decode(z.q025()),
        decode(z.q05()),
        decode(z.q16()),
        decode(z.q25()),
        decode(z.q50()),
        decode(z.q75()),
        decode(z.q84()),
        decode(z.q95()),
        decode(z.q975()));
  }
}
