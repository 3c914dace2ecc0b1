package org.rtstream.tracking;

import java.util.List;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.StudyRunner;

/** The engine's door for programs that use rtstream as a library. */
public final class Analyst {
  private Analyst() {}

  /** Each day's best estimate of R, for a history that is not empty. */
  public static List<Estimate> estimate(Configuration configuration, History history) {
    Settings settings = configuration.settingsFor(history.series());
    return StudyRunner.study(settings, history, Request.estimates()).estimates();
  }
}
