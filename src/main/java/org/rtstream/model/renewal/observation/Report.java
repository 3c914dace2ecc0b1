package org.rtstream.model.renewal.observation;

import java.util.Arrays;
import org.rtstream.model.Track;

/**
 * A reported value, and the days that it is compared with.
 *
 * @param cover for today, yesterday and so on, the part of that day's final count that it includes
 * @param track where it comes from, on {@code day}, for likelihoods that need more than the value
 * @param background the part of the value that is owed to other illnesses
 */
public record Report(double value, double[] cover, Track track, int day, double background) {
  public Report(double value, double[] cover, Track track, int day) {
    this(value, cover, track, day, 0);
  }

  /** The cover of so many days up to today. */
  static double[] whole(int days, double completeness) {
    double[] cover = new double[days];
    Arrays.fill(cover, completeness);
    return cover;
  }

  /** This report, taken to include so many more counts and the days of another cover. */
  Report with(double count, double[] other) {
    double[] union = Arrays.copyOf(cover, Math.max(cover.length, other.length));
    for (int age = 0; age < other.length; age++) {
      union[age] = union[age] > 0 ? union[age] : other[age];
    }
    return new Report(value + count, union, track, day);
  }

  /**
   * How many days' noise it averages over. A measurement's noise is its own, whatever it covers.
   */
  public int noiseDays() {
    return track.intervals() == null && track.tests().length == 0 ? days() : 1;
  }

  /** How many days it covers. */
  public int days() {
    int days = 0;
    for (double part : cover) {
      days += part > 0 ? 1 : 0;
    }
    return days;
  }
}
