package org.rtstream.model.compartment;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Tiles;
import org.rtstream.assimilation.TimeCorrelation;
import org.rtstream.model.Counts;
import org.rtstream.model.Model;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.spec.EpidemicStart;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.ModelSpec;
import org.rtstream.settings.InputException;

/** One epidemic of any model, with its true R, and as it would be reported. */
final class CompartmentSimulator {
  /** Reports of random waves scatter by a tenth, and the first is of about so many people. */
  private static final double WAVE_DISPERSION = 100;

  private static final double FIRST_REPORT = 200;
  private static final double POISSON = 1e9;

  /** The prior is centred on the mean of its draws, so one that is typical takes a crowd. */
  private static final int DRAWS = 200;

  private final ModelSpec spec;
  private final List<Gauge> gauges;
  private final int days;
  private final long seed;
  private final RandomStream random;
  private final double[] r;
  private final double[][] expected;

  private CompartmentSimulator(ModelSpec spec, int days, long seed) {
    this.spec = spec;
    this.days = days;
    this.seed = seed;
    gauges = spec.gauges();
    random = RandomStream.of(seed, -11);
    r = new double[days];
    expected = new double[gauges.size()][days];
  }

  static Model.Simulation simulate(ModelSpec spec, LocalDate start, int days, long seed) {
    EpidemicStart origin = spec.origin();
    if (origin == null) {
      return new CompartmentSimulator(spec, days, seed).fromScript(start);
    }
    int lead = Math.toIntExact(ChronoUnit.DAYS.between(origin.start(), start));
    if (lead < 0 || lead > EpidemicStart.LONGEST_LEAD_DAYS) {
      throw new InputException(
          "the model's start is %s; simulate from that date (--from), or up to a year after it"
              .formatted(origin.start()));
    }
    Model.Simulation whole = new CompartmentSimulator(spec, lead + days, seed).fromPrior(origin);
    return new Model.Simulation(
        whole.counts().slice(lead, lead + days), Arrays.copyOfRange(whole.r(), lead, lead + days));
  }

  private Model.Simulation fromScript(LocalDate start) {
    ModelSpec.Twin twin = spec.twin();
    AugmentedEnsemble ensemble = new AugmentedEnsemble(spec, List.of(), 1);
    double[] values = spec.diagram().standardValues();
    IntToDoubleFunction waves = waves();
    if (twin == null) {
      spec.dated(start, values);
      ensemble.setKnown(values);
      ensemble.odes().steer(waves.applyAsDouble(0));
      double people = Arrays.stream(spec.diagram().untouchedState()).sum();
      ensemble.spinUp(0, 1, new double[] {Math.min(FIRST_REPORT, 2e-5 * people)});
    } else {
      for (int i = 0; i < twin.state().length; i++) {
        ensemble.odes().state()[i][0] = twin.state()[i];
      }
    }
    for (int day = 0; day < days; day++) {
      spec.dated(start.plusDays(day), values);
      if (twin != null) {
        twin.script().accept(values, day);
      }
      ensemble.setKnown(values);
      if (twin == null) {
        ensemble.odes().steer(waves.applyAsDouble(day));
      }
      ensemble.advance();
      record(ensemble, day);
    }
    double size = twin == null ? WAVE_DISPERSION : POISSON;
    for (double[] row : expected) {
      Arrays.setAll(row, day -> random.negativeBinomial(row[day], size));
    }
    return result(start);
  }

  /** A draw from the prior, reported with the errors that a fit assumes. */
  private Model.Simulation fromPrior(EpidemicStart origin) {
    Counts empty = new Counts(origin.start(), days, List.of());
    EsmdaProblem problem =
        new WholeEpidemicProblem(spec, origin, empty, DRAWS, RandomStream.mix(seed, -11));
    new EsmdaFit(spec, empty, problem).run(Tiles.cut(problem.prior(), 0, 1), this::record);
    double[][] correlation =
        TimeCorrelation.matrix(
            IntStream.range(0, days).asDoubleStream().toArray(), new int[days], origin.errorDays());
    for (int g = 0; g < gauges.size(); g++) {
      Gauge gauge = gauges.get(g);
      Gauge.Errors errors = gauge.errors() == null ? Gauge.Errors.STANDARD : gauge.errors();
      double[][] noise = TimeCorrelation.sample(correlation, DRAWS, random);
      double truth = 0;
      double reported = 0;
      for (int day = 0; day < days; day++) {
        truth = expected[g][day] + (gauge.prevalence() ? 0 : truth);
        double before = gauge.prevalence() ? 0 : reported;
        reported = Math.max(0, Math.rint(truth + errors.sd(truth) * noise[day][0]));
        expected[g][day] = reported - before;
      }
    }
    return result(origin.start());
  }

  private IntToDoubleFunction waves() {
    double slow = 2 * Math.PI / (80 + 40 * random.uniform());
    double quick = 2 * Math.PI / (35 + 15 * random.uniform());
    double phase = 2 * Math.PI * random.uniform();
    return day -> Math.exp(0.3 * Math.cos(slow * day) + 0.1 * Math.sin(quick * day + phase));
  }

  private void record(AugmentedEnsemble ensemble, int day) {
    r[day] = ensemble.odes().reproduction()[0];
    for (int g = 0; g < gauges.size(); g++) {
      expected[g][day] = ensemble.expect(g, 1)[0];
    }
  }

  private Model.Simulation result(LocalDate start) {
    List<Track> tracks = new ArrayList<>();
    for (int g = 0; g < gauges.size(); g++) {
      Gauge gauge = gauges.get(g);
      int[] parts =
          IntStream.range(0, gauges.size())
              .filter(
                  p -> gauges.get(p).signal().equals(gauge.signal()) && !gauges.get(p).allAges())
              .toArray();
      if (gauge.allAges() && parts.length > 0) {
        Arrays.setAll(
            expected[g], day -> Arrays.stream(parts).mapToDouble(p -> expected[p][day]).sum());
      }
      tracks.add(Track.daily(gauge.signal(), gauge.age(), expected[g]));
    }
    return new Model.Simulation(new Counts(start, days, tracks), r);
  }
}
