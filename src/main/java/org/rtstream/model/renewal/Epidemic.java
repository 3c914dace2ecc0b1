package org.rtstream.model.renewal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;

/**
 * The hidden part of the ensemble, in logs: recent local infections, recent values of R, and the
 * slope of R. Row 0 of each history is today. Infections are counted in units of reported cases.
 */
final class Epidemic {

  private static final int ARCHIVE_DAYS = 128;

  private final RenewalSettings settings;
  private final double[][] logR;
  private final double[] slope;
  private double[][] logInfections;

  /** Mean log infections before the ensemble's oldest row, for when a longer memory is needed. */
  private final double[] older;

  /** The exponentials of the log infections and of their means; the first {@code fresh} hold. */
  private double[][] infections;

  private double[] centres;
  private int fresh;

  private Epidemic(
      RenewalSettings settings,
      double[][] logR,
      double[] slope,
      double[][] logInfections,
      double[] older) {
    this.settings = settings;
    this.logR = logR;
    this.slope = slope;
    this.logInfections = logInfections;
    this.older = older;
    infections = new double[logInfections.length][slope.length];
    centres = new double[logInfections.length];
  }

  /** Members that grow or shrink steadily, and that pass through a level so many days ago. */
  static Epidemic prior(
      RenewalSettings settings,
      int days,
      double level,
      double steadyLogR,
      double daysAgo,
      Noise noise) {
    double[] r = noise.draw().clone();
    Vectors.scale(r, Drift.FIRST_LOG_R_SD);
    double[][] logR = new double[settings.lagDays() + 1][];
    Arrays.setAll(logR, age -> Arrays.stream(r).map(growth -> steadyLogR + growth).toArray());
    double[] levels = noise.draw();
    double[][] logInfections =
        new double[Math.max(days, settings.generation().probabilities().length)][r.length];
    for (int age = 0; age < logInfections.length; age++) {
      Arrays.fill(logInfections[age], Math.log(level));
      Vectors.addScaled(logInfections[age], Drift.FIRST_LEVEL_SD, levels);
      Vectors.addScaled(logInfections[age], (daysAgo - age) / settings.generation().meanDays(), r);
    }
    double[] older = new double[ARCHIVE_DAYS];
    Arrays.fill(older, Math.log(level));
    return new Epidemic(settings, logR, new double[r.length], logInfections, older);
  }

  /** The noise for the coming day. */
  Noise noise(RandomStream random) {
    int generation = (int) Math.round(settings.generation().meanDays());
    return new Noise(
        random, slope.length, logR[0], slope, logInfections[0], logInfections(generation));
  }

  /**
   * Moves on by a day.
   *
   * @param importedPressure Σ g(s) of the infections that were imported s days ago
   */
  void advance(double importedPressure, Noise noise) {
    double[] yesterday = logR[0];
    double typical = Vectors.mean(yesterday);
    Drift.bend(slope, yesterday, typical, settings.volatility(), noise.draw());
    Drift.advance(
        yesterday, slope, typical, settings.volatility(), noise.draw(), Kernels.rotate(logR));

    // I = R (Σ g(s) I(t − s) + imported) + trickle
    double[] generation = settings.generation().probabilities();
    double[] pressure = Kernels.combine(generation, 1, infections(generation.length - 1));
    System.arraycopy(older, 0, older, 1, older.length - 1);
    older[0] = Vectors.mean(logInfections[logInfections.length - 1]);
    double[] today = Kernels.rotate(logInfections);
    Kernels.exp(logR[0], today);
    for (int i = 0; i < today.length; i++) {
      today[i] = today[i] * (pressure[i] + importedPressure) + Drift.TRICKLE;
    }
    Kernels.log(today);
    double variance = Drift.chance(Math.exp(Vectors.mean(today)));
    Vectors.addScaled(today, Math.sqrt(variance), noise.draw());
    Vectors.shift(today, -variance / 2);

    System.arraycopy(centres, 0, centres, 1, centres.length - 1);
    centres[0] = Kernels.exp(today, Kernels.rotate(infections));
    fresh = Math.min(fresh + 1, infections.length);
  }

  /** Gives each member its own step in log R, from a standard draw. */
  void admitStep(Jump jump, double[] draw) {
    for (int age = 0; age <= jump.daysAgo(); age++) {
      if (age < logR.length) {
        Vectors.addScaled(logR[age], jump.logRSd(), draw);
      }
      if (age < logInfections.length) {
        double generations =
            Math.max(1, 0.6 + (jump.daysAgo() - age) / settings.generation().meanDays());
        Vectors.addScaled(logInfections[age], jump.logRSd() * generations, draw);
      }
    }
    changed();
  }

  /** Forgets the course of infections, and R since so many days ago: each member grows steadily. */
  void startAfresh(int daysAgo, double[] draw) {
    double level = Vectors.mean(logInfections(daysAgo));
    Arrays.fill(slope, 0);
    for (int age = 0; age <= Math.min(daysAgo, lagDays()); age++) {
      Arrays.setAll(logR[age], i -> Drift.FIRST_LOG_R_SD * draw[i]);
    }
    for (int age = 0; age < logInfections.length; age++) {
      Arrays.fill(logInfections[age], level);
      Vectors.addScaled(
          logInfections[age], (daysAgo - age) / settings.generation().meanDays(), logR[0]);
    }
    changed();
  }

  /** Multiplies all infections by exp(amount). */
  void rescale(double amount) {
    for (double[] row : logInfections) {
      Vectors.shift(row, amount);
    }
    Vectors.shift(older, amount);
    changed();
  }

  /** Call after writing to any of the {@link #addRows rows}. */
  void changed() {
    fresh = 0;
  }

  /** Each member's infections, by age; at least the first {@code days} rows hold. */
  double[][] infections(int days) {
    remember(days);
    for (; fresh < days; fresh++) {
      centres[fresh] = Kernels.exp(logInfections[fresh], infections[fresh]);
    }
    return infections;
  }

  /** The geometric means of the same. */
  double[] centres(int days) {
    infections(days);
    return centres;
  }

  double[] logR(int daysAgo) {
    return logR[daysAgo];
  }

  /** The change in log R over the week that ended so many days ago, at the usual volatility. */
  double[] weeklyChange(int daysAgo) {
    double[] change = logR[daysAgo].clone();
    Vectors.addScaled(change, -1, logR[daysAgo + HeavyTails.WEEK]);
    Vectors.scale(change, Drift.USUAL_VOLATILITY / settings.volatility());
    return change;
  }

  int lagDays() {
    return logR.length - 1;
  }

  int rememberedDays() {
    return logInfections.length;
  }

  double[] slope() {
    return slope;
  }

  double[] logInfections(int daysAgo) {
    return logInfections[Math.min(daysAgo, logInfections.length - 1)];
  }

  void addRows(List<double[]> rows) {
    rows.addAll(Arrays.asList(logR));
    rows.add(slope);
    rows.addAll(Arrays.asList(logInfections));
  }

  void write(Archive out) {
    out.add(logR).addNumbers(slope).add(logInfections).addNumbers(older);
  }

  static Epidemic read(RenewalSettings settings, ByteBuffer in) {
    return new Epidemic(
        settings, Archive.rows(in), Archive.numbers(in), Archive.rows(in), Archive.numbers(in));
  }

  /**
   * Lengthens the history for good. The new rows are the older means, with the oldest row's spread.
   */
  private void remember(int days) {
    int known = logInfections.length;
    if (days > known) {
      logInfections = Arrays.copyOf(logInfections, days);
      for (int age = known; age < days; age++) {
        logInfections[age] = Vectors.anomalies(logInfections[known - 1]);
        Vectors.shift(logInfections[age], older[0]);
        System.arraycopy(older, 1, older, 0, older.length - 1);
      }
      infections = new double[days][slope.length];
      centres = new double[days];
      changed();
    }
  }
}
