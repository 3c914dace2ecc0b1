package org.rtstream.model.renewal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.model.Counts;
import org.rtstream.model.Model.Simulation;
import org.rtstream.model.Track;

/**
 * Simulates waves: a branching process with superspreading, whose R ramps between growth and
 * decline. It is not the process that the filter assumes, so a twin experiment is a fair test.
 */
final class Outbreaks {
  private static final int BURN_IN_DAYS = 60;
  private static final double LOW = 150;
  private static final double HIGH = 6000;
  private static final double OFFSPRING_SHAPE = 0.5;

  private Outbreaks() {}

  static Simulation simulate(RenewalSettings settings, LocalDate start, int days, long seed) {
    RandomStream random = RandomStream.of(seed);
    double[] r = new double[BURN_IN_DAYS + days];
    double[] infections = infections(settings.generation().probabilities(), r, random);
    List<Track> tracks = new ArrayList<>();
    boolean chosen = settings.sources().size() < Source.NAMES.size();
    for (Source source : settings.sources()) {
      if (chosen || source.name().equals("cases")) {
        tracks.add(
            Track.daily(source.name(), Track.ALL_AGES, reports(source, infections, start, random)));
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
      double pressure = 0;
      for (int age = 1; age < generation.length; age++) {
        pressure += generation[age] * (age <= day ? infections[day - age] : Math.sqrt(LOW * HIGH));
      }
      infections[day] =
          random.poisson(
              random.gamma(OFFSPRING_SHAPE * pressure + 1e-9, r[day] / OFFSPRING_SHAPE) + 0.3);
      level = Math.max(1, pressure * r[day]);
    }
    return infections;
  }

  private static double[] reports(
      Source source, double[] infections, LocalDate start, RandomStream random) {
    double noise = source.isLevel() ? 0.02 : 0.05 + 0.1 * random.uniform();
    double weekend = source.isLevel() ? 1 : 0.6 + 0.3 * random.uniform();
    double[] reports = new double[infections.length - BURN_IN_DAYS];
    for (int day = 0; day < reports.length; day++) {
      double mean = 0;
      for (int age = 0; age < source.kernel().length; age++) {
        mean += source.kernel()[age] * infections[Math.max(0, BURN_IN_DAYS + day - age)];
      }
      mean *=
          0.3
              * source.typicalShare()
              * (start.plusDays(day).getDayOfWeek().getValue() > 5 ? weekend : 1);
      reports[day] = random.negativeBinomial(mean, 1 / (noise * noise));
    }
    return reports;
  }
}
