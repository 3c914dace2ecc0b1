package org.rtstream.model.renewal.bank;

import java.util.List;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.renewal.latent.Regime;

/**
 * The regimes' priors for one series, which follow how each has done against the first of late. One
 * that has done badly stops running until that is forgotten, so a quiet day costs little more than
 * one filter.
 */
final class RegimePriors {
  /**
   * How a prior learns. Chosen on the scoreboards.
   *
   * @param gain the part of each report's log Bayes factor that is added to the log prior
   * @param floor the most that a log prior can lose; the regime rests beyond half of it
   */
  private record Learning(double gain, double memoryDays, double floor) {}

  /** A steady spell comes and goes. */
  private static final Learning OF_SPELL = new Learning(0.5, 15, -1.6);

  /** Whether a region goes with its parent is a lasting trait. */
  private static final Learning OF_COUPLING = new Learning(0.35, 150, -4);

  /** The most that a log prior can gain, and that one report can count for. */
  private static final double CEILING = 1;

  private final List<Regime> regimes;

  /** What each log prior has gained. */
  final double[] logFactors;

  RegimePriors(List<Regime> regimes) {
    this.regimes = regimes;
    logFactors = new double[regimes.size()];
  }

  /** Forgets a day's worth, and returns the priors, which sum to 1. */
  double[] nextDay() {
    double[] priors = new double[logFactors.length];
    double total = 0;
    for (int regime = 0; regime < priors.length; regime++) {
      logFactors[regime] *= 1 - 1 / learning(regime).memoryDays;
      priors[regime] = regimes.get(regime).prior() * Math.exp(logFactors[regime]);
      total += priors[regime];
    }
    Vectors.scale(priors, 1 / total);
    return priors;
  }

  /** Takes in a report's log Bayes factor of a regime against the first. */
  void learn(int regime, double logBayesFactor) {
    if (!regimes.get(regime).isAbrupt()) {
      double gained = learning(regime).gain * Math.max(-CEILING, Math.min(CEILING, logBayesFactor));
      logFactors[regime] =
          Math.max(learning(regime).floor, Math.min(CEILING, logFactors[regime] + gained));
    }
  }

  /** Whether a regime is not to be kept running for its own sake. */
  boolean rests(int regime) {
    return regimes.get(regime).isAbrupt() || logFactors[regime] < learning(regime).floor / 2;
  }

  private Learning learning(int regime) {
    return regimes.get(regime).followsParent() ? OF_COUPLING : OF_SPELL;
  }
}
