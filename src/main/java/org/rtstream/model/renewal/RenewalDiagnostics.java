package org.rtstream.model.renewal;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.ReportFlag;
import org.rtstream.model.Summary;
import org.rtstream.model.Track;
import org.rtstream.model.renewal.bank.FilterBank;
import org.rtstream.model.renewal.ensemble.Variable;
import org.rtstream.model.renewal.observation.Likelihood;
import org.rtstream.model.renewal.observation.Overdispersion;
import org.rtstream.model.renewal.observation.Report;
import org.rtstream.model.renewal.observation.SignalFeed;
import org.rtstream.model.renewal.observation.SignalModel;
import org.rtstream.model.renewal.observation.SignalState;
import org.rtstream.signal.Signal;

/** Writes what the model makes of each report, and what it has learned of the feed. */
final class RenewalDiagnostics {
  /** The variance of a t with 4 degrees of freedom, whose 95% band is then about right too. */
  private static final double T_VARIANCE = 2;

  /** Evenly spaced quantiles of the standard normal, to carry a band through a link function. */
  private static final double[] NORMAL_SCORES =
      IntStream.range(0, 201)
          .mapToDouble(
              i -> NormalDistribution.of(0, 1).inverseCumulativeProbability((i + 0.5) / 201))
          .toArray();

  private RenewalDiagnostics() {}

  /**
   * Each signal's value beside the band in which an ordinary one would lie.
   *
   * @param fitted gives the members' η for an outcome
   */
  static void record(
      RenewalSettings settings,
      Counts counts,
      int day,
      List<SignalFeed> feeds,
      List<FilterBank.Outcome> outcomes,
      Function<FilterBank.Outcome, Variable> fitted,
      Details details) {
    for (SignalModel model : settings.signals()) {
      Track track = counts.track(model.name());
      if (track == null || Double.isNaN(track.values()[day])) {
        continue;
      }
      double value = track.values()[day];
      Summary fit = Summary.exact(Double.NaN);
      ReportFlag flag = value < 0 ? ReportFlag.CORRECTION : ReportFlag.NONE;
      for (FilterBank.Outcome outcome : outcomes) {
        if (outcome.report().track().equals(track)) {
          fit = fit(feeds.get(outcome.signal()), outcome, fitted.apply(outcome), value);
          flag = outcome.flag();
        }
      }
      details.add(new Details.State(counts.date(day), model.name(), track.age(), fit, value, flag));
    }
  }

  private static Summary fit(
      SignalFeed feed, FilterBank.Outcome outcome, Variable eta, double value) {
    Report report = outcome.report();
    Likelihood likelihood = feed.model().likelihood();
    if (!feed.model().isCount()) {
      double variance =
          eta.variance() + T_VARIANCE * feed.noiseVariance(report, outcome.operator());
      boolean sampled = feed.model().signal() == Signal.POSITIVES;
      double sd =
          Math.sqrt(
              variance
                  + (sampled ? Math.min(1, likelihood.samplingVariance(report, eta.mean())) : 0));
      return Summary.of(
          Arrays.stream(NORMAL_SCORES)
              .map(z -> likelihood.expected(report, eta.mean() + sd * z))
              .toArray());
    }
    // The day's value holds its imports too, but not what the held days had already reported.
    double whole = Math.exp(eta.mean());
    double expected =
        Math.log(
            Math.max(
                whole / report.cover().length,
                whole + Math.max(0, value) - Math.max(0, report.value())));
    double noise =
        feed.noiseVariance(report, outcome.operator())
            + likelihood.samplingVariance(report, expected);
    return Summary.logNormal(expected, Math.sqrt(eta.variance() + Math.log1p(noise)));
  }

  static void conclude(FilterBank bank, Details details) {
    List<SignalState> states = bank.leader().signals();
    for (int signal = 0; signal < states.size(); signal++) {
      SignalFeed feed = bank.feeds().get(signal);
      String name = feed.model().name();
      Overdispersion overdispersion = feed.overdispersion();
      add(
          details,
          name + "_noise",
          Math.log(overdispersion.typical()) / 2,
          Math.pow(Math.log(overdispersion.spread()) / 2, 2));
      if (signal > 0) {
        Variable ratio = states.get(signal).ascertainment().copy();
        ratio.add(-1, states.get(0).ascertainment());
        add(
            details,
            name + "_per_" + bank.feeds().get(0).model().name(),
            ratio.mean() + Math.log(feed.unit() / bank.feeds().get(0).unit()),
            ratio.variance());
      }
      for (DayOfWeek weekday : DayOfWeek.values()) {
        long epochDay = LocalDate.EPOCH.with(weekday).toEpochDay();
        add(
            details,
            name + "_" + weekday.name().toLowerCase(Locale.ROOT),
            Math.log(feed.weekdays().factor(epochDay)),
            feed.weekdays().variance(epochDay));
      }
    }
  }

  private static void add(Details details, String name, double logMean, double logVariance) {
    details.add(
        new Details.Parameter(name, null, Summary.logNormal(logMean, Math.sqrt(logVariance))));
  }
}
