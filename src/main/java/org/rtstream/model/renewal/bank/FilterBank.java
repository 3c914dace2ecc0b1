package org.rtstream.model.renewal.bank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.model.Counts;
import org.rtstream.model.ReportFlag;
import org.rtstream.model.Run;
import org.rtstream.model.Track;
import org.rtstream.model.renewal.ensemble.OrthogonalNoise;
import org.rtstream.model.renewal.ensemble.ProcessNoise;
import org.rtstream.model.renewal.ensemble.StateReader;
import org.rtstream.model.renewal.ensemble.StateWriter;
import org.rtstream.model.renewal.latent.Forcing;
import org.rtstream.model.renewal.latent.HeavyTails;
import org.rtstream.model.renewal.latent.LatentSettings;
import org.rtstream.model.renewal.latent.LatentState;
import org.rtstream.model.renewal.latent.ParentDay;
import org.rtstream.model.renewal.latent.Regime;
import org.rtstream.model.renewal.observation.Imports;
import org.rtstream.model.renewal.observation.ObservationOperator;
import org.rtstream.model.renewal.observation.Opening;
import org.rtstream.model.renewal.observation.Report;
import org.rtstream.model.renewal.observation.SignalFeed;
import org.rtstream.model.renewal.observation.SignalModel;
import org.rtstream.model.renewal.observation.SignalState;

/**
 * The filter's work on one episode, an unbroken run of counts. Each day every hypothesis moves on;
 * then, one signal at a time, it is weighed by the report's predictive probability and updated.
 */
public final class FilterBank {
  /** True infections for each unit of the model's, which is a reported case. Set by hand. */
  private static final double INFECTIONS_PER_CASE = 3;

  /** The prior standard deviation of log R at the start, for each unit of daily volatility. */
  private static final double FIRST_SD_PER_VOLATILITY = 6;

  /** The same for an outbreak, about the R that its first counts imply. */
  private static final double OUTBREAK_SD = 0.45;

  /** The weight of that start, beside the regimes' priors. Set by hand. */
  private static final double OUTBREAK_PRIOR = 0.1;

  /** A past day's weights are averaged over so many days, which keeps the curve of R smooth. */
  private static final int WEIGHT_DAYS = 7;

  /** A week's change gets its heavy tails so many days after it has settled. */
  private static final int SHARPEN_AFTER_DAYS = 3;

  /**
   * What became of one signal's report.
   *
   * @param report what was compared with η: the day's value and any that it catches up with
   * @param innovation the log report less the leading hypothesis's forecast, and its variance
   */
  public record Outcome(
      int signal,
      Report report,
      ObservationOperator operator,
      ReportFlag flag,
      double innovation,
      double innovationVariance) {}

  private final BankSettings settings;
  private final Run run;

  /** The first sets the scale of infections. */
  private final List<SignalFeed> feeds;

  private final Contest contest;

  private FilterBank(BankSettings settings, Run run, List<SignalFeed> feeds, Contest contest) {
    this.settings = settings;
    this.run = run;
    this.feeds = new ArrayList<>(feeds);
    this.contest = contest;
  }

  /**
   * The prior for the eve of an episode.
   *
   * @param traced whether hypotheses keep their {@link Lineage}
   */
  public static FilterBank open(
      BankSettings settings,
      Run run,
      SignalFeed feed,
      Opening opening,
      boolean withParent,
      boolean traced) {
    List<Regime> regimes = Regime.all(withParent);
    SignalModel model = feed.model();
    LatentSettings latent = settings.latent();
    double level = opening.level() / model.typicalAscertainment();
    double daysAgo = model.meanDelayDays() - opening.centreDay();
    double growth = latent.generation().logR(opening.growthRate());
    List<Hypothesis> hypotheses = new ArrayList<>();
    for (int i = 0; i <= regimes.size(); i++) {
      boolean outbreak = i == regimes.size();
      LatentState.Prior prior =
          outbreak
              ? new LatentState.Prior(
                  level, daysAgo, opening.steadyLogR() + growth, growth, OUTBREAK_SD)
              : new LatentState.Prior(
                  level,
                  daysAgo,
                  opening.steadyLogR(),
                  0,
                  FIRST_SD_PER_VOLATILITY
                      * latent.volatility()
                      * Math.max(1, regimes.get(i).volatility()));
      OrthogonalNoise noise = new OrthogonalNoise(run.seed(), run.members(), 0, 0, List.of());
      LatentState state =
          LatentState.of(latent, prior, model.reachDays() + 7, run.members(), noise);
      Hypothesis hypothesis =
          new Hypothesis(
              state,
              List.of(SignalState.first(model, run.members())),
              outbreak ? 0 : i,
              noise.drawn(),
              latent.lagDays());
      hypothesis.weight =
          outbreak ? OUTBREAK_PRIOR / (1 + growth * growth) : regimes.get(i).prior();
      hypothesis.trialDays = outbreak ? settings.settledDays() : 0;
      hypothesis.lineage = traced ? new Lineage(null, new Lineage.Opened(prior)) : null;
      hypotheses.add(hypothesis);
    }
    Contest contest = new Contest(regimes, hypotheses);
    contest.normalise();
    hypotheses.forEach(hypothesis -> Arrays.fill(hypothesis.earlierWeights, hypothesis.weight));
    return new FilterBank(settings, run, List.of(feed), contest);
  }

  public List<SignalFeed> feeds() {
    return feeds;
  }

  public List<Hypothesis> hypotheses() {
    return contest.hypotheses();
  }

  /** Whether the counts have stopped for weeks, so that any later one is of a new episode. */
  public boolean extinct() {
    return contest.extinct;
  }

  public Hypothesis leader() {
    return contest.leader();
  }

  public Regime regime(Hypothesis hypothesis) {
    return contest.regimes().get(hypothesis.regime);
  }

  /** What acts on the epidemic on a day, given the reports up to {@code known}. */
  public Forcing forcing(Counts counts, int day, int known, @Nullable ParentDay parent) {
    double imported = 0;
    for (int i = 0; i < feeds.size(); i++) {
      double cases =
          Imports.forceOfInfection(
              counts, settings.latent().generation(), feeds.get(i).model(), day, known);
      imported +=
          cases == 0 ? 0 : cases / Math.exp(leader().signals().get(i).ascertainment().mean());
    }
    // Without a count, infections have no scale to set against the population.
    double population =
        feeds.get(0).model().isCount() ? run.population() / INFECTIONS_PER_CASE : Double.NaN;
    return new Forcing(imported, population, parent, 0, Double.NaN);
  }

  /** How each signal's reporting moves on an epoch day. */
  public List<SignalState.Step> steps(long epochDay) {
    List<SignalState.Step> steps = new ArrayList<>(feeds.size());
    SignalFeed anchor = anchor();
    long counts = feeds.stream().filter(feed -> feed.model().isCount()).count();
    for (SignalFeed feed : feeds) {
      // Counts drift against each other, and all else against the anchor.
      boolean alone = feed.model().isCount() ? counts == 1 : feed.equals(anchor);
      steps.add(feed.step(epochDay, feed.equals(anchor), alone));
    }
    return steps;
  }

  /**
   * The signal that the others are measured against: the first count, unless there is none or all
   * have lapsed while another kind of signal goes on.
   */
  public SignalFeed anchor() {
    SignalFeed count = null;
    SignalFeed other = null;
    boolean counting = false;
    for (SignalFeed feed : feeds) {
      if (feed.model().isCount()) {
        count = count == null ? feed : count;
        counting |= !feed.hasLapsed();
      } else if (other == null && !feed.hasLapsed()) {
        other = feed;
      }
    }
    return other != null && !counting ? other : count != null ? count : feeds.get(0);
  }

  /** Takes in a day; with {@code observe} false, it only moves on. */
  public List<Outcome> step(Counts counts, int day, @Nullable ParentDay parent, boolean observe) {
    long epochDay = counts.firstDate().toEpochDay() + day;
    contest.nextDay();
    forecast(forcing(counts, day, day, parent), epochDay);
    List<Outcome> outcomes = new ArrayList<>();
    if (observe) {
      admitNewSignals(counts, day, epochDay);
      RandomStream random = RandomStream.of(run.seed(), epochDay);
      for (int signal = 0; signal < feeds.size(); signal++) {
        SignalFeed feed = feeds.get(signal);
        Track track = feed.track(counts);
        boolean reported =
            track != null
                && !Double.isNaN(track.values()[day])
                && settings.reads(feed.model(), counts, day);
        if (track != null && reported) {
          outcomes.add(observe(signal, counts, track, day, parent, random));
        }
        feed.endDay(reported);
      }
    }
    if (epochDay % HeavyTails.STRIDE_DAYS == 0) {
      hypotheses()
          .get(contest.own(0))
          .latent()
          .sharpen(settings.settledDays() + SHARPEN_AFTER_DAYS);
    }
    hypotheses().forEach(hypothesis -> endDay(hypothesis, !outcomes.isEmpty()));

    return outcomes;
  }

  private void forecast(Forcing forcing, long epochDay) {
    List<SignalState.Step> steps = steps(epochDay);
    for (Hypothesis hypothesis : hypotheses()) {
      ProcessNoise noise = hypothesis.noise(run, epochDay);
      Regime regime = regime(hypothesis);
      int days = 0;
      for (int signal = 0; signal < feeds.size(); signal++) {
        days = Math.max(days, feeds.get(signal).reachDays(hypothesis.signals().get(signal)));
      }
      hypothesis.latent().advance(regime, forcing, days, noise);
      for (int signal = 0; signal < feeds.size(); signal++) {
        hypothesis
            .signals()
            .get(signal)
            .advance(steps.get(signal), regime.transientSd(), hypothesis.latent(), noise);
      }
    }
  }

  /** A signal joins with its first positive value. */
  private void admitNewSignals(Counts counts, int day, long epochDay) {
    for (Track track : counts.tracks()) {
      if (!(track.values()[day] > 0)
          || feeds.stream().anyMatch(feed -> track.equals(feed.track(counts)))) {
        continue;
      }
      SignalFeed feed = feed(settings, run, counts, track, day);
      if (feed != null) {
        Report report = feed.report(counts, track, day);
        double[] kernel = feed.operator(report.cover(), epochDay).kernel();
        for (Hypothesis hypothesis : hypotheses()) {
          double ascertainment =
              feed.model().likelihood().linked(report)
                  - hypothesis.latent().logConvolution(kernel, 0).mean();
          hypothesis
              .signals()
              .add(
                  SignalState.joining(
                      feed.model(), ascertainment, run.members(), hypothesis.noise(run, epochDay)));
        }
        feeds.add(feed);
      }
    }
  }

  /** A new feed for a track, or null if the model does not read that track on that day. */
  public static @Nullable SignalFeed feed(
      BankSettings settings, Run run, Counts counts, Track track, int day) {
    for (SignalModel model : settings.signals()) {
      if (model.name().equals(track.signal())
          && track.age().equals(Track.ALL_AGES)
          && settings.reads(model, counts, day)) {
        return new SignalFeed(model, track.age(), run.holidays()).startingWith(counts, track, day);
      }
    }
    return null;
  }

  private Outcome observe(
      int signal,
      Counts counts,
      Track track,
      int day,
      @Nullable ParentDay parent,
      RandomStream random) {
    SignalFeed feed = feeds.get(signal);
    Report report = feed.report(counts, track, day);
    long epochDay = counts.firstDate().toEpochDay() + day;
    ReportFlag objection = feed.objection(counts, track, day);
    if (objection != ReportFlag.NONE) {
      return new Outcome(signal, report, feed.operator(report.cover(), epochDay), objection, 0, 1);
    }
    double shared = parent == null ? 0 : parent.dayEffects().getOrDefault(feed.model().name(), 0.0);
    return new ReportAnalysis(settings, run, contest, feed, signal, report, epochDay, shared)
        .run(feeds, feed.equals(anchor()), random);
  }

  private void endDay(Hypothesis hypothesis, boolean observed) {
    LatentState latent = hypothesis.latent();
    if (observed && run.inflation() != 1) {
      latent.inflate(run.inflation());
    }
    double rescaled = hypothesis.restoreScale(feeds.get(0).model());
    if (hypothesis.lineage != null) {
      double[] logR = new double[settings.latent().lagDays() + 1];
      Arrays.setAll(logR, age -> latent.logR(age).mean());
      double[] ascertainment =
          hypothesis.signals().stream()
              .mapToDouble(state -> state.ascertainment().mean())
              .toArray();
      hypothesis.lineage =
          new Lineage(
              hypothesis.lineage,
              new Lineage.Ended(logR, latent.incidence().clone(), ascertainment, rescaled));
    }
  }

  /**
   * A hypothesis's weight for a past day: the one that it had when that day's infections had shown.
   * Later reports speak of later days.
   */
  public double weight(Hypothesis hypothesis, int daysAgo) {
    int since = daysAgo - settings.settledDays();
    double sum = 0;
    for (int age = since; age < since + WEIGHT_DAYS; age++) {
      int earlier = Math.min(hypothesis.earlierWeights.length, age - WEIGHT_DAYS / 2);
      sum += earlier <= 0 ? hypothesis.weight : hypothesis.earlierWeights[earlier - 1];
    }
    return sum / WEIGHT_DAYS;
  }

  public void write(StateWriter out) {
    out.numbers(feeds.size());
    feeds.forEach(feed -> feed.write(out));
    out.numbers(contest.regimes().size() > Regime.all(false).size() ? 1 : 0, hypotheses().size());
    hypotheses().forEach(hypothesis -> hypothesis.write(out));
    out.numbers(contest.recentMisses, contest.extinct ? 1 : 0).numbers(contest.priors.logFactors);
  }

  public static FilterBank read(BankSettings settings, Run run, StateReader in) {
    List<SignalFeed> feeds =
        Stream.generate(() -> SignalFeed.read(settings.signals(), run.holidays(), in))
            .limit(in.integer())
            .toList();
    List<Regime> regimes = Regime.all(in.integer() == 1);
    List<Hypothesis> hypotheses =
        Stream.generate(() -> Hypothesis.read(settings.latent(), in)).limit(in.integer()).toList();
    FilterBank bank = new FilterBank(settings, run, feeds, new Contest(regimes, hypotheses));
    bank.contest.recentMisses = in.number();
    bank.contest.extinct = in.integer() == 1;
    Arrays.setAll(bank.contest.priors.logFactors, regime -> in.number());
    return bank;
  }
}
