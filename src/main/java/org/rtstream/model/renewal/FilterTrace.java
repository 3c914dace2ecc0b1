package org.rtstream.model.renewal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Run;
import org.rtstream.model.renewal.bank.FilterBank;
import org.rtstream.model.renewal.bank.Hypothesis;
import org.rtstream.model.renewal.bank.Lineage;
import org.rtstream.model.renewal.bank.PublishedR;
import org.rtstream.model.renewal.latent.Forcing;
import org.rtstream.model.renewal.latent.LatentState;
import org.rtstream.model.renewal.latent.Regime;
import org.rtstream.model.renewal.observation.SignalState;

/**
 * What the filter made of one episode, day by day: the part of the work that the smoother keeps.
 * Reports and change points are those of the hypothesis that leads at the end.
 */
final class FilterTrace {
  /** The variance of a day's step in log R, for each squared step that the filter saw. */
  private static final double STEP_VARIANCE = 1;

  /** The filter's last word on one day. */
  static final class Day {
    List<FilterBank.Outcome> outcomes = List.of();
    List<SignalState.Step> steps = List.of();
    Forcing forcing;
    Regime regime = Regime.CALM;
    double publishedLogR;
    final List<Lineage.Seen> reports = new ArrayList<>();

    /** Those that begin on this day. */
    final List<Lineage.Changed> changes = new ArrayList<>();

    double[] ascertainment = {};
    double rescaled;

    Day(Forcing forcing) {
      this.forcing = forcing;
    }
  }

  /**
   * A path about which the model's equations are expanded.
   *
   * @param logInfections by day, each in that day's units
   * @param before log infections by age on the eve of the first day
   */
  record Reference(double[] logR, double[] logInfections, double[] before) {}

  private final RenewalSettings settings;
  private final FilterBank bank;
  private final int firstDay;
  private final long firstEpochDay;
  private final List<Day> days = new ArrayList<>();
  private final List<Lineage.Ended> ends = new ArrayList<>();
  private LatentState.@Nullable Prior prior;

  private FilterTrace(RenewalSettings settings, FilterBank bank, int firstDay, long firstEpochDay) {
    this.settings = settings;
    this.bank = bank;
    this.firstDay = firstDay;
    this.firstEpochDay = firstEpochDay;
  }

  /** Runs the filter through the counts, and returns its episodes in order. */
  static List<FilterTrace> of(RenewalSettings settings, Run run, Counts counts, ParentRun parent) {
    List<FilterTrace> traces = new ArrayList<>();
    RenewalFilter filter =
        new RenewalFilter(
            settings,
            run,
            (bank, openedOn, day, outcomes) -> {
              if (day == openedOn) {
                traces.removeIf(trace -> trace.firstDay == day);
                traces.add(new FilterTrace(settings, bank, day, counts.date(day).toEpochDay()));
              }
              Forcing forcing = bank.forcing(counts, day, day, parent.settled(counts.date(day)));
              traces.get(traces.size() - 1).note(forcing, outcomes);
            });
    for (int day = 0; day < counts.days(); day++) {
      filter.step(counts, day, null);
    }
    traces.forEach(FilterTrace::readLineage);
    return traces;
  }

  /** The day of the counts on which the episode opens. Its own days are numbered from there. */
  int firstDay() {
    return firstDay;
  }

  long epochDay(int day) {
    return firstEpochDay + day;
  }

  int length() {
    return days.size();
  }

  Day day(int day) {
    return days.get(day);
  }

  /** The filter as it stood at the end. */
  FilterBank bank() {
    return bank;
  }

  LatentState.Prior prior() {
    return Objects.requireNonNull(prior);
  }

  /** A Gaussian prior has no heavy tails, so it is wider where the filter saw R move. */
  double stepSd(int day) {
    return day == 0
        ? 0
        : Math.sqrt(STEP_VARIANCE) * Math.abs(day(day).publishedLogR - day(day - 1).publishedLogR);
  }

  /** The leading hypothesis's means, each as it stood a lag later. */
  Reference reference() {
    int lag = settings.lagDays();
    double[] logR = new double[length()];
    double[] logInfections = new double[length()];
    for (int day = 0; day < logR.length; day++) {
      int later = Math.min(logR.length - 1, day + lag);
      logR[day] = ends.get(later).logR()[later - day];
      logInfections[day] = logInfections(day, later);
    }
    int later = Math.min(logR.length - 1, lag / 2);
    double[] before = new double[settings.latent().reachDays() - later - 1];
    Arrays.setAll(before, age -> logInfections(-1 - age, later));
    return new Reference(logR, logInfections, before);
  }

  private double logInfections(int day, int later) {
    double[] incidence = ends.get(later).incidence();
    double log = Math.log(incidence[Math.min(incidence.length - 1, later - day)]);
    for (int since = Math.max(0, day + 1); since <= later; since++) {
      log -= ends.get(since).rescaled();
    }
    return log;
  }

  private void note(Forcing forcing, List<FilterBank.Outcome> outcomes) {
    Day today = new Day(forcing);
    today.outcomes = outcomes;
    today.steps = bank.steps(epochDay(days.size()));
    days.add(today);
    List<Regime> regimes = bank.hypotheses().stream().map(bank::regime).toList();
    Regime blend =
        Regime.blend(regimes, bank.hypotheses().stream().mapToDouble(Hypothesis::weight).toArray());
    for (int age = 0; age < Math.min(days.size(), settings.lagDays() + 1); age++) {
      Day earlier = day(days.size() - 1 - age);
      earlier.regime = age <= settings.bank().settledDays() ? blend : earlier.regime;
      earlier.publishedLogR = PublishedR.mixture(bank, age, null).mean();
    }
  }

  private void readLineage() {
    for (Lineage.Event event : Objects.requireNonNull(bank.leader().lineage()).events()) {
      if (event instanceof Lineage.Opened opened) {
        prior = opened.prior();
      } else if (event instanceof Lineage.Seen seen) {
        day(ends.size()).reports.add(seen);
      } else if (event instanceof Lineage.Changed changed) {
        day(Math.max(0, ends.size() - changed.daysAgo())).changes.add(changed);
      } else if (event instanceof Lineage.Ended ended) {
        day(ends.size()).ascertainment = ended.ascertainment();
        day(ends.size()).rescaled = ended.rescaled();
        ends.add(ended);
      }
    }
  }
}
