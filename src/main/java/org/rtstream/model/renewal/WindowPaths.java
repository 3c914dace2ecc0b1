package org.rtstream.model.renewal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.rtstream.model.renewal.bank.Lineage;
import org.rtstream.model.renewal.ensemble.ProcessNoise;
import org.rtstream.model.renewal.latent.LatentState;
import org.rtstream.model.renewal.observation.SignalState;

/**
 * Runs members through an episode by the filter's own equations, with the smoother's unknowns as
 * their process noise: a row of standard normal values for each draw, in the order of drawing.
 */
final class WindowPaths implements ProcessNoise {
  /** Is shown the members at the end of each day. */
  interface Visitor {
    void visit(int day, LatentState latent, List<SignalState> signals);
  }

  private final RenewalSettings settings;
  private final FilterTrace trace;
  private final IntFunction<double[]> unknowns;
  private final int members;
  private int drawn;
  private int day;

  WindowPaths(
      RenewalSettings settings, FilterTrace trace, IntFunction<double[]> unknowns, int members) {
    this.settings = settings;
    this.trace = trace;
    this.unknowns = unknowns;
    this.members = members;
  }

  @Override
  public double[] draw() {
    return unknowns.apply(drawn++);
  }

  /** Counts cannot resolve these processes more finely, and fewer unknowns cost less. */
  @Override
  public int daysDue(Timescale timescale) {
    int days =
        switch (timescale) {
          case DAILY -> 1;
          case FEW_DAYS -> 2;
          case WEEKLY -> 7;
        };
    return trace.epochDay(day) % days == 0 ? days : 0;
  }

  /** Returns the number of unknowns. */
  int run(FilterTrace.Reference reference, Visitor visitor) {
    int reach = reachDays();
    LatentState latent = LatentState.of(settings.latent(), trace.prior(), reach, members, this);
    for (int age = 0; age < reference.before().length; age++) {
      latent.rebase(age, reference.before()[age]);
    }
    List<SignalState> signals = new ArrayList<>();
    for (day = 0; day < trace.length(); day++) {
      FilterTrace.Day seen = trace.day(day);
      latent.advance(seen.regime, seen.forcing, reach, this);
      latent.revise(normal(0, trace.stepSd(day), members), new double[] {1}, new double[] {1});
      for (int signal = 0; signal < seen.steps.size(); signal++) {
        SignalState.Step step = seen.steps.get(signal);
        if (signal == signals.size()) {
          signals.add(
              signal == 0
                  ? SignalState.first(step.model(), members)
                  : SignalState.joining(step.model(), seen.ascertainment[signal], members, this));
        }
        signals.get(signal).advance(step, seen.regime.transientSd(), latent, this);
      }
      seen.changes.forEach(change -> apply(change, latent, signals));
      latent.rescale(seen.rescaled);
      signals.forEach(signal -> signal.ascertainment().shift(-seen.rescaled));
      latent.logR(0).rebase(reference.logR()[day]);
      latent.rebase(0, reference.logInfections()[day]);
      visitor.visit(day, latent, signals);
    }
    return drawn;
  }

  private void apply(Lineage.Changed change, LatentState latent, List<SignalState> signals) {
    SignalState state = signals.get(Math.min(change.signal(), signals.size() - 1));
    switch (change.kind()) {
      case LEVEL_SHIFT -> state.ascertainment().add(1, normal(change.size(), change.sd(), members));
      case DIP -> state.transientEffect().add(1, normal(change.size(), change.sd(), members));
      // A single day's infections keep up the new level only if they are a generation's worth.
      case CLUSTER ->
          perturb(
              latent.logInfections(0),
              settings.latent().generation().meanDays() * Math.hypot(change.size(), change.sd()));
      default -> {}
    }
  }

  private int reachDays() {
    int reach = 0;
    for (int seen = 0; seen < trace.length(); seen++) {
      for (Lineage.Seen report : trace.day(seen).reports) {
        int delay = trace.bank().feeds().get(report.signal()).model().reachDays();
        reach = Math.max(reach, delay + report.operator().dayWeights().length - 1);
      }
    }
    return reach;
  }
}
