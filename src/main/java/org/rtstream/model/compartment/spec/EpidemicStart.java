package org.rtstream.model.compartment.spec;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import org.rtstream.assimilation.Esmda;
import org.rtstream.model.compartment.ode.Flow;

/**
 * The known beginning of an epidemic, and how ESMDA fits all of it from there (Evensen et al.
 * 2021): normal priors in natural units, running totals, and errors that are smooth in time.
 *
 * @param constants the unknowns that hold throughout
 * @param sizes the compartments that are not empty at 00:00 on the first day, with their sizes
 * @param path the unknown that has a value for each day
 * @param pathDays the lag at which the correlation of the path's prior is 1/e
 * @param errorDays the same for the errors of a signal
 * @param persistence whether a forecast keeps the path's last value, or else draws from its prior
 */
public record EpidemicStart(
    LocalDate start,
    List<Unknown> constants,
    List<Flow.Source> sizes,
    Unknown path,
    Function<LocalDate, Prior> prior,
    double pathDays,
    double errorDays,
    Esmda.Inverse inverse,
    double truncation,
    boolean persistence) {
  /** How long before the first report the start may lie. */
  public static final int LONGEST_LEAD_DAYS = 366;

  /** The path's prior on one day. Days of different stretches are independent. */
  public record Prior(double mean, double sd, int stretch) {}
}
