package org.rtstream.model.renewal.observation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;

/**
 * What the first reports of an episode say of its prior.
 *
 * @param level the mean report per day, {@code centreDay} days after the eve of the first
 * @param growthRate per day, from the earlier half of the reports to the later
 * @param steadyLogR the log R that would hold that level: 0, or less where cases are imported
 * @param trustFirst false if the first count may be a lump whose span nobody can know
 */
public record Opening(
    double level, double centreDay, double growthRate, double steadyLogR, boolean trustFirst) {
  /** The prior is taken from a whole week, which is free of weekday effects. */
  private static final int DAYS = 7;

  /** A first count so many times the daily mean after it is a lump. Set by hand. */
  private static final double LUMP_FACTOR = 5;

  /** Counts up to this many are too few to be judged so. */
  private static final double FEW = 10;

  /** Whether a day's report still shapes the prior: in the first week, or as the second of all. */
  public static boolean includes(Track track, int first, int day) {
    return day - first < DAYS
        || (day - first <= BatchedReporting.LONGEST_WAIT_DAYS
            && track.values()[day] > 0
            && IntStream.range(first + 1, day).noneMatch(earlier -> track.values()[earlier] > 0));
  }

  /** From the first positive count of a track to a later day, both included. */
  public static Opening of(SignalFeed feed, Counts counts, Track track, int first, int last) {
    SignalModel model = feed.model();
    List<double[]> reports = new ArrayList<>();
    double all = 1;
    double local = 1;
    for (int day = first; day <= last; day++) {
      double count = Imports.local(counts, track, day);
      if (count >= 0 && !model.isCount()) {
        Report report = feed.report(counts, track, day);
        double span = report.cover().length;
        reports.add(
            new double[] {
              Math.exp(model.likelihood().linked(report)) / feed.unit(),
              span,
              day - first + 1 - (span - 1) / 2
            });
      } else if (count >= 0) {
        double span = model.isIncidence() ? track.spans()[day] : 1;
        double whole = count / Math.max(0.05, track.shares()[day]);
        reports.add(new double[] {whole, span, day - first + 1 - (span - 1) / 2});
        all += track.values()[day];
        local += count;
      }
    }
    int size = reports.size();
    Period head = Period.of(reports.subList(0, 1));
    Period rest = size > 1 ? Period.of(reports.subList(1, size)) : head;
    boolean lump =
        model.isIncidence() && head.count() > FEW && head.rate() > LUMP_FACTOR * rest.rate();
    // Zeros and then a count like the first are a feed that reports in sums.
    boolean sums = model.isIncidence() && size > DAYS && head.count() > FEW;
    if ((lump || sums) && rest.count() > 0.25 * head.count()) {
      reports.remove(0);
      size--;
    }
    Period whole = Period.of(reports);
    double rate = 0;
    if (size > 1 && !sums) {
      Period earlier = Period.of(reports.subList(0, size / 2));
      Period later = Period.of(reports.subList(size - size / 2, size));
      rate = Math.log(later.rate() / earlier.rate()) / (later.centreDay() - earlier.centreDay());
    }
    return new Opening(
        whole.rate(), whole.centreDay(), rate, Math.log(local / all), !lump && !sums);
  }

  /** Several reports as one. */
  private record Period(double count, double days, double centreDay) {
    static Period of(List<double[]> reports) {
      double count = 0;
      double days = 0;
      double moment = 0;
      for (double[] report : reports) {
        count += report[0];
        days += report[1];
        moment += report[1] * report[2];
      }
      return new Period(count, days, moment / days);
    }

    /** Half a count keeps it above 0. */
    double rate() {
      return (count + 0.5) / days;
    }
  }
}
