package org.rtstream.model.compartment;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Ensemble;
import org.rtstream.assimilation.Esmda;
import org.rtstream.assimilation.Tiles;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Fit;
import org.rtstream.model.Forecaster;
import org.rtstream.model.Reproduction;
import org.rtstream.model.Run;
import org.rtstream.model.Scenario;
import org.rtstream.model.Summary;
import org.rtstream.model.compartment.spec.ModelSpec;
import org.rtstream.model.compartment.spec.Unknown;

/** Fits a {@link EsmdaProblem} of any model by ESMDA. */
final class EsmdaFit {
  /** The fit of a window about which nothing can be said. */
  static final Fit NOTHING =
      new Result(new Reproduction[0], (scenario, days, samples) -> Map.of(), List.of());

  /** The misfit, in standard deviations of the errors, from which the user is warned. */
  private static final double POOR_FIT = 1.5;

  private record Result(@Nullable Reproduction[] days, Forecaster outlook, List<String> notes)
      implements Fit {
    @Override
    public @Nullable Reproduction reproduction(int day) {
      return day < days.length ? days[day] : null;
    }

    @Override
    public Map<String, double[][]> forecast(Scenario scenario, int ahead, int samples) {
      return outlook.forecast(scenario, ahead, samples);
    }
  }

  private final ModelSpec spec;
  private final Counts counts;
  private final EsmdaProblem problem;
  private final int[] assimilated;

  /**
   * Ensembles by size, kept from step to step: laying one out costs as much as weeks of running it.
   */
  private final Map<Integer, Queue<AugmentedEnsemble>> idle = new ConcurrentHashMap<>();

  /** The known parameters, by day from the first. */
  private final double[][] known;

  EsmdaFit(ModelSpec spec, Counts counts, EsmdaProblem problem) {
    this.spec = spec;
    this.counts = counts;
    this.problem = problem;
    assimilated = problem.data().stream().mapToInt(d -> d.reading().gauge()).distinct().toArray();
    known = new double[counts.days() - problem.firstDay()][];
    double[] values = spec.diagram().standardValues();
    for (int day = problem.firstDay(); day < counts.days(); day++) {
      spec.dated(counts.date(day), values);
      if (day >= 0) {
        spec.measured(counts, day, values);
      }
      known[day - problem.firstDay()] = values.clone();
    }
  }

  Fit fit(Run run, @Nullable Details details) {
    long seed = run.seed();
    double[][] x = problem.prior();
    AugmentedEnsemble prior = details == null ? null : ensemble(x);
    if (prior != null) {
      problem.begin(prior, x, known[0]);
    }
    Esmda.Observations observations = problem.observations();
    double work = (double) x[0].length * spec.tuning().steps();
    int replaced =
        problem
            .method()
            .fit(
                new Ensemble(x),
                (members, predicted) -> {
                  predict(members, predicted);
                  run.progress().accept(members[0].length / work);
                },
                observations,
                seed);

    // The last step can still push a member over the edge, and it must not reach the results.
    int count = problem.data().size();
    double[][] results = new double[count + counts.days()][x[0].length];
    Tiles.forEach(
        x[0].length,
        Tiles.MEMBERS,
        (from, to) -> Tiles.paste(predictWithR(Tiles.cut(x, from, to)), results, from));
    replaced += Esmda.replaceFailures(results, x);

    @Nullable Reproduction[] days = new Reproduction[counts.days()];
    ForecastMemory memory = new ForecastMemory(spec.gauges(), problem.unknowns().size());
    AugmentedEnsemble last =
        run(
            x,
            (ensemble, day) -> {
              if (day >= 0) {
                days[day] = summarise(results[count + day], ensemble);
                memory.noteReports(ensemble, counts, day);
                memory.noteUnknowns(ensemble);
              }
              if (details != null) {
                new DiagnosticsWriter(spec, counts, problem.compare(), details)
                    .write(ensemble, day);
              }
            });
    if (details != null && prior != null) {
      describe(prior, last, details);
    }
    CompartmentForecaster outlook =
        new CompartmentForecaster(
            spec,
            last,
            known[known.length - 1],
            counts.date(counts.days() - 1),
            memory,
            problem.future(memory),
            seed);
    List<String> notes = new ArrayList<>(DiagnosticsWriter.cautions(spec, last));
    notes.addAll(judge(results, observations, replaced));
    return new Result(days, outlook, notes);
  }

  /** Runs the members through every day, and shows them to the watcher at the end of each. */
  AugmentedEnsemble run(double[][] x, ObjIntConsumer<AugmentedEnsemble> watcher) {
    return run(ensemble(x), x, watcher);
  }

  private AugmentedEnsemble ensemble(double[][] x) {
    return new AugmentedEnsemble(spec, problem.unknowns(), x[0].length);
  }

  private AugmentedEnsemble run(
      AugmentedEnsemble ensemble, double[][] x, ObjIntConsumer<AugmentedEnsemble> watcher) {
    problem.begin(ensemble, x, known[0]);
    for (int day = problem.firstDay(); day < counts.days(); day++) {
      ensemble.setKnown(known[day - problem.firstDay()]);
      problem.prepare(ensemble, x, day);
      ensemble.advance();
      watcher.accept(ensemble, day);
    }
    return ensemble;
  }

  private void predict(double[][] x, double[][] predicted) {
    Queue<AugmentedEnsemble> spare =
        idle.computeIfAbsent(x[0].length, size -> new ConcurrentLinkedQueue<>());
    AugmentedEnsemble ensemble = spare.poll();
    if (ensemble == null) {
      ensemble = ensemble(x);
      // A window's start balances all compartments against each other, so it needs them all.
      if (spec.origin() != null) {
        ensemble.confine(assimilated);
      }
    }
    run(ensemble, x, collector(predicted)).reset();
    spare.add(ensemble);
  }

  /** A row for each observation, and then for each day's R. */
  private double[][] predictWithR(double[][] x) {
    int count = problem.data().size();
    double[][] results = new double[count + counts.days()][x[0].length];
    ObjIntConsumer<AugmentedEnsemble> collector = collector(results);
    run(
        x,
        (ensemble, day) -> {
          collector.accept(ensemble, day);
          if (day >= 0) {
            results[count + day] = ensemble.odes().reproduction();
          }
        });
    return results;
  }

  private ObjIntConsumer<AugmentedEnsemble> collector(double[][] predicted) {
    List<EsmdaProblem.Datum> data = problem.data();
    int[] next = {0};
    return (ensemble, day) -> {
      for (; next[0] < data.size() && data.get(next[0]).day() == day; next[0]++) {
        predicted[next[0]] = problem.transform(ensemble.expect(data.get(next[0]).reading()));
      }
    };
  }

  private static Reproduction summarise(double[] r, AugmentedEnsemble ensemble) {
    Reproduction found = Reproduction.of(r, 0);
    double growth = ensemble.odes().growthRate(found.r().q50());
    return new Reproduction(found.r(), found.exceedance(), growth);
  }

  private void describe(AugmentedEnsemble prior, AugmentedEnsemble posterior, Details details) {
    for (int k = 0; k < problem.unknowns().size(); k++) {
      Unknown unknown = problem.unknowns().get(k);
      // One that changes from day to day is given as it stands on the last.
      Summary before = unknown.daily() ? null : Summary.of(prior.unknown(k));
      details.add(
          new Details.Parameter(
              unknown.parameter().name(), before, Summary.of(posterior.unknown(k))));
    }
  }

  private List<String> judge(double[][] predicted, Esmda.Observations observations, int replaced) {
    double squares = 0;
    int count = observations.values().length;
    for (int i = 0; i < count; i++) {
      double misfit = Vectors.mean(predicted[i]) - observations.values()[i];
      squares += Math.pow(misfit / observations.sd()[i], 2);
    }
    double ratio = Math.sqrt(squares / count);
    List<String> notes = new ArrayList<>();
    if (ratio > POOR_FIT) {
      notes.add(
          String.format(
              Locale.ROOT,
              "the fit misses the reports by %.1f times their stated error (RMS), so its intervals"
                  + " are too narrow",
              ratio));
    }
    if (replaced > 0) {
      notes.add("members that failed, and were replaced by copies of others: " + replaced);
    }
    if (spec.origin() != null) {
      notes.add("the last two weeks of R rest mostly on its prior: reports lag behind infections");
    }
    return notes;
  }
}
