package org.rtstream.model.renewal.ensemble;

import org.rtstream.assimilation.AdditiveInflation;
import org.rtstream.assimilation.RandomStream;

/** A source of the random steps of one day. */
public interface ProcessNoise {
  /**
   * How fast a process moves. Counts cannot resolve a slow one day by day, so a source may give it
   * several days' noise at once, which takes fewer of the ensemble's directions.
   */
  enum Timescale {
    DAILY,
    FEW_DAYS,
    WEEKLY
  }

  /** A standard normal value for each member, which the caller must not write to. */
  double[] draw();

  /** How many days' noise a process is due today; 0 if none. */
  int daysDue(Timescale timescale);

  /** Adds a step with this standard deviation. */
  default void perturb(Variable variable, double sd) {
    if (sd > 0) {
      AdditiveInflation.apply(variable.anomalies(), sd, draw());
    }
  }

  /** Adds the day's step of a process with this daily standard deviation. */
  default void perturb(Variable variable, double dailySd, Timescale timescale) {
    perturb(variable, dailySd * Math.sqrt(daysDue(timescale)));
  }

  /** A new variable that is independent of all others. */
  default Variable normal(double mean, double sd, int members) {
    Variable variable = Variable.exactly(mean, members);
    perturb(variable, sd);
    return variable;
  }

  /** Independent draws on every day, as a forecast takes them. */
  static ProcessNoise independent(RandomStream random, int members) {
    return new ProcessNoise() {
      @Override
      public double[] draw() {
        return random.normals(members);
      }

      @Override
      public int daysDue(Timescale timescale) {
        return 1;
      }
    };
  }
}
