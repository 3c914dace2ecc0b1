package org.rtstream.model.compartment;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.rtstream.assimilation.Esmda;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Tiles;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Forecaster;
import org.rtstream.model.Scenario;

/** Forecasts of any mechanism, from an ensemble at the end of the last day that was fitted. */
public final class Outlook implements Forecaster {
  private static final long FORECAST_STREAM = -7;

  /** How the unknowns go on. */
  interface Future {
    /** Returns what sets the swarm's unknowns for 1, 2 and up to {@code days} days ahead. */
    IntConsumer plan(Swarm swarm, int days, RandomStream random);
  }

  private final Mechanism mechanism;
  private final Swarm last;
  private final double[] known;
  private final LocalDate lastDate;
  private final Memory memory;
  private final Future future;
  private final long seed;

  Outlook(
      Mechanism mechanism,
      Swarm last,
      double[] known,
      LocalDate lastDate,
      Memory memory,
      Future future,
      long seed) {
    this.mechanism = mechanism;
    this.last = last;
    this.known = known;
    this.lastDate = lastDate;
    this.memory = memory;
    this.future = future;
    this.seed = seed;
  }

  /**
   * For a method that keeps no ensemble of its own. Drifting unknowns drift on, and the gauges must
   * have no delay.
   *
   * @param state samples at the end of the last date, as [compartment][member]
   * @param values as [parameter][member]; of a parameter that is not unknown, the mean is used
   */
  public static Outlook of(
      Mechanism mechanism,
      LocalDate lastDate,
      double[][] state,
      double[][] values,
      Counts counts,
      long seed) {
    List<Unknown> unknowns = mechanism.unknowns();
    Swarm swarm = new Swarm(mechanism, unknowns, state[0].length);
    Tiles.paste(state, swarm.cohort().state(), 0);
    for (int k = 0; k < unknowns.size(); k++) {
      swarm.setUnknown(k, values[unknowns.get(k).parameter().index()]);
    }
    Memory memory = new Memory(mechanism.gauges(), unknowns.size());
    memory.noteRoughness(counts);
    double[] known = Arrays.stream(values).mapToDouble(Vectors::mean).toArray();
    return new Outlook(
        mechanism, swarm, known, lastDate, memory, drifting(mechanism, memory), seed);
  }

  /** Each unknown goes on with its random walk, around its trend. */
  static Future drifting(Mechanism mechanism, Memory memory) {
    Tuning.Trend trend = mechanism.tuning().trend();
    return (swarm, days, random) ->
        ahead -> {
          for (int k = 0; k < swarm.unknowns().size(); k++) {
            if (swarm.unknowns().get(k).daily()) {
              double step = memory.change(k, trend, ahead) / memory.change(k, trend, ahead - 1);
              Vectors.scale(swarm.unknown(k), step);
            }
          }
          swarm.drift(random);
        };
  }

  @Override
  public Map<String, double[][]> forecast(Scenario scenario, int days, int samples) {
    Swarm swarm = last.repeated(Math.max(1, (samples + last.members() - 1) / last.members()));
    IntConsumer course =
        future.plan(swarm, days, RandomStream.of(seed, FORECAST_STREAM, lastDate.toEpochDay()));
    List<Gauge> gauges = mechanism.gauges();
    double[][][] paths = new double[gauges.size()][days][];
    List<double[]> rows = new ArrayList<>();
    double[] values = known.clone();
    for (int day = 0; day < days; day++) {
      LocalDate date = lastDate.plusDays(day + 1L);
      mechanism.dated(date, values);
      double[][] contacts = scenario.contacts(date);
      if (contacts != null) {
        mechanism.setContacts(contacts, values);
      }
      swarm.setKnown(values);
      course.accept(day + 1);
      if (!Double.isNaN(scenario.r(date))) {
        swarm.cohort().steer(scenario.r(date));
      }
      swarm.advance();
      for (int g = 0; g < gauges.size(); g++) {
        paths[g][day] = swarm.expect(g, 1);
        rows.add(paths[g][day]);
      }
    }
    if (!rows.isEmpty()) {
      Esmda.replaceFailures(rows.toArray(double[][]::new), new double[0][]);
    }
    Map<String, double[][]> reports = new LinkedHashMap<>();
    for (int g = 0; g < gauges.size(); g++) {
      if (gauges.get(g).allAges()) {
        addNoise(paths[g], g);
        reports.put(gauges.get(g).signal(), paths[g]);
      }
    }
    return reports;
  }

  private void addNoise(double[][] path, int gauge) {
    RandomStream random = RandomStream.of(seed, FORECAST_STREAM, lastDate.toEpochDay(), gauge);
    double size = memory.dispersion(gauge);
    for (double[] day : path) {
      Arrays.setAll(day, sample -> random.negativeBinomial(day[sample], size));
    }
  }
}
