package org.rtstream.model.renewal.observation;

import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.model.renewal.latent.GenerationTime;
import org.rtstream.signal.Signal;

/** Imported cases, which infect others but are nobody's offspring here. */
public final class Imports {
  private static final String SIGNAL = "imported_cases";

  /** Imports that are not yet reported are taken to come at the rate of so many days. */
  private static final int RECENT_DAYS = 14;

  private Imports() {}

  /** The part of a day's report that was infected locally. */
  public static double local(Counts counts, Track track, int day) {
    double count = track.values()[day];
    Track imported = track.signal().equals("cases") ? counts.track(SIGNAL) : null;
    return imported != null && count > 0 && imported.values()[day] > 0
        ? Math.max(0, count - imported.values()[day])
        : count;
  }

  /**
   * Σ g(s) of the infections imported s days before {@code day}, in units of reported cases, from
   * the reports up to {@code known}. Those that are not yet reported arrive at the recent rate.
   */
  public static double forceOfInfection(
      Counts counts, GenerationTime generationTime, SignalModel cases, int day, int known) {
    Track imported = counts.track(SIGNAL);
    if (imported == null || cases.signal() != Signal.CASES) {
      return 0;
    }
    double recent = 0;
    int recentDays = Math.min(RECENT_DAYS, known + 1);
    for (int age = 0; age < recentDays; age++) {
      recent += daily(imported, known - age, known) / recentDays;
    }
    double[] generation = generationTime.probabilities();
    int delay = (int) Math.round(cases.meanDelayDays());
    double force = 0;
    for (int age = 1; age < generation.length; age++) {
      int reported = day - age + delay;
      force +=
          generation[age]
              * (reported < 0 || reported > known ? recent : daily(imported, reported, known));
    }
    return force;
  }

  /** A day's part of the report that covers it. */
  private static double daily(Track imported, int day, int known) {
    for (int report = day; report <= Math.min(known, day + RECENT_DAYS); report++) {
      if (!Double.isNaN(imported.values()[report])) {
        boolean covers = report - imported.spans()[report] < day;
        return covers ? Math.max(0, imported.values()[report]) / imported.spans()[report] : 0;
      }
    }
    return 0;
  }
}
