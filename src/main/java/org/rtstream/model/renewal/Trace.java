package org.rtstream.model.renewal;

import java.util.ArrayList;
import java.util.List;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Run;

/**
 * What the filter made of one episode, day by day: the part of the work that the smoother keeps.
 */
final class Trace {
  /** The weekday effects of so many days later are used, since by then they have been learned. */
  private static final int HINDSIGHT_DAYS = 21;

  /** The filter's last word on one day. */
  static final class Day {
    List<Episode.Outcome> outcomes = List.of();

    /** By channel: the mean log share, and the mean log effect of each weekday. */
    double[] shares = {};

    double[][] weekdays = {};
    double importedPressure;
    double logR;
    double logInfections;

    /** The expected square of the change in log R over the week that ends on this day. */
    double squaredChange;

    /** The variance of a step in log R on this day that the filter later admitted. */
    double stepVariance;
  }

  private final int firstDay;
  private final List<Day> days = new ArrayList<>();
  private final Opening opening;
  private final Episode episode;
  private double firstLogInfections;

  private Trace(int firstDay, Opening opening, Episode episode) {
    this.opening = opening;
    this.firstDay = firstDay;
    this.episode = episode;
  }

  /** Runs the filter through the counts, and returns its episodes in order. */
  static List<Trace> of(RenewalSettings settings, Run run, Counts counts) {
    List<Trace> traces = new ArrayList<>();
    RenewalFilter filter =
        new RenewalFilter(
            settings,
            run,
            new RenewalFilter.Witness() {
              @Override
              public void opened(int day, Opening opening, Episode episode) {
                traces.removeIf(trace -> trace.firstDay == day);
                traces.add(new Trace(day, opening, episode));
              }

              @Override
              public void stepped(int day, List<Episode.Outcome> outcomes) {
                traces.get(traces.size() - 1).note(counts, day, outcomes);
              }
            });
    for (int day = 0; day < counts.days(); day++) {
      filter.step(counts, day, null);
    }
    return traces;
  }

  /** The day of the counts on which the episode opens. Its own days are numbered from there. */
  int firstDay() {
    return firstDay;
  }

  int length() {
    return days.size();
  }

  Day day(int day) {
    return days.get(Math.max(0, Math.min(days.size() - 1, day)));
  }

  double[] weekdays(int channel, int day) {
    return day(day + HINDSIGHT_DAYS).weekdays[channel];
  }

  double steadyLogR() {
    return opening.steadyLogR();
  }

  double firstLogInfections() {
    return firstLogInfections;
  }

  /** The filter as it stood at the end. */
  Episode episode() {
    return episode;
  }

  private void note(Counts counts, int day, List<Episode.Outcome> outcomes) {
    Epidemic epidemic = episode.epidemic();
    if (day == firstDay) {

      firstLogInfections = Vectors.mean(epidemic.logInfections(0));
    }
    Day today = new Day();
    days.add(today);
    today.outcomes = outcomes;
    for (Episode.Outcome outcome : outcomes) {
      Jump jump = outcome.jump();
      if (jump != null) {
        day(days.size() - 1 - jump.daysAgo()).stepVariance += jump.logRSd() * jump.logRSd();
      }
    }
    today.importedPressure = episode.importedPressure(counts, day);
    List<Reporter> reporters = episode.channels().stream().map(Channel::reporter).toList();
    today.shares = reporters.stream().mapToDouble(r -> Vectors.mean(r.share())).toArray();
    today.weekdays = reporters.stream().map(Reporter::meanWeekdays).toArray(double[][]::new);
    for (int age = 0; age < Math.min(days.size(), epidemic.lagDays() - HeavyTails.WEEK); age++) {
      Day earlier = days.get(days.size() - 1 - age);
      earlier.logR = Vectors.mean(epidemic.logR(age));
      if (age < epidemic.rememberedDays()) {
        earlier.logInfections = Vectors.mean(epidemic.logInfections(age));
      }
      double[] change = epidemic.weeklyChange(age);
      earlier.squaredChange = Vectors.dot(change, change) / change.length;
    }
  }
}
