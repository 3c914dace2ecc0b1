package org.rtstream.model.renewal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rtstream.assimilation.Ensemble;
import org.rtstream.assimilation.Esmda;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Reproduction;
import org.rtstream.model.Run;

/**
 * ESMDA over one episode. Its observations are the Gaussians that the filter put in place of the
 * counts, so the noise, the waiting days and the outliers carry over.
 */
final class EpisodeFit {
  private static final double FIRST_INFLATION = 3000;
  private static final int LONGEST_POOL_DAYS = 7;

  private record Report(int channel, int day, double[] kernel, Episode.Site site) {}

  private final RenewalSettings settings;
  private final Counts counts;
  private final Trace trace;
  private final Paths paths;
  private final double[][] unknowns;

  EpisodeFit(RenewalSettings settings, Run run, Counts counts, Trace trace) {
    this.settings = settings;
    this.counts = counts;
    this.trace = trace;
    RandomStream random = RandomStream.of(run.seed(), epochDay(0), 3);
    paths = new Paths(settings, trace, new OrthogonalDraws(random, run.members()));
    unknowns = paths.prior();
    List<List<Report>> pools = pools();
    double[] values = new double[pools.size()];
    double[] sd = new double[pools.size()];
    for (int i = 0; i < values.length; i++) {
      double precision = precision(pools.get(i));
      for (Report report : pools.get(i)) {
        values[i] += report.site().value() / (report.site().variance() * precision);
      }
      sd[i] = 1 / Math.sqrt(precision);
    }
    Esmda.geometric(settings.smootherSteps(), FIRST_INFLATION)
        .squareRoot()
        .fit(
            new Ensemble(unknowns),
            (tile, predicted) -> predict(pools, tile, predicted),
            new Esmda.Observations(values, sd, null),
            run.seed());
  }

  /** The day of the counts after the episode's last. */
  int end() {
    return trace.firstDay() + trace.length();
  }

  /** R on a day of the counts; before the episode, that of its first day. */
  Reproduction reproduction(int day) {
    double[] logR = paths.logR(unknowns, Math.max(0, day - trace.firstDay()));
    return settings.reproduction(logR, end() - 1 - day);
  }

  /** The members on the last day. */
  Projection.Start present() {
    double[][] infections = paths.infections(unknowns);
    int last = trace.length() - 1;
    List<Channel> channels = new ArrayList<>();
    for (Channel channel : trace.episode().channels()) {
      channels.add(channel.withShare(paths.share(unknowns, channels.size(), last)));
    }
    return new Projection.Start(
        paths.logR(unknowns, last),
        paths.lastSlope(unknowns),
        age ->
            Arrays.stream(infections[Math.min(age, infections.length - 1)])
                .map(Math::log)
                .toArray(),
        channels);
  }

  /** Adds the fit of each report from a day of the counts to the episode's end. */
  void record(int from, Details details) {
    double[][] infections = paths.infections(unknowns);
    for (int day = from; day < end(); day++) {
      int own = day - trace.firstDay();
      List<Episode.Outcome> outcomes = own < 0 ? List.of() : trace.day(own).outcomes;
      Fits.record(
          outcomes,
          (outcome, cover) -> {
            int channel = outcomes.indexOf(outcome);
            return paths.expected(unknowns, infections, channel, own, kernel(channel, own, cover));
          },
          settings,
          counts,
          day,
          details);
    }
  }

  /** Reports that lie closer than their delay is wide say the same thing, so they are averaged. */
  private List<List<Report>> pools() {
    List<List<Report>> pools = new ArrayList<>();
    List<Channel> channels = trace.episode().channels();
    for (int channel = 0; channel < channels.size(); channel++) {
      long width = Math.min(LONGEST_POOL_DAYS, Math.round(channels.get(channel).source().sdDays()));
      List<Report> pool = List.of();
      for (int day = trace.length() - 1; day >= 0; day--) {
        List<Episode.Outcome> outcomes = trace.day(day).outcomes;
        Episode.Outcome outcome = outcomes.size() > channel ? outcomes.get(channel) : null;
        if (outcome == null || outcome.batch() == null || outcome.site() == null) {
          continue;
        }
        if (pool.isEmpty() || pool.get(0).day() - day >= width) {
          pool = new ArrayList<>();
          pools.add(pool);
        }
        pool.add(
            new Report(
                channel, day, kernel(channel, day, outcome.batch().cover()), outcome.site()));
      }
    }
    return pools;
  }

  private void predict(List<List<Report>> pools, double[][] tile, double[][] predicted) {
    double[][] infections = paths.infections(tile);
    for (int i = 0; i < predicted.length; i++) {
      double precision = precision(pools.get(i));
      for (Report report : pools.get(i)) {
        Vectors.addScaled(
            predicted[i],
            1 / (report.site().variance() * precision),
            paths.expected(tile, infections, report.channel(), report.day(), report.kernel()));
      }
    }
  }

  private double[] kernel(int channel, int day, double[] cover) {
    Source source = trace.episode().channels().get(channel).source();
    return source.kernel(Reporter.weights(cover, trace.weekdays(channel, day), epochDay(day)));
  }

  private long epochDay(int day) {
    return counts.date(trace.firstDay() + day).toEpochDay();
  }

  private static double precision(List<Report> pool) {
    return pool.stream().mapToDouble(report -> 1 / report.site().variance()).sum();
  }
}
