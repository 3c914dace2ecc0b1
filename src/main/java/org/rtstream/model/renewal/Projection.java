package org.rtstream.model.renewal;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Run;
import org.rtstream.model.Scenario;
import org.rtstream.model.Track;
import org.rtstream.model.renewal.bank.FilterBank;
import org.rtstream.model.renewal.ensemble.ProcessNoise;
import org.rtstream.model.renewal.ensemble.Variable;
import org.rtstream.model.renewal.latent.Forcing;
import org.rtstream.model.renewal.latent.GenerationTime;
import org.rtstream.model.renewal.latent.LatentState;
import org.rtstream.model.renewal.latent.ParentDay;
import org.rtstream.model.renewal.latent.Regime;
import org.rtstream.model.renewal.observation.Imports;
import org.rtstream.model.renewal.observation.MeasurementForecast;
import org.rtstream.model.renewal.observation.Overdispersion;
import org.rtstream.model.renewal.observation.Report;
import org.rtstream.model.renewal.observation.SignalFeed;
import org.rtstream.model.renewal.observation.SignalModel;
import org.rtstream.model.renewal.observation.SignalState;
import org.rtstream.settings.InputException;

/** Plays ensembles forward by the filter's own equations, and draws their reports. */
record Projection(RenewalSettings settings, Run run, FilterBank bank, Counts counts, int today) {
  /** An ensemble today, and its part of the samples. */
  record Start(double weight, Regime regime, LatentState latent, List<SignalState> signals) {}

  /**
   * A parent's forecast, as the regimes that follow it need it.
   *
   * @param days its mean course
   * @param anomalies by signal, each sample's departure from the mean η, as [day][sample]
   */
  record Inherited(List<ParentDay> days, Map<String, double[][]> anomalies) {}

  /** A prime: a child's samples take the parent's in steps of it, which mixes its hypotheses. */
  private static final int SHUFFLE = 7919;

  /** The power of a regime's weight: which regime leads today says less of the weeks ahead. */
  private static final double TEMPERING = 0.4;

  /** The further factor on the steady regime's: R seldom holds for the weeks of a forecast. */
  private static final double STEADY_ODDS = 0.6;

  /** The fraction of its distance from the parent's log R that a region on its own loses a day. */
  private static final double RETURN_TO_PARENT = 0.1;

  /** The fraction of the slope of log R that goes into a forecast. From the hubs. */
  private static final double SLOPE_KEPT = 0.7;

  /** The same of an abrupt regime's. */
  private static final double ABRUPT_SLOPE_KEPT = 0.2;

  /**
   * Under so many reports, a trend may be one wrong report, and only a part of log R is forecast.
   */
  private static final int ENOUGH_REPORTS = 7;

  /** The part that is left out falls by this factor with each report after the first. */
  private static final double DISCOUNT = 0.67;

  static List<Start> starts(FilterBank bank) {
    return bank.hypotheses().stream()
        .map(
            one ->
                new Start(
                    (one.onTrial() ? one.weight() : Math.pow(one.weight(), TEMPERING))
                        * (bank.regime(one).isSteady() ? STEADY_ODDS : 1),
                    bank.regime(one),
                    one.latent(),
                    one.signals()))
        .toList();
  }

  /** By signal, as [day][sample]. */
  Map<String, double[][]> reports(
      List<Start> starts, ParentRun parent, Scenario scenario, int days, int samples) {
    if (scenario.changes().stream().anyMatch(change -> change.contacts() != null)) {
      throw new InputException(
          "scenario "
              + scenario.name()
              + " sets contacts, but the renewal model has no age groups; set r instead");
    }
    // Scenarios share their random numbers, so that they differ only by what they set.
    long epochDay = counts.date(today).toEpochDay();
    double[][][] etas =
        play(starts, parent.forecast(counts, today, days, samples), scenario, days, samples, null);
    RandomStream random = RandomStream.of(run.seed(), epochDay, 4);
    Map<String, double[][]> reports = new HashMap<>();
    for (int signal = 0; signal < etas.length; signal++) {
      SignalFeed feed = bank.feeds().get(signal);
      if (settings.bank().reads(feed.model(), counts, today)) {
        reports.put(feed.model().name(), draw(feed, etas[signal], random));
      }
    }
    return reports;
  }

  Inherited forChildren(int days, int samples) {
    double[][][] course = new double[days][2][LatentState.KNOWN_AGE + 1];
    double[][][] etas = play(starts(bank), null, Scenario.BASELINE, days, samples, course);
    Map<String, double[][]> anomalies = new HashMap<>();
    for (int signal = 0; signal < etas.length; signal++) {
      anomalies.put(
          bank.feeds().get(signal).model().name(),
          Stream.of(etas[signal]).map(Vectors::anomalies).toArray(double[][]::new));
    }
    return new Inherited(
        Stream.of(course).map(day -> ParentDay.unrevised(day[0], day[1])).toList(), anomalies);
  }

  /**
   * Each sample's η, as [signal][day][sample].
   *
   * @param course if given, gains each day's mean log R and log infections by age
   */
  private double[][][] play(
      List<Start> starts,
      @Nullable Inherited parent,
      Scenario scenario,
      int days,
      int samples,
      double @Nullable [][][] course) {
    long epochDay = counts.date(today).toEpochDay();
    RandomStream random = RandomStream.of(run.seed(), epochDay, 2);
    List<SignalFeed> feeds = bank.feeds();
    double[][][] etas = new double[feeds.size()][days][samples];
    int unseen = (int) Math.round(bank.anchor().model().meanDelayDays());
    double[] seasonal =
        Seasonality.logR(
            settings.latent().generation(), bank.anchor().model(), counts, today, unseen + days);
    int reach = feeds.stream().mapToInt(feed -> feed.model().reachDays()).max().orElseThrow();
    double total = starts.stream().mapToDouble(Start::weight).sum();
    double cumulative = 0;
    int from = 0;
    for (Start start : starts) {
      cumulative += start.weight() / total;
      int size = (int) Math.round(cumulative * samples) - from;
      if (size == 0) {
        continue;
      }
      int first = from;
      LatentState latent = launch(start, size, first, unseen, seasonal);
      Regime regime = start.regime().inForecasts();
      List<SignalState> signals =
          start.signals().stream().map(state -> state.map(v -> v.resampled(size, first))).toList();
      ProcessNoise noise = ProcessNoise.independent(random, size);
      boolean follows = parent != null && regime.followsParent();
      for (int day = 0; day < days; day++) {
        LocalDate date = counts.date(today + day + 1);
        Forcing usual =
            bank.forcing(
                counts, today + day + 1, today, parent == null ? null : parent.days().get(day));
        Forcing forcing =
            new Forcing(
                usual.imported(),
                usual.population(),
                usual.parent(),
                seasonal[unseen + day],
                scenario.r(date));
        latent.respond(forcing, !follows);
        if (!follows && forcing.parent() != null) {
          latent.logR(0).relax(1 - RETURN_TO_PARENT, forcing.parent().logR()[1]);
        }
        latent.advance(regime, forcing, reach, noise);
        List<SignalState.Step> steps = bank.steps(date.toEpochDay());
        for (int signal = 0; signal < feeds.size(); signal++) {
          SignalFeed feed = feeds.get(signal);
          signals.get(signal).advance(steps.get(signal), regime.transientSd(), latent, noise);
          Variable eta =
              feed.operator(new double[] {1}, date.toEpochDay())
                  .apply(latent, signals.get(signal), 0);
          double[][] shared =
              follows && parent != null && Double.isNaN(forcing.scenarioR())
                  ? parent.anomalies().get(feed.model().name())
                  : null;
          for (int i = 0; i < size; i++) {
            double inherited =
                shared == null ? 0 : shared[day][(int) ((long) (from + i) * SHUFFLE % samples)];
            etas[signal][day][from + i] = eta.member(i) + inherited;
          }
        }
        for (int age = 0; course != null && age < course[day][0].length; age++) {
          course[day][0][age] += latent.logR(Math.min(1, age)).mean() * size / samples;
          course[day][1][age] += Math.log(latent.incidence()[age]) * size / samples;
        }
      }
      from += size;
    }
    return etas;
  }

  /** So many samples of a start, with what a forecast knows better about the unseen days. */
  private LatentState launch(Start start, int size, int first, int unseen, double[] seasonal) {
    GenerationTime generation = settings.latent().generation();
    LatentState latent = start.latent().resampled(size, first);
    for (int age = 0; age < unseen; age++) {
      latent.revise(
          Variable.exactly(seasonal[unseen - 1 - age], size),
          new double[0],
          generation.pulseResponse(age));
    }
    Track anchor = Objects.requireNonNull(bank.anchor().track(counts));
    long reports =
        IntStream.rangeClosed(0, today).filter(anchor::reported).limit(ENOUGH_REPORTS).count();
    if (reports < ENOUGH_REPORTS) {
      Variable discounted = latent.logR(0).copy();
      discounted.relax(-Math.pow(DISCOUNT, reports - 1.0), 0);
      latent.revise(discounted, new double[] {1, 1}, generation.stepResponse(unseen));
    }
    latent.dampSlope(start.regime().isAbrupt() ? ABRUPT_SLOPE_KEPT : SLOPE_KEPT);
    return latent;
  }

  /** Replaces each η by a report. No path counts more people than there are. */
  private double[][] draw(SignalFeed feed, double[][] etas, RandomStream random) {
    SignalModel model = feed.model();
    Track track = Objects.requireNonNull(feed.track(counts));
    int last = today;
    while (last > 0 && Double.isNaN(track.values()[last])) {
      last--;
    }
    Report like = feed.report(counts, track, last);
    if (!model.isCount()) {
      return MeasurementForecast.draw(feed, like, etas, random);
    }
    Overdispersion belief = feed.overdispersion();
    double imported =
        Imports.forceOfInfection(
            counts,
            settings.latent().generation(),
            model,
            today + SignalFeed.LONGEST_SPAN_DAYS,
            today);
    for (int sample = 0; sample < etas[0].length; sample++) {
      double overdispersion = belief.typical() * Math.pow(belief.spread(), random.normal());
      double left = run.population() > 0 ? run.population() : Double.POSITIVE_INFINITY;
      for (double[] day : etas) {
        double report =
            model.likelihood().draw(like, day[sample], overdispersion, random)
                + random.poisson(imported);
        day[sample] = Math.min(left, report);
        left -= model.isIncidence() ? day[sample] : 0;
      }
    }
    return etas;
  }
}
