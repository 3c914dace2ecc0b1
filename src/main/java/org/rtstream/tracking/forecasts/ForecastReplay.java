package org.rtstream.tracking.forecasts;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Vectors;
import org.rtstream.feed.Observation;
import org.rtstream.model.Counts;
import org.rtstream.model.Scenario;
import org.rtstream.model.Track;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Preparation;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.estimation.Outlook;
import org.rtstream.tracking.estimation.Progress;
import org.rtstream.tracking.estimation.SmootherWindows;
import org.rtstream.tracking.estimation.Tracker;

/**
 * Forecasts a series anew in each of its past weeks, from only what had been published by then, and
 * scores that against the newest reports.
 *
 * <p>The baseline is flat, as the hubs' is: its median is the last week, and its logarithm walks at
 * random with the series' own weekly steps so far, up and down alike.
 */
public final class ForecastReplay {
  /** A report with more of its final count in is taken as final. */
  static final double COMPLETE = 0.95;

  /** So is one that is older than this. */
  private static final int SETTLED_DAYS = 28;

  /** The baseline needs a few weekly steps. */
  private static final int LEAST_STEPS = 3;

  private static final int HORIZONS = Outlook.DAYS / Weeks.DAYS;

  /** Where days of a week were never reported, both sides are summed over the others. */
  private static final int LEAST_DAYS = 4;

  private final Settings settings;
  private final Counts truth;
  private final List<TrackRecord.Outcome> outcomes = new ArrayList<>();
  private @Nullable Progress last;

  private ForecastReplay(Settings settings, Counts truth) {
    this.settings = settings;
    this.truth = truth;
    // What counts is what was reported, and not what it may yet grow to.
    for (Track track : truth.tracks()) {
      double[] shares = track.shares();
      Arrays.setAll(
          shares, day -> shares[day] > COMPLETE || day < shares.length - SETTLED_DAYS ? 1 : 0);
    }
  }

  /**
   * Replays a history that is not empty.
   *
   * @throws ArithmeticException if the maths fails
   */
  public static TrackRecord run(Settings settings, History history) {
    ForecastReplay replay = new ForecastReplay(settings, Preparation.counts(settings, history));
    int firstPublication =
        history.observations().stream()
            .map(Observation::reportedOn)
            .filter(Objects::nonNull)
            .mapToInt(History::epochDay)
            .min()
            .orElse(Integer.MIN_VALUE);
    // Nothing tells when the days of the first snapshot came in, so each counts from its own date.
    History early = unstamped(history.asOf(firstPublication));
    int lastDate = History.epochDay(history.lastDate());
    int lastPublication = history.lastPublication();
    int start = History.epochDay(history.firstDate()) + LEAST_STEPS * Weeks.DAYS;
    int today = Math.max(lastDate, lastPublication);
    LocalDate forecast = LocalDate.MIN;
    for (int day = start + Math.floorMod(today - start, Weeks.DAYS);
        day < today;
        day += Weeks.DAYS) {
      History known = (day < firstPublication ? early : history).asOf(day);
      if (!known.isEmpty() && known.lastDate().isAfter(forecast)) {
        forecast = known.lastDate();
        replay.forecastFrom(known);
      }
    }
    return new TrackRecord(history.series(), List.copyOf(replay.outcomes));
  }

  private static History unstamped(History snapshot) {
    History plain = new History(snapshot.series());
    for (Observation one : snapshot.observations()) {
      plain.put(
          new Observation(
              one.series(), one.age(), one.date(), one.signal(), one.value(), one.days(), null));
    }
    History parent = snapshot.parent();
    return plain.withParent(parent == null ? null : unstamped(parent));
  }

  private void forecastFrom(History known) {
    Outlook outlook;
    try {
      outlook = fit(known);
    } catch (InputException e) {
      // The signals that the model needs had not begun, so there was no forecast to score.
      return;
    }
    outlook
        .paths(Scenario.BASELINE, Outlook.DAYS, Weeks.SAMPLES)
        .forEach((signal, paths) -> score(outlook, signal, paths));
  }

  private Outlook fit(History known) {
    if (!settings.isFilter()) {
      return SmootherWindows.outlook(settings, known);
    }
    last =
        last == null
            ? Tracker.advance(settings, known, null)
            : Tracker.advance(settings, known, last.checkpoint(), List.of(last.end()));
    return last.outlook();
  }

  private void score(Outlook outlook, String signal, double[][] paths) {
    Track then = outlook.counts().track(signal);
    Track now = truth.track(signal);
    if (then == null || now == null) {
      return;
    }
    // Newest first.
    double[] weeks =
        IntStream.iterate(outlook.counts().days() - 1, end -> end >= 0, end -> end - Weeks.DAYS)
            .mapToDouble(end -> Math.log1p(Weeks.nowcast(then, end)))
            .toArray();
    double[] steps =
        IntStream.range(1, weeks.length)
            .mapToDouble(i -> weeks[i] - weeks[i - 1])
            .filter(Double::isFinite)
            .flatMap(step -> DoubleStream.of(step, -step))
            .toArray();
    if (steps.length < 2 * LEAST_STEPS) {
      return;
    }
    double latest = Arrays.stream(weeks).filter(Double::isFinite).findFirst().orElseThrow();
    boolean summed = Weeks.isSummed(signal);
    // People come whole, and so do the quantiles that a hub is sent.
    boolean whole = Signal.isCount(signal);
    for (int horizon = 1; horizon <= HORIZONS; horizon++) {
      LocalDate end = outlook.asOf().plusWeeks(horizon);
      double[] days = Weeks.reported(now, truth.day(end), COMPLETE);
      int[] reported =
          IntStream.range(0, days.length).filter(i -> !Double.isNaN(days[i])).toArray();
      double weight = summed ? 1 : 1.0 / reported.length;
      double sum = weight * Arrays.stream(reported).mapToDouble(i -> days[i]).sum();
      if (truth.day(end) >= truth.days()
          || reported.length < (summed ? LEAST_DAYS : 1)
          || sum < 0) {
        continue;
      }
      double observed = whole ? Math.rint(sum) : sum;
      double[] samples = new double[paths[0].length];
      for (int i : reported) {
        Vectors.addScaled(samples, weight, paths[(horizon - 1) * Weeks.DAYS + i]);
      }
      Quantiles ours =
          Quantiles.of(samples).map(value -> Math.max(0, whole ? Math.rint(value) : value));
      double stretch = Math.sqrt(horizon);
      double part = summed ? (double) reported.length / Weeks.DAYS : 1;
      Quantiles flat =
          Quantiles.of(steps).map(step -> part * Math.max(0, Math.expm1(latest + stretch * step)));
      outcomes.add(
          new TrackRecord.Outcome(
              signal,
              horizon,
              end,
              observed,
              ours.at("0.025"),
              ours.at("0.25"),
              ours.at("0.5"),
              ours.at("0.75"),
              ours.at("0.975"),
              ours.logScore(observed),
              flat.logScore(observed)));
    }
  }
}
