package org.rtstream.model.renewal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;

/**
 * One signal's part of the ensemble, in logs: seven weekday effects and its share of infections.
 */
final class Reporter {
  private static final int WEEK = 7;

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
    reporter.perturbWeek(T.weekSd, new Noise(random, members));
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
      perturbWeek(T.weekDrift, noise);
    }
    if (shareDrifts) {
      Vectors.addScaled(share, source.drift(), noise.draw());
    }
  }

  /**
   * The weight of each age of infection in a report with this cover, at the mean weekday effects.
   */
  double[] kernel(double[] cover, long epochDay) {
    double[] delay = source.kernel();
    double[] kernel = new double[delay.length + cover.length - 1];
    for (int age = 0; age < cover.length; age++) {
      double weight = weight(cover, age, epochDay);
      for (int k = 0; weight > 0 && k < delay.length; k++) {
        kernel[age + k] += weight * delay[k];
      }
    }
    return kernel;
  }

  /** Each member's log expected count, η. */
  double[] expected(Epidemic epidemic, double[] cover, long epochDay) {
    double[] kernel = kernel(cover, epochDay);
    double[] eta = Kernels.combine(kernel, 0, epidemic.infections(kernel.length));
    for (int i = 0; i < eta.length; i++) {
      eta[i] = Math.log(eta[i]);
    }
    Vectors.addScaled(eta, 1, share);

    // The members' own weekday effects enter to first order, which is exact for a single day.
    double total = Vectors.mean(kernel) * kernel.length;
    for (int age = 0; age < cover.length; age++) {
      if (cover[age] > 0) {
        Vectors.addScaled(
            eta, weight(cover, age, epochDay) / total, Vectors.anomalies(weekday(epochDay - age)));
      }
    }
    return eta;
  }

  /** The count that a typical member expects. */
  double typical(Epidemic epidemic, double[] cover, long epochDay) {
    double[] kernel = kernel(cover, epochDay);
    return Vectors.dot(kernel, epidemic.centres(kernel.length)) * Math.exp(Vectors.mean(share));
  }

  void addRows(List<double[]> rows) {
    Collections.addAll(rows, weekdays);
    rows.add(share);
  }

  void write(Archive out) {
    out.add(weekdays).addNumbers(share);
  }

  static Reporter read(Source source, ByteBuffer in) {
    return new Reporter(source, Archive.rows(in), Archive.numbers(in));
  }

  private double weight(double[] cover, int age, long epochDay) {
    return cover[age] > 0 ? cover[age] * Math.exp(Vectors.mean(weekday(epochDay - age))) : 0;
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
