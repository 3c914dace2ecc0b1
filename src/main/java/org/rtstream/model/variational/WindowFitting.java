package org.rtstream.model.variational;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.variational.Bounds;
import org.rtstream.assimilation.variational.Gaussian;
import org.rtstream.assimilation.variational.SlidingWindow;
import org.rtstream.assimilation.variational.SlidingWindow.Covariances;
import org.rtstream.assimilation.variational.SlidingWindow.Window;
import org.rtstream.model.Details;
import org.rtstream.model.Fit;
import org.rtstream.model.Run;
import org.rtstream.model.variational.MeasurementBuilder.Report;

/** Fits a model by 4D-Var on a sliding window, in which the unknowns are constant. */
final class WindowFitting {
  /** A window is lengthened to hold so many reports, where they come weekly or less often. */
  private static final int FEWEST_REPORTS = 4;

  /** Below a tenth of a person no count has a gradient, and a new outbreak would go unseen. */
  private static final double FEWEST_PEOPLE = 0.1;

  /** Those who are out of the epidemic are a sum over the past, which one window cannot revise. */
  private static final double SINK_LOG_SD = 0.01;

  /** The background of a drifting unknown allows for this many times its drift over a window. */
  private static final double DRIFT_ALLOWANCE = 2;

  private final WindowSetup setup;
  private final VariationalSettings.Sliding settings;
  private final Run run;
  private final int length;

  WindowFitting(WindowSetup setup, VariationalSettings.Sliding settings, Run run) {
    this.setup = setup;
    this.settings = settings;
    this.run = run;
    int[] days = setup.reports().stream().mapToInt(Report::day).distinct().toArray();
    int[] gaps = IntStream.range(1, days.length).map(i -> days[i] - days[i - 1]).sorted().toArray();
    int spacing =
        gaps.length == 0 ? 1 : Math.min(MeasurementBuilder.LONGEST_DAYS, gaps[gaps.length / 2]);
    length = Math.max(settings.windowDays(), spacing > 1 ? FEWEST_REPORTS * spacing : 0);
  }

  Fit fit(@Nullable Details details) {
    List<Window> windows = slide(settings.covariances());
    int days = setup.counts().days();
    List<Gaussian> states = new ArrayList<>();
    boolean[] informed = new boolean[days + 1];
    for (int time = 0; time <= days; time++) {
      // A window's constant rate is that of its middle; the further from it, the less is known.
      Window window = windows.get(Math.max(0, Math.min(windows.size() - 1, time - length / 2)));
      double away = Math.abs(time - (window.start() + window.end()) / 2.0) + length / 12.0;
      states.add(window.at(setup.step(), time).widened(setup.coordinates().drifts(), away));
      informed[time] = !window.measurements().isEmpty();
    }
    if (details != null) {
      new PathDiagnosticsWriter(setup, states, 1, details).write();
      boolean fixed = settings.covariances() == Covariances.FIXED;
      List<Window> other = slide(fixed ? Covariances.HYBRID : Covariances.FIXED);
      new ForecastErrors(setup).write(fixed ? windows : other, fixed ? other : windows, details);
    }
    return new PathFit(setup, states, informed, run, List.of());
  }

  private List<Window> slide(Covariances covariances) {
    StateCoordinates coordinates = setup.coordinates();
    int firstUnknown = coordinates.firstUnknown();
    Bounds bounds = coordinates.bounds();
    Arrays.fill(bounds.lower(), 0, coordinates.boxes().size(), Math.log(FEWEST_PEOPLE));
    FirstGuess guess = FirstGuess.of(setup);
    double[] sds = guess.sds().clone();
    Arrays.fill(sds, 0, firstUnknown, settings.backgroundError());
    for (int sink : coordinates.sinks()) {
      sds[sink] = SINK_LOG_SD;
    }
    for (int i = firstUnknown; i < coordinates.changing(); i++) {
      sds[i] = DRIFT_ALLOWANCE * coordinates.drifts()[i] * Math.sqrt(length);
    }
    List<int[]> stages =
        List.of(
            IntStream.range(0, firstUnknown).toArray(),
            IntStream.range(firstUnknown, sds.length).toArray());
    return new SlidingWindow(setup.step(), bounds, length, sds, stages, settings.joint())
        .run(
            Gaussian.independent(guess.mean(), guess.sds()),
            setup.measurements(),
            setup.counts().days(),
            covariances,
            run.seed());
  }
}
