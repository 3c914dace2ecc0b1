package org.rtstream.model.renewal;

import org.rtstream.model.Counts;
import org.rtstream.model.Track;

/**
 * What the first week of a run of counts says of its level.
 *
 * @param level the mean count per day
 * @param steadyLogR the log R that would hold that level: 0, or less where cases are imported
 * @param trustFirst false if the first count may be a lump whose span nobody can know
 */
record Opening(double level, double steadyLogR, boolean trustFirst) {
  static final int DAYS = 7;

  private static final double LEAST_LEVEL = 0.3;
  private static final double LUMP_FACTOR = 5;

  /** From the first positive count of a track to a later day, both included. */
  static Opening of(Counts counts, Track track, int first, int last) {
    boolean level = Track.isLevel(track.signal());
    double firstCount = Imports.local(counts, track, first) / Math.max(0.05, track.shares()[first]);
    int firstDays = level ? 1 : track.spans()[first];
    double laterCount = 0;
    int laterDays = 0;
    int positives = 0;
    for (int day = first + 1; day <= last; day++) {
      double count = Imports.local(counts, track, day);
      if (count >= 0) {
        laterCount += count / Math.max(0.05, track.shares()[day]);
        laterDays += level ? 1 : track.spans()[day];
        positives += count > 0 ? 1 : 0;
      }
    }
    boolean lump =
        laterDays > 0
            && firstCount > 10
            && firstCount / firstDays > LUMP_FACTOR * laterCount / laterDays;
    double mean =
        lump && positives >= 3
            ? laterCount / laterDays
            : (firstCount + laterCount) / (firstDays + laterDays);
    double all = 1;
    double local = 1;
    for (int day = first; day <= last; day++) {
      if (track.values()[day] > 0) {
        all += track.values()[day];
        local += Imports.local(counts, track, day);
      }
    }
    return new Opening(Math.max(LEAST_LEVEL, mean), Math.log(local / all), !lump);
  }
}
