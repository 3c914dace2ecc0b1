package org.rtstream.model.renewal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rtstream.assimilation.Vectors;

/**
 * The smoother's unknowns for one episode, and the infections that follow from them. The rows are:
 * log R on each day, its last slope, the first log infections, the luck of each few days, and the
 * log shares of the signals.
 */
final class Paths {
  /** Counts cannot resolve luck, a slope or a share more finely, and fewer unknowns cost less. */
  private static final int LUCK_DAYS = 3;

  private static final int SLOW_DAYS = 7;

  /** How closely a day's volatility follows the change that the filter saw around it. */
  private static final double ADAPTATION = 0.5;

  private final RenewalSettings settings;
  private final Trace trace;
  private final int days;
  private final List<double[]> prior = new ArrayList<>();

  /** The row of each channel's share on each day. */
  private final int[][] shareRows;

  Paths(RenewalSettings settings, Trace trace, OrthogonalDraws draws) {
    this.settings = settings;
    this.trace = trace;
    days = trace.length();
    drawLogR(draws);
    prior.add(draws.next(trace.firstLogInfections(), Drift.FIRST_LEVEL_SD));
    for (int day = 0; day < days; day += LUCK_DAYS) {
      prior.add(draws.next(0, 1 / Math.sqrt(LUCK_DAYS)));
    }
    shareRows = new int[trace.episode().channels().size()][];
    Arrays.setAll(shareRows, channel -> drawShares(channel, draws));
  }

  double[][] prior() {
    return prior.toArray(double[][]::new);
  }

  double[] logR(double[][] unknowns, int day) {
    return unknowns[day];
  }

  double[] lastSlope(double[][] unknowns) {
    return unknowns[days];
  }

  double[] share(double[][] unknowns, int channel, int day) {
    return unknowns[shareRows[channel][day]];
  }

  /** Each member's infections by age, from the last day back to well before the first. */
  double[][] infections(double[][] unknowns) {
    double[] generation = settings.generation().probabilities();
    int members = unknowns[0].length;
    double[][] infections = new double[days + daysBefore()][];
    double[] logs = unknowns[days + 1].clone();
    for (int age = days; age < infections.length; age++) {
      Vectors.addScaled(logs, -1 / settings.generation().meanDays(), unknowns[0]);
      Vectors.shift(logs, trace.steadyLogR() / settings.generation().meanDays());
      infections[age] = Arrays.stream(logs).map(Math::exp).toArray();
    }
    double[] growth = new double[members];
    for (int day = 0; day < days; day++) {
      Trace.Day seen = trace.day(day);
      double variance = Drift.chance(Math.exp(seen.logInfections));
      logs = unknowns[day].clone();
      Vectors.addScaled(logs, Math.sqrt(variance), unknowns[days + 2 + day / LUCK_DAYS]);
      Vectors.shift(logs, -variance / (2 * LUCK_DAYS));
      Kernels.exp(logs, growth);
      int age = days - 1 - day;
      double[] today =
          Kernels.combine(
              generation, 1, Arrays.copyOfRange(infections, age + 1, age + generation.length));

      // Where infections were many, a trickle would only bend the prior's wildest members.
      double trickle = seen.logInfections < 0 ? Drift.TRICKLE : 0;
      double imported = seen.importedPressure;
      for (int i = 0; i < members; i++) {
        today[i] = growth[i] * (today[i] + imported) + trickle;
      }
      infections[age] = today;
    }
    return infections;
  }

  /** Each member's log expected count for a report on a day. */
  double[] expected(
      double[][] unknowns, double[][] infections, int channel, int day, double[] kernel) {
    int age = days - 1 - day;
    double[] eta =
        Kernels.combine(kernel, 0, Arrays.copyOfRange(infections, age, age + kernel.length));
    for (int i = 0; i < eta.length; i++) {
      eta[i] = Math.log(eta[i]);
    }
    Vectors.addScaled(eta, 1, share(unknowns, channel, day));
    return eta;
  }

  private int daysBefore() {
    int reach = settings.generation().probabilities().length;
    for (Channel channel : trace.episode().channels()) {
      reach = Math.max(reach, channel.source().kernel().length);
    }
    for (int day = 0; day < days; day++) {
      for (Episode.Outcome outcome : trace.day(day).outcomes) {
        int covered = outcome.batch() == null ? 0 : outcome.batch().cover().length;
        reach = Math.max(reach, outcome.channel().source().kernel().length + covered - day);
      }
    }
    return reach;
  }

  private void drawLogR(OrthogonalDraws draws) {
    double[] logR = draws.next(trace.steadyLogR(), Drift.FIRST_LOG_R_SD);
    double[] slope = new double[logR.length];
    double[] slopeNoise = slope;
    prior.add(logR);
    for (int day = 1; day < days; day++) {
      slopeNoise = day % SLOW_DAYS == 1 ? draws.next(0, 1 / Math.sqrt(SLOW_DAYS)) : slopeNoise;
      double typical = trace.day(day - 1).logR;
      double[] next = new double[logR.length];
      Drift.bend(slope, logR, typical, settings.volatility(), slopeNoise);
      Drift.advance(logR, slope, typical, volatility(day), draws.next(0, 1), next);
      prior.add(next);
      logR = next;
    }
    prior.add(slope);
  }

  /**
   * A Gaussian prior has no heavy tails, so it is wide where the filter saw R move, else narrow.
   */
  private double volatility(int day) {
    double unrest =
        trace.day(day + HeavyTails.WEEK / 2).squaredChange
            / (HeavyTails.GAUSSIAN_SD * HeavyTails.GAUSSIAN_SD);
    return Math.sqrt(
        Math.pow(settings.volatility(), 2) * Math.pow(unrest, ADAPTATION)
            + trace.day(day).stepVariance);
  }

  /** The first signal's share sets the scale of infections; a later one's is all but unknown. */
  private int[] drawShares(int channel, OrthogonalDraws draws) {
    int joined = 0;
    while (trace.day(joined).shares.length <= channel) {
      joined++;
    }
    Source source = trace.episode().channels().get(channel).source();
    double[] share =
        channel == 0
            ? draws.next(Math.log(source.typicalShare()), 0)
            : draws.next(trace.day(joined).shares[channel], 1);
    prior.add(share);
    int[] rows = new int[days];
    for (int day = 0; day < days; day++) {
      List<Episode.Outcome> outcomes = trace.day(day).outcomes;
      Jump jump = outcomes.size() > channel ? outcomes.get(channel).jump() : null;
      boolean drifts = day % SLOW_DAYS == 0 && day > joined && outcomes.size() > 1;
      double sd =
          Math.hypot(
              jump == null ? 0 : jump.shareSd(),
              drifts ? source.drift() * Math.sqrt(SLOW_DAYS) : 0);
      if (sd > 0) {
        double[] moved = draws.next(0, sd);
        Vectors.addScaled(moved, 1, share);
        share = moved;
        prior.add(share);
      }
      rows[day] = prior.size() - 1;
    }
    return rows;
  }
}
