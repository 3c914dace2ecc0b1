package org.rtstream.model.renewal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.model.Counts;
import org.rtstream.model.Model.Simulation;
import org.rtstream.model.Track;
import org.rtstream.model.renewal.observation.SignalModel;
import org.rtstream.settings.InputException;

/**
 * Simulates waves: a branching process with superspreading, whose R ramps between growth and
 * decline. It is not the process that the filter assumes, so a twin experiment is a fair test.
 */
final class WaveSimulator {
  private static final int BURN_IN_DAYS = 60;

  /** Infections a day, between which the waves are steered. */
  private static final double LOW = 150;

  private static final double HIGH = 6000;

  /** The dispersion k of the number whom one case infects: under 1 is superspreading. */
  private static final double OFFSPRING_SHAPE = 0.5;

  private WaveSimulator() {}

  static Simulation simulate(RenewalSettings settings, LocalDate start, int days, long seed) {
    RandomStream random = RandomStream.of(seed);
    double[] r = new double[BURN_IN_DAYS + days];
    double[] infections = infections(settings.latent().generation().probabilities(), r, random);
    List<Track> tracks = new ArrayList<>();
    boolean chosen = settings.signalsChosen();
    for (SignalModel signal : settings.signals()) {
      if (chosen && !signal.isCount()) {
        throw new InputException(
            "only counts are simulated, and " + signal.name() + " is none; take it out of signals");
      }
      if (chosen || signal.name().equals("cases")) {
        tracks.add(
            Track.daily(signal.name(), Track.ALL_AGES, reports(signal, infections, start, random)));
      }
    }
    return new Simulation(
        new Counts(start, days, tracks), Arrays.copyOfRange(r, BURN_IN_DAYS, r.length));
  }

  /** Fills in R too. Each regime leans the way that keeps infections between the bounds. */
  private static double[] infections(double[] generation, double[] r, RandomStream random) {
    double[] infections = new double[r.length];
    double level = Math.sqrt(LOW * HIGH);
    double origin = 0;
    double target = 0;
    double logR = 0;
    int ramp = 1;
    int since = 0;
    int length = 20;
    for (int day = 0; day < r.length; day++, since++) {
      boolean strayed = since > ramp && (target > 0 ? level > HIGH : level < LOW);
      if (since >= length || strayed) {
        boolean rising = random.uniform() > Math.log(level / LOW) / Math.log(HIGH / LOW);
        origin = logR;
        target = Math.log(rising ? 1.1 + 0.3 * random.uniform() : 0.7 + 0.2 * random.uniform());
        ramp = 5 + (int) (16 * random.uniform());
        length = ramp + 14 + (int) (21 * random.uniform());
        since = 0;
      }
      logR = origin + (target - origin) * Math.min(1, (since + 1.0) / ramp);
      r[day] = Math.exp(logR);
      double force = 0;
      for (int age = 1; age < generation.length; age++) {
        force += generation[age] * (age <= day ? infections[day - age] : Math.sqrt(LOW * HIGH));
      }
      infections[day] =
          random.poisson(
              random.gamma(OFFSPRING_SHAPE * force + 1e-9, r[day] / OFFSPRING_SHAPE) + 0.3);
      level = Math.max(1, force * r[day]);
    }
    return infections;
  }

  private static double[] reports(
      SignalModel signal, double[] infections, LocalDate start, RandomStream random) {
    double variation = signal.isPrevalence() ? 0.02 : 0.05 + 0.1 * random.uniform();
    double weekend = signal.isPrevalence() ? 1 : 0.6 + 0.3 * random.uniform();
    double[] reports = new double[infections.length - BURN_IN_DAYS];
    for (int day = 0; day < reports.length; day++) {
      double mean = 0;
      for (int age = 0; age < signal.kernel().length; age++) {
        mean += signal.kernel()[age] * infections[Math.max(0, BURN_IN_DAYS + day - age)];
      }
      mean *=
          0.3
              * signal.typicalAscertainment()
              * (start.plusDays(day).getDayOfWeek().getValue() > 5 ? weekend : 1);
      reports[day] = random.negativeBinomial(mean, 1 / (variation * variation));
    }
    return reports;
  }
}
