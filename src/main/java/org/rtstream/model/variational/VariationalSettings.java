package org.rtstream.model.variational;

import org.rtstream.assimilation.variational.Annealing;
import org.rtstream.assimilation.variational.SlidingWindow.Covariances;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/**
 * The settings of the variational methods.
 *
 * @param dailyError the error of a day's count beyond Poisson noise, as a share of it
 * @param outlierSds how many sd off a report may be before its pull stops growing
 * @param backgroundError the sd of the logarithm of a compartment at the start of a window
 * @param joint whether 4D-Var fits compartments and rates together, after each in turn
 */
public record VariationalSettings(
    double dailyError,
    double outlierSds,
    int windowDays,
    Covariances covariances,
    double backgroundError,
    boolean joint,
    Annealing annealing,
    int starts) {
  static final int LONGEST_WINDOW_DAYS = 56;

  /** Reads the keys that both methods share, and the sections {@code 4dvar}, {@code annealing}. */
  public static VariationalSettings read(Section settings) {
    Section window = settings.section("4dvar");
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
        window.integer("window-days", 14, 3, LONGEST_WINDOW_DAYS),
        window.choice("covariances", Covariances.HYBRID),
        window.number("background-error", 0.5, Range.between(0.001, 10)),
        window.flag("joint", true),
        schedule,
        annealing.integer("starts", 10, 1, 1000));
  }
}
