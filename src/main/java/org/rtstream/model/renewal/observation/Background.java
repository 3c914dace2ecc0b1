package org.rtstream.model.renewal.observation;

import org.rtstream.model.Track;

/** The part of influenza-like illness that other pathogens cause. */
final class Background {
  /** It is taken as this part of the lowest week, within a year. Set by hand. */
  private static final double PART_OF_TROUGH = 0.6;

  private static final int YEAR_DAYS = 365;
  private static final int WEEK_DAYS = 7;

  private Background() {}

  /** On a day that has a value, from the values up to it. */
  static double of(Track track, int day) {
    double trough = Double.POSITIVE_INFINITY;
    for (int end = day; end >= Math.max(0, day - YEAR_DAYS); end -= WEEK_DAYS) {
      double sum = 0;
      int reports = 0;
      for (int other = Math.max(0, end - WEEK_DAYS + 1); other <= end; other++) {
        if (track.values()[other] >= 0) {
          sum += track.values()[other];
          reports++;
        }
      }
      // The days that open a feed may be a weekend, and no whole week.
      if (reports > 0 && (end >= WEEK_DAYS - 1 || end == day || track.spans()[end] > 1)) {
        trough = Math.min(trough, sum / reports);
      }
    }
    return PART_OF_TROUGH * trough;
  }
}
