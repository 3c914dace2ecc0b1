package org.rtstream.model.renewal.bank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.model.ReportFlag;
import org.rtstream.model.Run;
import org.rtstream.model.renewal.ensemble.Variable;
import org.rtstream.model.renewal.latent.Regime;
import org.rtstream.model.renewal.observation.Interpretation;
import org.rtstream.model.renewal.observation.Likelihood;
import org.rtstream.model.renewal.observation.ObservationOperator;
import org.rtstream.model.renewal.observation.Report;
import org.rtstream.model.renewal.observation.SignalFeed;

/**
 * The bank's work on one report: every hypothesis gives its verdict; if the leader is surprised,
 * rivals branch off it; then all are weighed by their evidence and updated.
 */
final class ReportAnalysis {
  /** Change points are proposed only for a miss of so many standard deviations, to save time. */
  private static final double SURPRISE_SDS = 1.8;

  /** A change point joins with at least this weight. */
  private static final double LEAST_TRIAL = 0.02;

  /** The same after a report that nothing explains, which the next ones may well repeat. */
  private static final double LEAST_UNEXPLAINED = 1e-4;

  /** The regimes on demand start when the recent misses add up to so many standard deviations. */
  private static final double WAKE_SDS = 2;

  /** A report of more days than this comes too late for the weights of its first ones. */
  private static final int WEEK = 7;

  /** Under this completeness, a report is flagged as incomplete. */
  private static final double COMPLETE = 0.95;

  private final BankSettings settings;
  private final Run run;
  private final Contest contest;
  private final SignalFeed feed;
  private final int signal;
  private final Report report;
  private final ObservationOperator operator;
  private final long epochDay;
  private final double shared;

  /** In the order of the hypotheses. */
  private final List<SignalFeed.Verdict> verdicts = new ArrayList<>();

  /**
   * @param shared the day effect of the parent region
   */
  ReportAnalysis(
      BankSettings settings,
      Run run,
      Contest contest,
      SignalFeed feed,
      int signal,
      Report report,
      long epochDay,
      double shared) {
    this.settings = settings;
    this.run = run;
    this.contest = contest;
    this.feed = feed;
    this.signal = signal;
    this.report = report;
    this.epochDay = epochDay;
    this.shared = shared;
    operator = feed.operator(report.cover(), epochDay);
  }

  /**
   * @param feeds all of the bank's, which learn how far the report moved their ascertainment
   * @param anchor whether this is the signal in which a break in the epidemic shows first
   */
  FilterBank.Outcome run(List<SignalFeed> feeds, boolean anchor, RandomStream random) {
    List<Hypothesis> hypotheses = contest.hypotheses();
    hypotheses.forEach(hypothesis -> verdicts.add(verdict(hypothesis)));
    Hypothesis favourite = contest.leader();
    SignalFeed.Verdict expected = verdicts.get(hypotheses.indexOf(favourite));
    Interpretation forecast = expected.best();
    Likelihood likelihood = feed.model().likelihood();
    double innovation = likelihood.linked(forecast.report()) - forecast.predicted().mean();
    double variance =
        forecast.predictedVariance()
            + feed.noiseVariance(forecast.report(), forecast.operator())
            + likelihood.samplingVariance(forecast.report(), forecast.predicted().mean());
    double sds = innovation / Math.sqrt(variance);
    if (Math.abs(sds) > SURPRISE_SDS) {
      proposeChangePoints(favourite, expected, anchor);
    }
    if (anchor && !expected.held() && Math.abs(contest.recentMisses(sds)) > WAKE_SDS) {
      startRegimesOnDemand(favourite);
    }
    double[] logEvidence = new double[verdicts.size()];
    Arrays.setAll(logEvidence, i -> verdicts.get(i).logEvidence());
    contest.weigh(logEvidence);
    contest.extinct |=
        report.value() == 0
            && feeds.size() == 1
            && verdicts.stream().anyMatch(one -> SignalFeed.showsExtinction(one.best()));
    if (anchor) {
      backdateWeights();
    }

    Hypothesis leader = contest.leader();
    SignalFeed.Verdict leading = verdicts.get(hypotheses.indexOf(leader));
    double[] before = new double[feeds.size()];
    Arrays.setAll(before, i -> leader.signals().get(i).ascertainment().mean());
    for (int i = 0; i < verdicts.size(); i++) {
      if (verdicts.get(i).held()) {
        SignalFeed.hold(report, hypotheses.get(i).signals().get(signal));
      } else {
        hypotheses
            .get(i)
            .assimilate(signal, verdicts.get(i).best(), run.method().analysis(), random);
      }
    }
    for (int i = 0; feeds.size() > 1 && i < feeds.size(); i++) {
      feeds.get(i).learnDrift(leader.signals().get(i).ascertainment().mean() - before[i]);
    }
    feed.learn(leading, epochDay);
    contest.prune();
    Interpretation shown = leading.held() ? leading.own() : leading.best();
    return new FilterBank.Outcome(
        signal,
        shown.report(),
        shown.operator(),
        flag(leader, leading),
        leading.held() ? 0 : innovation,
        variance);
  }

  private void backdateWeights() {
    int covered = report.cover().length;
    for (Hypothesis hypothesis : contest.hypotheses()) {
      covered = Math.max(covered, hypothesis.signals().get(signal).heldDays());
    }
    if (covered > WEEK) {
      contest.backdate(covered - 1);
    }
  }

  private SignalFeed.Verdict verdict(Hypothesis hypothesis) {
    return feed.weigh(
        report,
        operator,
        epochDay,
        hypothesis.signals().get(signal),
        hypothesis.signals().size() == 1,
        predictor(hypothesis));
  }

  private Function<ObservationOperator, Variable> predictor(Hypothesis hypothesis) {
    double effect = contest.regimes().get(hypothesis.regime).followsParent() ? shared : 0;
    return used -> used.apply(hypothesis.latent(), hypothesis.signals().get(signal), effect);
  }

  /** Adds a branch of the favourite for each change point that is likely enough. */
  private void proposeChangePoints(
      Hypothesis favourite, SignalFeed.Verdict verdict, boolean anchor) {
    Interpretation seen = verdict.held() && report.value() > 0 ? verdict.own() : verdict.best();
    double total = 0;
    for (int i = 0; i < verdicts.size(); i++) {
      total +=
          contest.hypotheses().get(i).weight
              * Math.exp(verdicts.get(i).logEvidence() - verdict.logEvidence());
    }
    double least = feed.unexplained(verdict, epochDay) ? LEAST_UNEXPLAINED : LEAST_TRIAL;
    double needed = verdict.logEvidence() + Math.log(least * total / favourite.weight);
    boolean follows = contest.regimes().get(favourite.regime).followsParent();
    for (ChangePoint kind : ChangePoint.values()) {
      ChangePoint.Proposal proposal =
          !anchor && kind.movesInfections()
              ? null
              : kind.propose(feed, seen, favourite.latent(), settings.latent().generation());
      if (proposal != null && proposal.logEvidence() > needed) {
        Hypothesis trial = favourite.branch(follows && !kind.movesR() ? favourite.regime : 0);
        trial.weight = favourite.weight;
        trial.trialDays = settings.settledDays();
        proposal.applyTo(trial, signal, trial.noise(run, epochDay));
        Interpretation after =
            feed.interpret(seen.report(), seen.operator(), predictor(trial), 0, 1);
        contest.hypotheses().add(trial);
        verdicts.add(new SignalFeed.Verdict(verdict.own(), after, proposal.logEvidence(), false));
      }
    }
  }

  /** Each is taken to have ruled for as long as a change would take to show. */
  private void startRegimesOnDemand(Hypothesis favourite) {
    for (int index = 0; index < contest.regimes().size(); index++) {
      if (contest.own(index) < 0 && contest.regimes().get(index).isAbrupt()) {
        Regime regime = contest.regimes().get(index);
        Hypothesis started = favourite.branch(index);
        started.weight = favourite.weight * regime.prior();
        started
            .latent()
            .prime(
                regime, feed.model().meanDelayDays() + report.days(), started.noise(run, epochDay));
        contest.hypotheses().add(started);
        verdicts.add(verdict(started));
      }
    }
  }

  private ReportFlag flag(Hypothesis leader, SignalFeed.Verdict verdict) {
    if (verdict.held()) {
      return ReportFlag.WAITING;
    }
    if (leader.unflaggedShift == signal) {
      leader.unflaggedShift = Hypothesis.NO_SIGNAL;
      return ReportFlag.LEVEL_SHIFT;
    }
    if (verdict.best().outlier() > 0.5) {
      return ReportFlag.OUTLIER;
    }
    if (verdict.best().report().cover().length > report.cover().length) {
      return ReportFlag.CATCH_UP;
    }
    return report.cover()[0] < COMPLETE ? ReportFlag.INCOMPLETE : ReportFlag.NONE;
  }
}
