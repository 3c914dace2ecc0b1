package org.rtstream.model.renewal.latent;

import org.jspecify.annotations.Nullable;

/**
 * What acts on a region's epidemic from outside, on one day.
 *
 * @param imported the force of infection of imported cases: Σ g(s) × those infected s days ago
 * @param population in the model's units of infections; NaN if unknown
 * @param parent the parent region today, if there is one with an epidemic
 * @param seasonalLogR what earlier years add to log R; 0 outside forecasts
 * @param scenarioR the R that a scenario sets; otherwise NaN
 */
public record Forcing(
    double imported,
    double population,
    @Nullable ParentDay parent,
    double seasonalLogR,
    double scenarioR) {}
