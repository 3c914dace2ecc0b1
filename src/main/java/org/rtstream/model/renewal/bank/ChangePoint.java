package org.rtstream.model.renewal.bank;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.renewal.ensemble.ProcessNoise;
import org.rtstream.model.renewal.ensemble.Variable;
import org.rtstream.model.renewal.latent.GenerationTime;
import org.rtstream.model.renewal.latent.LatentState;
import org.rtstream.model.renewal.observation.Interpretation;
import org.rtstream.model.renewal.observation.Likelihood;
import org.rtstream.model.renewal.observation.Report;
import org.rtstream.model.renewal.observation.SignalFeed;
import org.rtstream.model.renewal.observation.SignalState;
import org.rtstream.signal.Signal;

/**
 * A break that no regime's daily noise explains. When a report surprises, each kind offers its
 * account: the leading hypothesis with a break of the size that the report suggests. One that is
 * likely enough joins the bank, and the following reports judge it.
 *
 * <p>Sizes, in logs, have a Student-t prior with 2 degrees of freedom. Rates are per day. Both were
 * chosen on the scoreboards and the hubs.
 */
public enum ChangePoint {
  /** A step in R that has just begun to show, as at a lockdown. */
  NEW_STEP_IN_R(0.003, 0.4, 0.35),
  /** The same, longer ago. */
  OLDER_STEP_IN_R(0.003, 0.4, 0.8),
  /** More infections at the same R, as after a superspreading event. */
  CLUSTER(0.002, 0.8, 0.3),
  /** A lasting change in ascertainment. */
  LEVEL_SHIFT(0.003, 0.4, 0),
  /** A passing fall in reporting. */
  DIP(0.015, 0.3, 0);

  /** The uncertainty of a break's size, relative to that size. */
  private static final double RELATIVE_SD = 0.5;

  /** The same at the least, relative to the prior's scale. */
  private static final double LEAST_SD = 0.6;

  private static final double LARGEST_STEP_IN_LOG_R = 2.5;

  /** R steps up less often than down, by this factor. From the hard board. */
  private static final double UPWARD_ODDS = 0.6;

  /** How unsure a break's effect on the previous report is, relative to that effect. */
  private static final double HINDSIGHT_SD = 0.3;

  private final double rate;
  private final double scale;

  /** The fraction of the report that comes from infections after the break. */
  private final double shown;

  ChangePoint(double rate, double scale, double shown) {
    this.rate = rate;
    this.scale = scale;
    this.shown = shown;
  }

  /**
   * A break that would explain a report.
   *
   * @param ofLogInfections by age, what a size of 1 adds; empty for a break in reporting
   * @param logEvidence the log probability of the break and of the report
   */
  record Proposal(
      ChangePoint kind, double[] ofLogInfections, double size, double sd, double logEvidence) {
    void applyTo(Hypothesis hypothesis, int signal, ProcessNoise noise) {
      LatentState latent = hypothesis.latent();
      Variable amplitude = noise.normal(size, sd, latent.logR(0).members());
      double[] ofLogR = new double[ofLogInfections.length];
      Arrays.fill(ofLogR, kind.movesR() ? 1 : 0);
      SignalState state = hypothesis.signals().get(signal);
      switch (kind) {
        case LEVEL_SHIFT -> state.ascertainment().add(1, amplitude);
        case DIP -> state.transientEffect().add(1, amplitude);
        default -> latent.revise(amplitude, ofLogR, ofLogInfections);
      }
      hypothesis.unflaggedShift = kind == LEVEL_SHIFT ? signal : Hypothesis.NO_SIGNAL;
      if (hypothesis.lineage != null) {
        int daysAgo = Math.max(0, ofLogInfections.length - 1);
        hypothesis.lineage =
            new Lineage(hypothesis.lineage, new Lineage.Changed(signal, kind, daysAgo, size, sd));
      }
    }
  }

  public boolean movesR() {
    return this == NEW_STEP_IN_R || this == OLDER_STEP_IN_R;
  }

  /** Whether it is a break in the epidemic, rather than in one signal's reporting. */
  boolean movesInfections() {
    return shown > 0;
  }

  /** Null if this kind cannot explain a miss on that side. */
  @Nullable Proposal propose(
      SignalFeed feed, Interpretation seen, LatentState latent, GenerationTime generation) {
    Likelihood likelihood = feed.model().likelihood();
    Report report = seen.report();
    double mean = seen.predicted().mean();
    double linked = likelihood.linked(report);
    double noise = feed.noiseVariance(report, seen.operator());
    double variance =
        seen.predictedVariance() + noise + likelihood.samplingVariance(report, linked);
    double miss =
        (linked - mean) * Math.max(0.2, 1 - variance / ((linked - mean) * (linked - mean)));
    // One high sample of wastewater is far more often a lump in the sewer than a cluster.
    if (this == CLUSTER && feed.model().signal() == Signal.WASTEWATER) {
      return null;
    }
    // Reporting that has stopped is held back, not at another level.
    boolean stopped = !movesInfections() && report.value() == 0;
    if (stopped || (this == CLUSTER && miss < 0) || (this == DIP && miss > 0) || rate == 0) {
      return null;
    }
    double[] parts =
        movesInfections() ? parts(seen.operator().kernel(), latent.incidence()) : new double[0];
    double[] pattern =
        movesR() ? generation.stepResponse(parts.length - 1) : new double[parts.length];
    if (this == CLUSTER) {
      Arrays.fill(pattern, 1);
    }

    // Newton's method on the size at which η has moved by the miss.
    double size = movesInfections() ? 0 : miss;
    double moved = size;
    double response = this == DIP ? seen.operator().transientWeight() : 1;
    for (int i = 0; movesInfections() && i < 5; i++) {
      size += i == 0 ? 0 : Math.max(-1, Math.min(1, (miss - moved) / response));
      size =
          movesR() ? Math.max(-LARGEST_STEP_IN_LOG_R, Math.min(LARGEST_STEP_IN_LOG_R, size)) : size;
      double total = 1;
      response = 0;
      for (int age = 0; age < parts.length; age++) {
        double part = parts[age] * Math.exp(size * pattern[age]);
        total += part - parts[age];
        response += part * pattern[age];
      }
      total = Math.max(total, 1e-12);
      moved = Math.log(total);
      response /= total;
    }
    size /= this == DIP ? response : 1;
    double sd = Math.max(LEAST_SD * scale, RELATIVE_SD * Math.abs(size));

    // The normal prior about that size stands in for the Student-t, and is weighed by their ratio.
    double sides = this == CLUSTER || this == DIP ? 2 : 1;
    double density = sides / scale * Math.pow(2 + size * size / (scale * scale), -1.5);
    if (movesR()) {
      density =
          0.375
              / scale
              * Math.pow(1 + size * size / (4 * scale * scale), -2.5)
              * (size > 0 ? UPWARD_ODDS : 1);
    }
    double prior = rate * report.days() * Math.min(1, density * Math.sqrt(2 * Math.PI) * sd);
    double spread = seen.predictedVariance() + response * response * sd * sd;
    double logEvidence =
        Math.log(prior) + likelihood.update(report, mean + moved, spread, noise).logEvidence();
    if (movesInfections()) {
      logEvidence +=
          hindsight(feed.previous(), seen.operator().kernel(), latent.incidence(), pattern, size);
    }
    return new Proposal(this, pattern, size, sd, logEvidence);
  }

  /** A break in the epidemic shows by degrees: the log odds that the previous report gives it. */
  private static double hindsight(
      SignalFeed.Residual previous,
      double[] kernel,
      double[] incidence,
      double[] pattern,
      double size) {
    double before = 0;
    double after = 0;
    for (int age = previous.daysAgo();
        age < Math.min(incidence.length, kernel.length + previous.daysAgo());
        age++) {
      double part = kernel[age - previous.daysAgo()] * incidence[age];
      before += part;
      after += age < pattern.length ? part * Math.exp(size * pattern[age]) : part;
    }
    if (before == 0 || previous.variance() == Double.POSITIVE_INFINITY) {
      return 0;
    }
    double moved = Math.log(after / before);
    double widened = previous.variance() + Math.pow(HINDSIGHT_SD * moved, 2);
    double residual = previous.value();
    return (residual * residual / previous.variance()
            - Math.pow(residual - moved, 2) / widened
            - Math.log(widened / previous.variance()))
        / 2;
  }

  /** By age, the fractions of a report that come from the infections after the break. */
  private double[] parts(double[] kernel, double[] incidence) {
    double weights = Vectors.mean(kernel) * kernel.length;
    int days = 0;
    for (double sum = 0; sum < shown * weights; days++) {
      sum += kernel[days];
    }
    double total = Vectors.dot(kernel, incidence);
    double[] parts = new double[days + (this == OLDER_STEP_IN_R ? 1 : 0)];
    Arrays.setAll(parts, age -> age < kernel.length ? kernel[age] * incidence[age] / total : 0);
    return parts;
  }
}
