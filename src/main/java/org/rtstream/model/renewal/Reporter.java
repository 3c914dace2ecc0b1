package org.rtstream.model.renewal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;

/**
 * One signal's part of the ensemble, in logs: seven weekday effects and its share of infections.
 */
final class Reporter {
  private static final int WEEK = 7;
  private static final double FIRST_WEEKDAY_SD = 0.25;
  private static final double WEEKDAY_DRIFT = 0.012;

  private final Source source;
  private final double[][] weekdays;
  private final double[] share;

  private Reporter(Source source, double[][] weekdays, double[] share) {
    this.source = source;
    this.weekdays = weekdays;
    this.share = share;
  }

  static Reporter prior(Source source, int members, RandomStream random) {
    Reporter reporter = new Reporter(source, new double[WEEK][members], new double[members]);
    Arrays.fill(reporter.share, Math.log(source.typicalShare()));
    reporter.perturbWeek(FIRST_WEEKDAY_SD, new Noise(random, members));
    return reporter;
  }

  Source source() {
    return source;
  }

  double[] share() {
    return share;
  }

  double[] weekday(long epochDay) {
    return weekdays[Math.floorMod(epochDay, WEEK)];
  }

  /** The weekday effects change slowly, so a week's noise is added at once. */
  void advance(long epochDay, boolean shareDrifts, Noise noise) {
    if (epochDay % WEEK == 0) {
      perturbWeek(WEEKDAY_DRIFT, noise);
    }
    if (shareDrifts) {
      Vectors.addScaled(share, source.drift(), noise.draw());
    }
  }

  double[] meanWeekdays() {
    return Arrays.stream(weekdays).mapToDouble(Vectors::mean).toArray();
  }

  /** Another ensemble's share, with the mean weekday effects for each of its members. */
  Reporter withShare(double[] other) {
    double[][] effects = new double[WEEK][other.length];
    for (int day = 0; day < WEEK; day++) {
      Arrays.fill(effects[day], Vectors.mean(weekdays[day]));
    }
    return new Reporter(source, effects, other);
  }

  /** A cover that ends on an epoch day, times the effects of its weekdays. */
  static double[] weights(double[] cover, double[] logEffects, long epochDay) {
    double[] weights = new double[cover.length];
    Arrays.setAll(
        weights, age -> cover[age] * Math.exp(logEffects[Math.floorMod(epochDay - age, WEEK)]));
    return weights;
  }

  /** Each member's log expected count, η. */
  double[] expected(Epidemic epidemic, double[] cover, long epochDay) {
    double[] weights = weights(cover, epochDay);
    double[] kernel = source.kernel(weights);
    double[] eta = Kernels.combine(kernel, 0, epidemic.infections(kernel.length));
    Kernels.log(eta);
    Vectors.addScaled(eta, 1, share);

    // The members' own weekday effects enter to first order, which is exact for a single day.
    double total = Vectors.mean(kernel) * kernel.length;
    for (int age = 0; age < cover.length; age++) {
      if (cover[age] > 0) {
        Vectors.addScaled(eta, weights[age] / total, Vectors.anomalies(weekday(epochDay - age)));
      }
    }
    return eta;
  }

  /** The count that a typical member expects. */
  double typical(Epidemic epidemic, double[] cover, long epochDay) {
    double[] kernel = source.kernel(weights(cover, epochDay));
    return Vectors.dot(kernel, epidemic.centres(kernel.length)) * Math.exp(Vectors.mean(share));
  }

  void addRows(List<double[]> rows) {
    rows.addAll(Arrays.asList(weekdays));
    rows.add(share);
  }

  void write(Archive out) {
    out.add(weekdays).addNumbers(share);
  }

  static Reporter read(Source source, ByteBuffer in) {
    return new Reporter(source, Archive.rows(in), Archive.numbers(in));
  }

  private double[] weights(double[] cover, long epochDay) {
    double[] logEffects = new double[WEEK];
    for (int age = 0; age < Math.min(WEEK, cover.length); age++) {
      logEffects[Math.floorMod(epochDay - age, WEEK)] = Vectors.mean(weekday(epochDay - age));
    }
    return weights(cover, logEffects, epochDay);
  }

  /** The effects keep summing to 0 over the week. A level has only a faint rhythm. */
  private void perturbWeek(double sd, Noise noise) {
    double size = source.isLevel() ? sd / 10 : sd;
    double[] sum = new double[share.length];
    for (double[] weekday : weekdays) {
      double[] draw = noise.draw();
      Vectors.addScaled(weekday, size, draw);
      Vectors.addScaled(sum, size, draw);
    }
    for (double[] weekday : weekdays) {
      Vectors.addScaled(weekday, -1.0 / WEEK, sum);
    }
  }
}
