package org.rtstream.model.renewal.latent;

import org.jspecify.annotations.Nullable;

/**
 * What acts on a region's epidemic from outside, on one day.
 *
 * @param imported the force of infection of imported cases: Σ g(s) × those infected s days ago
 * @param population in the model's units of infections; NaN if unknown
 * @param parent the parent region today, if there is one with an epidemic
 * @param season what earlier years lead one to expect
 * @param scenarioR the R that a scenario sets; otherwise NaN
 */
public record Forcing(
    double imported,
    double population,
    @Nullable ParentDay parent,
    Season season,
    double scenarioR) {
  /**
   * The season's pull on log R.
   *
   * @param pull the fraction of the gap to {@code logR} that is closed in a day
   * @param change a further step
   */
  public record Season(double logR, double pull, double change) {
    public static final Season NONE = new Season(0, 0, 0);
  }
}
