package org.rtstream.model.renewal.bank;

import org.jspecify.annotations.Nullable;
import org.rtstream.model.Reproduction;
import org.rtstream.model.Summary;
import org.rtstream.model.renewal.ensemble.NormalMixture;
import org.rtstream.model.renewal.ensemble.Variable;
import org.rtstream.model.renewal.latent.ParentDay;
import org.rtstream.model.renewal.observation.SignalModel;

/** Turns the ensembles' log R into what is published. */
public final class PublishedR {
  /** The daily probability of a step in R that no count can have shown yet. */
  private static final double UNSEEN_RATE = 0.006;

  /** The same for each unit of a positive log R, squared: fast growth brings on a response. */
  private static final double UNSEEN_RATE_WHEN_HIGH = 0.09;

  /** Such a step has this standard deviation in log R. From the lockdowns of the hard board. */
  private static final double UNSEEN_SD = 0.35;

  /** And it undoes this fraction of log R. */
  private static final double UNSEEN_REVERSION = 0.8;

  /** Lighter hypotheses change no printed digit by much. */
  private static final double NEGLIGIBLE = 1e-3;

  /** Beyond this log R, an R of 2, a response comes no sooner. */
  private static final double HIGH_LOG_R = 0.7;

  /** The part of its parent's variance that a child inherits: its own counts settle the rest. */
  private static final double PARENT_VARIANCE = 0.8;

  private PublishedR() {}

  /** The mixture of the hypotheses' log R, so many days ago. */
  public static NormalMixture mixture(FilterBank bank, int daysAgo, @Nullable ParentDay parent) {
    NormalMixture mixture = new NormalMixture(bank.hypotheses().size() + 1);
    for (Hypothesis hypothesis : bank.hypotheses()) {
      double weight = bank.weight(hypothesis, daysAgo);
      if (weight > NEGLIGIBLE) {
        Variable logR = hypothesis.latent().logR(daysAgo);
        boolean follows = parent != null && bank.regime(hypothesis).followsParent();
        double inherited =
            follows && parent != null ? PARENT_VARIANCE * parent.logRVariance()[daysAgo] : 0;
        mixture.add(weight, logR.mean(), logR.variance() + inherited);
      }
    }
    return mixture;
  }

  /**
   * R from a mixture of log R, which gains two further uncertainties.
   *
   * <p>One is a step that has not shown yet. The other is the generation time: counts fix only the
   * growth rate, and a generation time that is a few percent longer makes log R as many percent
   * larger, so its variance is added in closed form.
   */
  public static Reproduction of(
      BankSettings settings, SignalModel first, NormalMixture logR, int daysAgo) {
    double mean = logR.mean();
    double unseenDays = first.meanDelayDays() + 1 - daysAgo;
    if (unseenDays > 0) {
      double high = Math.max(0, Math.min(HIGH_LOG_R, mean));
      double odds = unseenDays * (UNSEEN_RATE + UNSEEN_RATE_WHEN_HIGH * high * high);
      double undone = UNSEEN_REVERSION * mean;
      logR.add(
          Math.min(odds, 0.4),
          mean - undone,
          logR.variance() + UNSEEN_SD * UNSEEN_SD + undone * undone / 4);
    }
    logR.widen(Math.pow(settings.generationTimeSd() * mean, 2));
    Summary r = logR.summaryOfExp();
    return new Reproduction(
        r,
        threshold -> 1 - logR.cdf(Math.log(threshold)),
        settings.latent().generation().growthRate(Math.log(r.q50())));
  }
}
