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
import org.rtstream.model.Scenario;
import org.rtstream.model.Summary;

/** Fits a {@link Course} of any mechanism by ESMDA. */
final class Smoothing {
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

  private final Mechanism mechanism;
  private final Counts counts;
  private final Course course;
  private final int[] assimilated;

  /**
   * Swarms by size, kept from step to step: laying one out costs as much as weeks of running it.
   */
  private final Map<Integer, Queue<Swarm>> idle = new ConcurrentHashMap<>();

  /** The known parameters, by day from the first. */
  private final double[][] known;

  Smoothing(Mechanism mechanism, Counts counts, Course course) {
    this.mechanism = mechanism;
    this.counts = counts;
    this.course = course;
    assimilated = course.data().stream().mapToInt(d -> d.reading().gauge()).distinct().toArray();
    known = new double[counts.days() - course.firstDay()][];
    double[] values = mechanism.diagram().standardValues();
    for (int day = course.firstDay(); day < counts.days(); day++) {
      mechanism.dated(counts.date(day), values);
      if (day >= 0) {
        mechanism.measured(counts, day, values);
      }
      known[day - course.firstDay()] = values.clone();
    }
  }

  Fit fit(long seed, @Nullable Details details) {
    double[][] x = course.prior();
    Swarm prior = details == null ? null : swarm(x);
    if (prior != null) {
      course.begin(prior, x, known[0]);
    }
    Esmda.Observations observations = course.observations();
    int replaced = course.method().fit(new Ensemble(x), this::predict, observations, seed);

    // The last step can still push a member over the edge, and it must not reach the results.
    int count = course.data().size();
    double[][] results = new double[count + counts.days()][x[0].length];
    Tiles.forEach(
        x[0].length,
        Tiles.MEMBERS,
        (from, to) -> Tiles.paste(predictWithR(Tiles.cut(x, from, to)), results, from));
    replaced += Esmda.replaceFailures(results, x);

    @Nullable Reproduction[] days = new Reproduction[counts.days()];
    Memory memory = new Memory(mechanism.gauges(), course.unknowns().size());
    Swarm last =
        run(
            x,
            (swarm, day) -> {
              if (day >= 0) {
                days[day] = summarise(results[count + day], swarm);
                memory.noteReports(swarm, counts, day);
                memory.noteUnknowns(swarm);
              }
              if (details != null) {
                new Narrator(mechanism, counts, course.compare(), details).tell(swarm, day);
              }
            });
    if (details != null && prior != null) {
      describe(prior, last, details);
    }
    Outlook outlook =
        new Outlook(
            mechanism,
            last,
            known[known.length - 1],
            counts.date(counts.days() - 1),
            memory,
            course.future(memory),
            seed);
    List<String> notes = new ArrayList<>(Narrator.cautions(mechanism, last));
    notes.addAll(judge(results, observations, replaced));
    return new Result(days, outlook, notes);
  }

  /** Runs the members through every day, and shows them to the watcher at the end of each. */
  Swarm run(double[][] x, ObjIntConsumer<Swarm> watcher) {
    return run(swarm(x), x, watcher);
  }

  private Swarm swarm(double[][] x) {
    return new Swarm(mechanism, course.unknowns(), x[0].length);
  }

  private Swarm run(Swarm swarm, double[][] x, ObjIntConsumer<Swarm> watcher) {
    course.begin(swarm, x, known[0]);
    for (int day = course.firstDay(); day < counts.days(); day++) {
      swarm.setKnown(known[day - course.firstDay()]);
      course.prepare(swarm, x, day);
      swarm.advance();
      watcher.accept(swarm, day);
    }
    return swarm;
  }

  private void predict(double[][] x, double[][] predicted) {
    Queue<Swarm> spare = idle.computeIfAbsent(x[0].length, size -> new ConcurrentLinkedQueue<>());
    Swarm swarm = spare.poll();
    if (swarm == null) {
      swarm = swarm(x);
      // A window's start balances all compartments against each other, so it needs them all.
      if (mechanism.origin() != null) {
        swarm.confine(assimilated);
      }
    }
    run(swarm, x, collector(predicted)).reset();
    spare.add(swarm);
  }

  /** A row for each observation, and then for each day's R. */
  private double[][] predictWithR(double[][] x) {
    int count = course.data().size();
    double[][] results = new double[count + counts.days()][x[0].length];
    ObjIntConsumer<Swarm> collector = collector(results);
    run(
        x,
        (swarm, day) -> {
          collector.accept(swarm, day);
          if (day >= 0) {
            results[count + day] = swarm.cohort().reproduction();
          }
        });
    return results;
  }

  private ObjIntConsumer<Swarm> collector(double[][] predicted) {
    List<Course.Datum> data = course.data();
    int[] next = {0};
    return (swarm, day) -> {
      for (; next[0] < data.size() && data.get(next[0]).day() == day; next[0]++) {
        predicted[next[0]] = course.transform(swarm.expect(data.get(next[0]).reading()));
      }
    };
  }

  private static Reproduction summarise(double[] r, Swarm swarm) {
    Reproduction found = Reproduction.of(r, 0);
    double growth = swarm.cohort().growthRate(found.r().q50());
    return new Reproduction(found.r(), found.probabilityAboveOne(), growth);
  }

  private void describe(Swarm prior, Swarm posterior, Details details) {
    for (int k = 0; k < course.unknowns().size(); k++) {
      Unknown unknown = course.unknowns().get(k);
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
    if (mechanism.origin() != null) {
      notes.add("the last two weeks of R rest mostly on its prior: reports lag behind infections");
    }
    return notes;
  }
}
