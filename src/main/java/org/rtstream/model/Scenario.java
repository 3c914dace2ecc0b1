package org.rtstream.model;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A what-if for a forecast: changes, in order of date, each of which holds until replaced. */
public record Scenario(String name, List<Change> changes) {
  /** The epidemic goes on as the model expects. */
  public static final Scenario BASELINE = new Scenario("baseline", List.of());

  /**
   * One change.
   *
   * @param from its first day; {@link LocalDate#MIN} for the first day of the forecast
   * @param r the effective R from then on, if it is set
   * @param contacts the contact matrix from then on, if it is set; a row per group being infected
   */
  public record Change(LocalDate from, @Nullable Double r, double @Nullable [][] contacts) {}

  /** The R that is set for a date, or NaN. */
  public double r(LocalDate date) {
    double r = Double.NaN;
    for (Change change : changes) {
      if (change.r() != null && !change.from().isAfter(date)) {
        r = change.r();
      }
    }
    return r;
  }

  /** The contact matrix that is set for a date, if any. */
  public double @Nullable [][] contacts(LocalDate date) {
    double[][] contacts = null;
    for (Change change : changes) {
      if (change.contacts() != null && !change.from().isAfter(date)) {
        contacts = change.contacts();
      }
    }
    return contacts;
  }
}
