package org.rtstream.model.renewal.bank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.rtstream.model.renewal.latent.Regime;

/**
 * The hypotheses of a bank and their weights. A regime has one filter of its own, and the epidemic
 * switches between them as a Markov chain. Beside them, change points are on trial for some days. A
 * regime that is seldom needed runs only from a surprise until it has lost.
 */
final class Contest {
  /** The daily probability that the regime is drawn anew from the priors. */
  private static final double SWITCH_RATE = 0.03;

  /**
   * A filter that is so many times less likely than a switch to its regime starts from the leader.
   */
  private static final double RESTART_ODDS = 2;

  /** Under this weight a change point is dropped, unless it is gaining. */
  private static final double LEAST_ON_TRIAL = 0.002;

  /** The same for a regime that rests. */
  private static final double LEAST_AT_REST = 0.02;

  /** One is gaining if the log of its evidence for the last report beat the leader's by this. */
  private static final double GAIN = 1;

  /** The most change points that are on trial at once, which bounds the cost of a day. */
  private static final int MOST_TRIALS = 5;

  /** Keeps a lost hypothesis's weight from underflowing. */
  private static final double TINY = 1e-100;

  /** The weight that a miss keeps from one report to the next. */
  private static final double WAKE_MEMORY = 0.6;

  /** No single miss counts for more standard deviations. */
  private static final double LARGEST_MISS = 3;

  private final List<Regime> regimes;
  private final List<Hypothesis> hypotheses;

  /** The weighted sum of the first signal's misses, scaled to a variance of 1. */
  double recentMisses;

  /** Whether counts that were taken to be held back have never come. */
  boolean extinct;

  final RegimePriors priors;

  Contest(List<Regime> regimes, List<Hypothesis> hypotheses) {
    this.regimes = regimes;
    priors = new RegimePriors(regimes);
    this.hypotheses = new ArrayList<>(hypotheses);
  }

  /** The live list. */
  List<Hypothesis> hypotheses() {
    return hypotheses;
  }

  List<Regime> regimes() {
    return regimes;
  }

  Hypothesis leader() {
    Hypothesis leader = hypotheses.get(0);
    for (Hypothesis hypothesis : hypotheses) {
      leader = hypothesis.weight > leader.weight ? hypothesis : leader;
    }
    return leader;
  }

  /** Where a regime's own filter is in the list; −1 while it does not run. */
  int own(int regime) {
    for (int i = 0; i < hypotheses.size(); i++) {
      if (hypotheses.get(i).regime == regime && hypotheses.get(i).trialDays == 0) {
        return i;
      }
    }
    return -1;
  }

  /** Starts a day: ends the trials that are due, and lets the regime switch. */
  void nextDay() {
    for (int i = hypotheses.size() - 1; i >= 0; i--) {
      Hypothesis hypothesis = hypotheses.get(i);
      System.arraycopy(
          hypothesis.earlierWeights,
          0,
          hypothesis.earlierWeights,
          1,
          hypothesis.earlierWeights.length - 1);
      hypothesis.earlierWeights[0] = hypothesis.weight;
    }
    for (int i = hypotheses.size() - 1; i >= 0; i--) {
      if (hypotheses.get(i).trialDays == 1) {
        drop(i);
      } else if (hypotheses.get(i).trialDays > 0) {
        hypotheses.get(i).trialDays--;
      }
    }
    Hypothesis leader = leader();
    double[] switchingTo = priors.nextDay();
    // Counts that are held back have yet to be judged, so one filter that holds them is left alone.
    boolean judged = leader.holdsCounts();
    for (int regime = 0; regime < regimes.size(); regime++) {
      int index = own(regime);
      if (priors.rests(regime)) {
        continue;
      }
      if (index < 0) {
        index = hypotheses.size();
        hypotheses.add(leader.branch(regime));
      }
      Hypothesis own = hypotheses.get(index);
      if (!judged && own.holdsCounts()) {
        judged = true;
        continue;
      }
      double inflow = SWITCH_RATE * switchingTo[regime];
      if (own.weight > 0 && inflow > RESTART_ODDS * own.weight) {
        hypotheses.set(index, leader.branch(regime));
        hypotheses.get(index).absorb(own);
      }
      hypotheses.get(index).weight += inflow / (1 - SWITCH_RATE);
    }
    normalise();
  }

  /** Takes in a miss, in standard deviations, and returns the sum of the recent ones. */
  double recentMisses(double miss) {
    double bounded = Math.max(-LARGEST_MISS, Math.min(LARGEST_MISS, miss));
    recentMisses = WAKE_MEMORY * recentMisses + Math.sqrt(1 - WAKE_MEMORY * WAKE_MEMORY) * bounded;
    return recentMisses;
  }

  /** Multiplies the weights by the probabilities of a report, given as logs. */
  void weigh(double[] logEvidence) {
    double top = Double.NEGATIVE_INFINITY;
    for (double one : logEvidence) {
      top = Math.max(top, one);
    }
    for (int regime = 1; regime < regimes.size(); regime++) {
      if (own(regime) >= 0) {
        priors.learn(regime, logEvidence[own(regime)] - logEvidence[own(0)]);
      }
    }
    double ofLeader = logEvidence[hypotheses.indexOf(leader())];
    for (int i = 0; i < logEvidence.length; i++) {
      Hypothesis hypothesis = hypotheses.get(i);
      // One that is new today has not been tested at all.
      hypothesis.gaining = logEvidence[i] > ofLeader + GAIN || hypothesis.earlierWeights[0] == 0;
      hypothesis.weight = Math.max(TINY, hypothesis.weight * Math.exp(logEvidence[i] - top));
    }
    normalise();
  }

  /** The last report has spoken of so many earlier days too, so their weights are today's. */
  void backdate(int days) {
    for (Hypothesis one : hypotheses) {
      Arrays.fill(one.earlierWeights, 0, Math.min(days, one.earlierWeights.length), one.weight);
    }
  }

  /** Drops those that have lost, of the hypotheses that run on demand. */
  void prune() {
    int trials = 0;
    for (int i = hypotheses.size() - 1; i >= 0; i--) {
      Hypothesis one = hypotheses.get(i);
      double least =
          one.trialDays > 0 ? LEAST_ON_TRIAL : priors.rests(one.regime) ? LEAST_AT_REST : 0;
      if (one.weight < least && !one.gaining) {
        drop(i);
      } else if (one.trialDays > 0) {
        trials++;
      }
    }
    for (; trials > MOST_TRIALS; trials--) {
      drop(
          hypotheses.indexOf(
              hypotheses.stream()
                  .filter(one -> one.trialDays > 0)
                  .min(Comparator.comparingDouble(Hypothesis::weight))
                  .orElseThrow()));
    }
  }

  /** It and its regime's own filter, or else the first regime's, become the heavier of the two. */
  private void drop(int index) {
    Hypothesis dropped = hypotheses.remove(index);
    int place = own(dropped.regime) < 0 ? own(0) : own(dropped.regime);
    Hypothesis own = hypotheses.get(place);
    if (dropped.trialDays > 0 && dropped.weight > own.weight) {
      dropped.trialDays = 0;
      dropped.regime = own.regime;
      dropped.absorb(own);
      hypotheses.set(place, dropped);
    } else {
      own.absorb(dropped);
    }
  }

  void normalise() {
    double total = 0;
    for (Hypothesis hypothesis : hypotheses) {
      total += hypothesis.weight;
    }
    for (Hypothesis hypothesis : hypotheses) {
      hypothesis.weight /= total;
    }
  }
}
