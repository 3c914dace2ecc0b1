package org.rtstream.model.renewal;

import java.util.List;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;

/** Imported cases, which infect others but are nobody's offspring here. */
final class Imports {
  private static final String SIGNAL = "imported_cases";
  private static final int RECENT_DAYS = 14;

  private Imports() {}

  /** The part of a day's report that was infected locally. */
  static double local(Counts counts, Track track, int day) {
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
  static double pressure(
      Counts counts, RenewalSettings settings, Source cases, int day, int known) {
    Track imported = counts.track(SIGNAL);
    if (imported == null) {
      return 0;
    }
    double recent = 0;
    int recentDays = Math.min(RECENT_DAYS, known + 1);
    for (int age = 0; age < recentDays; age++) {
      recent += daily(imported, known - age, known) / recentDays;
    }
    double[] generation = settings.generation().probabilities();
    int delay = (int) Math.round(cases.meanDelayDays());
    double pressure = 0;
    for (int age = 1; age < generation.length; age++) {
      int reported = day - age + delay;
      pressure +=
          generation[age]
              * (reported < 0 || reported > known ? recent : daily(imported, reported, known));
    }
    return pressure;
  }

  /** The same in units of infections. */
  static double infectionPressure(
      Counts counts, RenewalSettings settings, List<Channel> channels, int day, int known) {
    for (Channel channel : channels) {
      if (channel.source().name().equals("cases")) {
        double pressure = pressure(counts, settings, channel.source(), day, known);
        return pressure == 0 ? 0 : pressure / Math.exp(Vectors.mean(channel.reporter().share()));
      }
    }
    return 0;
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
