package org.rtstream.assimilation.variational;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rtstream.assimilation.RandomStream;

/**
 * 4D-Var on a window that moves on by one step at a time (Nadler et al. 2020). A window's
 * background is the last window's answer, moved on a step.
 *
 * @param length how many steps a window covers
 * @param backgroundSds the fixed background covariance, which is diagonal
 * @param stages as for {@link FourDVar#solve}, like {@code joint}
 */
public record SlidingWindow(
    Dynamics dynamics,
    Bounds bounds,
    int length,
    double[] backgroundSds,
    List<int[]> stages,
    boolean joint) {
  /** Hybrid covariances are learnt from this many window lengths of the past. */
  private static final int MEMORY = 2;

  /** Where the covariances of the background and of the measurements come from. */
  public enum Covariances {
    FIXED,
    HYBRID
  }

  /**
   * One window, which has seen the measurements after {@code start} up to {@code end}.
   *
   * @param state at {@code start}. Where the misfit is greater than the errors allow, the
   *     covariance is inflated in proportion
   * @param measurements as they were used, with hybrid sds if those were asked for
   */
  public record Window(int start, int end, Gaussian state, List<Measurement> measurements) {
    /** The state at a later time, which may lie beyond the window. */
    public Gaussian at(Dynamics dynamics, int time) {
      Gaussian moved = state;
      for (int t = start; t < time; t++) {
        moved = moved.stepped(dynamics, t);
      }
      return moved;
    }

    /** The mean of {@link #at}, for much less work. */
    public double[] meanAt(Dynamics dynamics, int time) {
      double[] moved = state.mean();
      for (int t = start; t < time; t++) {
        moved = dynamics.step(t, moved, null);
      }
      return moved;
    }
  }

  /**
   * Fits the windows that start at times 0, 1, 2 and so on, until one ends at {@code lastTime}.
   * None of them depends on a measurement after its end.
   *
   * @param prior the first window's background
   * @param measurements in order of time, all after time 0
   */
  public List<Window> run(
      Gaussian prior,
      List<Measurement> measurements,
      int lastTime,
      Covariances covariances,
      long seed) {
    List<Window> windows = new ArrayList<>();
    List<double[]> backgrounds = new ArrayList<>();
    Gaussian background = prior;
    for (int start = 0; start == 0 || start + length <= lastTime; start++) {
      int end = Math.min(start + length, lastTime);
      List<Measurement> seen = between(measurements, start, end);
      if (covariances == Covariances.HYBRID) {
        var past = backgrounds.subList(Math.max(0, start - MEMORY * length), start);
        background = Hybrid.background(background, past, RandomStream.of(seed, start));
        seen = rescaled(seen, between(measurements, end - MEMORY * length, end));
      }
      var solution =
          new FourDVar(dynamics, start, background, seen)
              .solve(bounds, stages, joint || start == 0);
      Gaussian state = solution.state().inflated(Math.max(1, solution.misfit()));
      windows.add(new Window(start, end, state, seen));

      double[] next = bounds.clamp(dynamics.step(start, state.mean(), null));
      backgrounds.add(next);
      background = Gaussian.independent(next, backgroundSds);
    }
    return windows;
  }

  private static List<Measurement> between(List<Measurement> all, int after, int upTo) {
    return all.stream().filter(m -> m.time() > after && m.time() <= upTo).toList();
  }

  private static List<Measurement> rescaled(List<Measurement> seen, List<Measurement> recent) {
    Map<Integer, Double> factors = new HashMap<>();
    List<Measurement> rescaled = new ArrayList<>();
    for (Measurement measurement : seen) {
      double factor =
          factors.computeIfAbsent(
              measurement.channel(),
              channel ->
                  Hybrid.errorFactor(recent.stream().filter(m -> m.channel() == channel).toList()));
      rescaled.add(measurement.withSd(factor * measurement.sd()));
    }
    return rescaled;
  }
}
