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
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.ModelSpec;
import org.rtstream.model.compartment.spec.Tuning;
import org.rtstream.model.compartment.spec.Unknown;

/** Forecasts of any model, from an ensemble at the end of the last day that was fitted. */
public final class CompartmentForecaster implements Forecaster {
  private static final long FORECAST_STREAM = -7;

  /** How the unknowns go on. */
  interface Future {
    /** Returns what sets the ensemble's unknowns for 1, 2 and up to {@code days} days ahead. */
    IntConsumer plan(AugmentedEnsemble ensemble, int days, RandomStream random);
  }

  private final ModelSpec spec;
  private final AugmentedEnsemble last;
  private final double[] known;
  private final LocalDate lastDate;
  private final ForecastMemory memory;
  private final Future future;
  private final long seed;

  CompartmentForecaster(
      ModelSpec spec,
      AugmentedEnsemble last,
      double[] known,
      LocalDate lastDate,
      ForecastMemory memory,
      Future future,
      long seed) {
    this.spec = spec;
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
  public static CompartmentForecaster of(
      ModelSpec spec,
      LocalDate lastDate,
      double[][] state,
      double[][] values,
      Counts counts,
      long seed) {
    List<Unknown> unknowns = spec.unknowns();
    AugmentedEnsemble ensemble = new AugmentedEnsemble(spec, unknowns, state[0].length);
    Tiles.paste(state, ensemble.odes().state(), 0);
    for (int k = 0; k < unknowns.size(); k++) {
      ensemble.setUnknown(k, values[unknowns.get(k).parameter().index()]);
    }
    ForecastMemory memory = new ForecastMemory(spec.gauges(), unknowns.size());
    memory.noteRoughness(counts);
    double[] known = Arrays.stream(values).mapToDouble(Vectors::mean).toArray();
    return new CompartmentForecaster(
        spec, ensemble, known, lastDate, memory, drifting(spec, memory), seed);
  }

  /** Each unknown goes on with its random walk, around its trend. */
  static Future drifting(ModelSpec spec, ForecastMemory memory) {
    Tuning.Trend trend = spec.tuning().trend();
    return (ensemble, days, random) ->
        ahead -> {
          for (int k = 0; k < ensemble.unknowns().size(); k++) {
            if (ensemble.unknowns().get(k).daily()) {
              double step = memory.change(k, trend, ahead) / memory.change(k, trend, ahead - 1);
              Vectors.scale(ensemble.unknown(k), step);
            }
          }
          ensemble.drift(random);
        };
  }

  @Override
  public Map<String, double[][]> forecast(Scenario scenario, int days, int samples) {
    AugmentedEnsemble ensemble =
        last.repeated(Math.max(1, (samples + last.members() - 1) / last.members()));
    IntConsumer problem =
        future.plan(ensemble, days, RandomStream.of(seed, FORECAST_STREAM, lastDate.toEpochDay()));
    List<Gauge> gauges = spec.gauges();
    double[][][] paths = new double[gauges.size()][days][];
    List<double[]> rows = new ArrayList<>();
    double[] values = known.clone();
    for (int day = 0; day < days; day++) {
      LocalDate date = lastDate.plusDays(day + 1L);
      spec.dated(date, values);
      double[][] contacts = scenario.contacts(date);
      if (contacts != null) {
        spec.setContacts(contacts, values);
      }
      ensemble.setKnown(values);
      problem.accept(day + 1);
      if (!Double.isNaN(scenario.r(date))) {
        ensemble.odes().steer(scenario.r(date));
      }
      ensemble.advance();
      for (int g = 0; g < gauges.size(); g++) {
        paths[g][day] = ensemble.expect(g, 1);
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
