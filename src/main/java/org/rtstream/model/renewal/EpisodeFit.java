package org.rtstream.model.renewal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Ensemble;
import org.rtstream.assimilation.Esmda;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Delay;
import org.rtstream.model.Details;
import org.rtstream.model.Reproduction;
import org.rtstream.model.Run;
import org.rtstream.model.renewal.bank.FilterBank;
import org.rtstream.model.renewal.bank.Lineage;
import org.rtstream.model.renewal.bank.PublishedR;
import org.rtstream.model.renewal.ensemble.NormalMixture;
import org.rtstream.model.renewal.ensemble.OrthogonalDraws;
import org.rtstream.model.renewal.ensemble.Variable;
import org.rtstream.model.renewal.latent.LatentState;
import org.rtstream.model.renewal.latent.ParentDay;
import org.rtstream.model.renewal.observation.SignalState;

/**
 * ESMDA over one episode. Its observations are the filter's pseudo-observations, so overdispersion,
 * held-back days and outliers carry over. Its equations are expanded about the filter's path at
 * first, and about its own estimate after each step.
 */
final class EpisodeFit implements Esmda.Forward {
  /** Reports that lie closer than their delay is wide say the same thing, and are averaged. */
  private static final int LONGEST_POOL_DAYS = 7;

  /** In logs: the fit strays no further from the filter's path, or a wild step would run away. */
  private static final double TRUST_RADIUS = 1;

  private final RenewalSettings settings;
  private final FilterTrace trace;
  private final IdentityHashMap<Lineage.Seen, Integer> pools = new IdentityHashMap<>();
  private final double[] precisions;
  private final List<Variable> logR = new ArrayList<>();
  private final IdentityHashMap<FilterBank.Outcome, Variable> fits = new IdentityHashMap<>();
  private final FilterTrace.Reference filtered;
  private FilterTrace.Reference reference;
  private Projection.@Nullable Start present;

  EpisodeFit(RenewalSettings settings, Run run, FilterTrace trace) {
    this.settings = settings;
    this.trace = trace;
    filtered = trace.reference();
    reference = filtered;
    precisions = new double[pool()];
    double[] values = new double[precisions.length];
    for (int day = 0; day < trace.length(); day++) {
      for (Lineage.Seen report : trace.day(day).reports) {
        precisions[poolOf(report)] += 1 / report.observation().variance();
        values[poolOf(report)] += report.observation().value() / report.observation().variance();
      }
    }
    Arrays.setAll(values, i -> values[i] / precisions[i]);
    double[] sd = Arrays.stream(precisions).map(precision -> 1 / Math.sqrt(precision)).toArray();

    OrthogonalDraws draws =
        new OrthogonalDraws(RandomStream.of(run.seed(), trace.epochDay(0), 3), run.members());
    double[][] unknowns =
        new double
            [new WindowPaths(settings, trace, row -> new double[1], 1)
                .run(reference, (day, latent, signals) -> {})]
            [];
    Arrays.setAll(unknowns, row -> draws.next(0, 1));
    Esmda.equal(settings.smootherSteps())
        .squareRoot()
        .fit(new Ensemble(unknowns), this, new Esmda.Observations(values, sd, null), run.seed());
    new WindowPaths(settings, trace, row -> unknowns[row], run.members())
        .run(reference, this::keep);
  }

  @Override
  public void predict(double[][] unknowns, double[][] predicted) {
    new WindowPaths(settings, trace, row -> unknowns[row], unknowns[0].length)
        .run(
            reference,
            (day, latent, signals) -> {
              for (Lineage.Seen report : trace.day(day).reports) {
                Variable eta =
                    report
                        .operator()
                        .apply(latent, signals.get(report.signal()), shared(day, report.signal()));
                double weight = 1 / (report.observation().variance() * precisions[poolOf(report)]);
                Vectors.addScaled(predicted[poolOf(report)], weight, eta.anomalies());
                Vectors.shift(predicted[poolOf(report)], weight * eta.mean());
              }
            });
  }

  @Override
  public void updated(Ensemble unknowns) {
    FilterTrace.Reference next =
        new FilterTrace.Reference(
            new double[trace.length()], new double[trace.length()], reference.before());
    new WindowPaths(settings, trace, row -> new double[] {unknowns.mean(row)}, 1)
        .run(
            reference,
            (day, latent, signals) -> {
              next.logR()[day] = near(filtered.logR()[day], latent.logR(0).member(0));
              next.logInfections()[day] =
                  near(filtered.logInfections()[day], latent.logInfections(0).member(0));
            });
    reference = next;
  }

  private static double near(double filtered, double smoothed) {
    return Math.max(filtered - TRUST_RADIUS, Math.min(filtered + TRUST_RADIUS, smoothed));
  }

  private void keep(int day, LatentState latent, List<SignalState> signals) {
    Variable r = latent.logR(0).centred();
    r.shift(near(filtered.logR()[day], r.mean()) - r.mean());
    logR.add(r);
    for (FilterBank.Outcome outcome : trace.day(day).outcomes) {
      fits.put(
          outcome, outcome.operator().apply(latent, signals.get(outcome.signal()), 0).centred());
    }
    // A blend is partly abrupt, and as such would lose its slope in the forecast.
    present = new Projection.Start(1, trace.day(day).regime.inForecasts(), latent, signals);
  }

  /** The day effect of the parent, on a day on which the region follows it. */
  private double shared(int day, int signal) {
    FilterTrace.Day seen = trace.day(day);
    ParentDay parent = seen.regime.followsParent() ? seen.forcing.parent() : null;
    return parent == null
        ? 0
        : parent.dayEffects().getOrDefault(seen.steps.get(signal).model().name(), 0.0);
  }

  /** The day of the counts after the episode's last. */
  int end() {
    return trace.firstDay() + trace.length();
  }

  FilterBank bank() {
    return trace.bank();
  }

  /** R on a day of the counts; before the episode, that of its first day. */
  Reproduction reproduction(int day) {
    int own = Math.max(0, day - trace.firstDay());
    ParentDay parent =
        trace.day(own).regime.coupling() == null ? null : trace.day(own).forcing.parent();
    NormalMixture mixture = new NormalMixture(2);
    mixture.add(
        1,
        logR.get(own).mean(),
        Math.min(TRUST_RADIUS * TRUST_RADIUS, logR.get(own).variance())
            + (parent == null ? 0 : parent.logRVariance()[0]));
    return PublishedR.of(settings.bank(), bank().feeds().get(0).model(), mixture, end() - 1 - day);
  }

  /** The members on the last day. */
  Projection.Start present() {
    return Objects.requireNonNull(present);
  }

  /** Adds the fit of each report on a day of the counts. */
  void record(Counts counts, int day, Details details) {
    List<FilterBank.Outcome> outcomes =
        day < trace.firstDay() ? List.of() : trace.day(day - trace.firstDay()).outcomes;
    RenewalDiagnostics.record(
        settings,
        counts,
        day,
        bank().feeds(),
        outcomes,
        outcome -> Objects.requireNonNull(fits.get(outcome)),
        details);
  }

  private int poolOf(Lineage.Seen report) {
    return Objects.requireNonNull(pools.get(report));
  }

  /** Gives each report its pool, and returns their number. */
  private int pool() {
    int count = 0;
    for (int signal = 0; signal < bank().feeds().size(); signal++) {
      double spread = Delay.of(bank().feeds().get(signal).model().kernel()).sdDays();
      long width = Math.min(LONGEST_POOL_DAYS, Math.round(spread));
      int newest = Integer.MAX_VALUE;
      for (int day = trace.length() - 1; day >= 0; day--) {
        for (Lineage.Seen report : trace.day(day).reports) {
          if (report.signal() == signal) {
            if (newest - day >= width) {
              newest = day;
              count++;
            }
            pools.put(report, count - 1);
          }
        }
      }
    }
    return count;
  }
}
