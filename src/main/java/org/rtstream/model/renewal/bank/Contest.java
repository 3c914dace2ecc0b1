package org.rtstream.model.renewal.bank;

import java.util.ArrayList;
import java.util.List;
import org.rtstream.model.renewal.latent.Regime;

/**
 * The hypotheses of a bank and their weights. Each regime has a filter of its own, between which
 * the epidemic switches as a Markov chain; beside them, change points are on trial for some days.
 */
final class Contest {
  /** The daily probability that the regime is drawn anew from the priors. */
  static double SWITCH_RATE = 0.03;

  /**
   * A filter that is so many times less likely than a switch to its regime starts from the leader.
   */
  static double RESTART_ODDS = 2;

  /** A change point joins with at least this weight, and is dropped under a tenth of it. */
  static double LEAST_WEIGHT = 0.02;

  static double GAIN = 1;
  static double DROP = 0.1;
  static int MOST_TRIALS = 5;
  static double FORGET = 1;

  private final List<Regime> regimes;
  private final List<Hypothesis> hypotheses;

  Contest(List<Regime> regimes, List<Hypothesis> hypotheses) {
    this.regimes = regimes;
    this.hypotheses = new ArrayList<>(hypotheses);
  }

  /** The regimes' own filters, in the order of the regimes, and then those on trial. */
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

  /** Starts a day: ends the trials that are due, and lets the regime switch. */
  void nextDay() {
    for (Hypothesis hypothesis : hypotheses) {
      double[] earlier = hypothesis.earlierWeights;
      System.arraycopy(earlier, 0, earlier, 1, earlier.length - 1);
      earlier[0] = hypothesis.weight;
    }
    for (int i = hypotheses.size() - 1; i >= regimes.size(); i--) {
      if (--hypotheses.get(i).trialDays <= 0) {
        merge(i);
      }
    }
    Hypothesis leader = leader();
    boolean spared = false;
    double priors = regimes.stream().mapToDouble(Regime::prior).sum();
    for (int i = 0; i < regimes.size(); i++) {
      Hypothesis own = hypotheses.get(i);
      // Counts that are held back have yet to be judged, by a catch-up or its absence.
      if (!spared && own.holdsCounts() && !leader.holdsCounts()) {
        spared = true;
        continue;
      }
      double inflow = SWITCH_RATE * regimes.get(i).prior() / priors;
      if (inflow > RESTART_ODDS * own.weight) {
        Hypothesis fresh = leader.branch(i);
        fresh.absorb(own);
        hypotheses.set(i, fresh);
      }
      hypotheses.get(i).weight += inflow / (1 - SWITCH_RATE);
    }
    normalise();
  }

  /** Multiplies the weights by the probabilities of a report, given as logs. */
  void weigh(double[] logEvidence) {
    double top = Double.NEGATIVE_INFINITY;
    for (double one : logEvidence) {
      top = Math.max(top, one);
    }
    double ofLeader = logEvidence[hypotheses.indexOf(leader())];
    for (int i = 0; i < logEvidence.length; i++) {
      Hypothesis hypothesis = hypotheses.get(i);
      hypothesis.gaining = logEvidence[i] > ofLeader + GAIN;
      hypothesis.weight =
          Math.max(1e-100, hypothesis.weight * Math.exp(FORGET * (logEvidence[i] - top)));
    }
    normalise();
  }

  /** Drops the trials that have lost. */
  void prune() {
    for (int i = hypotheses.size() - 1; i >= regimes.size(); i--) {
      if (hypotheses.get(i).weight < DROP * LEAST_WEIGHT
          && !hypotheses.get(i).gaining
          && hypotheses.get(i).earlierWeights[0] > 0) {
        merge(i);
      }
    }
    while (hypotheses.size() > regimes.size() + MOST_TRIALS) {
      int lightest = regimes.size();
      for (int i = lightest; i < hypotheses.size(); i++) {
        lightest = hypotheses.get(i).weight < hypotheses.get(lightest).weight ? i : lightest;
      }
      merge(lightest);
    }
  }

  /** Ends a trial: it and its regime's own filter become the heavier of the two. */
  private void merge(int index) {
    Hypothesis trial = hypotheses.remove(index);
    Hypothesis own = hypotheses.get(trial.regime);
    if (trial.weight > own.weight) {
      trial.trialDays = 0;
      trial.absorb(own);
      hypotheses.set(trial.regime, trial);
    } else {
      own.absorb(trial);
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
