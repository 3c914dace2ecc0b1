package org.rtstream.model.renewal.latent;

import java.util.Map;

/**
 * A parent region as its filter saw it at the end of a day. Arrays are by age in days.
 *
 * @param logRRevision how the day's reports moved the estimates of earlier days
 * @param dayEffects by signal, the part of the day's log report that infections do not explain and
 *     that its children share, such as that of a holiday
 */
public record ParentDay(
    double[] logR,
    double[] logRVariance,
    double[] logRRevision,
    double[] logInfections,
    double[] logInfectionsRevision,
    Map<String, Double> dayEffects) {
  /** A day of a path that is settled or forecast, and so revises nothing. */
  public static ParentDay unrevised(double[] logR, double[] logInfections) {
    return new ParentDay(
        logR, new double[0], new double[0], logInfections, new double[0], Map.of());
  }
}
