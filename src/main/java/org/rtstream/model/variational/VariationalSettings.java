package org.rtstream.model.variational;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.variational.Annealing;
import org.rtstream.assimilation.variational.SlidingWindow.Covariances;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/**
 * The settings of the variational methods.
 *
 * @param dailyError the error of a day's count beyond Poisson noise, as a fraction of it
 * @param outlierSds how many sd off a report may be before its pull stops growing
 * @param sliding null for a model that does not run under 4D-Var
 */
public record VariationalSettings(
    double dailyError,
    double outlierSds,
    @Nullable Sliding sliding,
    Annealing annealing,
    int starts) {
  private static final int LONGEST_WINDOW_DAYS = 56;

  /**
   * The settings of 4D-Var.
   *
   * @param backgroundError the sd of the logarithm of a compartment at the start of a window
   * @param joint whether compartments and rates are fitted together, after each in turn
   */
  record Sliding(int windowDays, Covariances covariances, double backgroundError, boolean joint) {}

  /**
   * Reads the keys that both methods share, and the sections {@code 4dvar}, {@code annealing}.
   *
   * @param generationDays sets the default window: the longer a generation, the more days it takes
   *     for a change in R to show in the counts
   */
  public static VariationalSettings read(Section settings, double generationDays) {
    long days = Math.min(LONGEST_WINDOW_DAYS, Math.max(14, Math.round(2 * generationDays)));
    Section window = settings.section("4dvar");
    return read(
        settings,
        new Sliding(
            window.integer("window-days", (int) days, 3, LONGEST_WINDOW_DAYS),
            window.choice("covariances", Covariances.HYBRID),
            window.number("background-error", 0.5, Range.between(0.001, 10)),
            window.flag("joint", true)));
  }

  /** The same, for a model that does not run under 4D-Var. */
  public static VariationalSettings withoutWindow(Section settings) {
    return read(settings, null);
  }

  private static VariationalSettings read(Section settings, @Nullable Sliding sliding) {
    Section annealing = settings.section("annealing");
    Annealing schedule =
        new Annealing(
            annealing.number("first-weight", 0.01, Range.between(1e-8, 1e8)),
            annealing.number("growth", 2, Range.between(1.1, 100)),
            annealing.integer("steps", 39, 1, 500));
    if (schedule.weight(schedule.steps() - 1) > 1e12) {
      annealing.reject(
          "steps",
          "is "
              + schedule.steps()
              + ", which with this first-weight and growth ends at a weight above 1e12, where"
              + " rounding swamps the fit");
    }
    return new VariationalSettings(
        settings.number("daily-error", 0.2, Range.between(0.001, 2)),
        settings.number("outlier-sds", 2, Range.atLeast(0.5)),
        sliding,
        schedule,
        annealing.integer("starts", 10, 1, 1000));
  }

  String describe() {
    String anneals = "under annealing: " + starts + " starts of " + annealing.steps() + " steps";
    return sliding == null
        ? anneals
        : String.format(
            Locale.ROOT,
            "under 4dvar: windows of %d days, %s covariances; %s",
            sliding.windowDays(),
            sliding.covariances().name().toLowerCase(Locale.ROOT),
            anneals);
  }
}
