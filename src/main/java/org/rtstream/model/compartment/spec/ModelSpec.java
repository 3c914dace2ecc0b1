package org.rtstream.model.compartment.spec;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.Parameter;
import org.rtstream.model.compartment.ode.Rate;
import org.rtstream.settings.InputException;

/**
 * All that a compartment model must say for {@code CompartmentModel} to fit, forecast and simulate
 * it. Implementations are immutable. An array of {@code values} has one for each parameter of the
 * diagram, and keeps them from day to day.
 */
public interface ModelSpec {
  Diagram diagram();

  /** The parameters that are estimated. */
  List<Unknown> unknowns();

  /** What is reported. The first for all ages that has data gives the epidemic's size at first. */
  List<Gauge> gauges();

  Tuning tuning();

  /** The values in use, a line each. */
  List<String> describe();

  /** Sets the parameters that the settings give by date. */
  default void dated(LocalDate date, double[] values) {}

  /** Then sets those that are read off the counts up to a day. Forecasts do not call it. */
  default void measured(Counts counts, int day, double[] values) {}

  /** Sets a scenario's contact matrix. */
  default void setContacts(double[][] contacts, double[] values) {
    throw new InputException(
        "this model has no age groups, so a scenario cannot set its contacts; set r instead");
  }

  /** How a filter shakes known parameters, anew for each member and day. */
  default Jitter jitter() {
    return new Jitter(List.of(), 0);
  }

  /** The counts with tracks for the gauges' age groups. No day may depend on a later one. */
  default Counts regroup(Counts counts) {
    return counts;
  }

  /** Whether a signal of the feed bears on the fit. */
  default boolean reads(String signal) {
    return gauges().stream().anyMatch(g -> g.errors() != null && g.signal().equals(signal));
  }

  /** Says what the feed lacks beyond a signal that some gauge reads, or returns null. */
  default @Nullable String objection(Counts counts) {
    return null;
  }

  /** Further daily results by name, in the order of the map. */
  default Map<String, Rate> outputs() {
    return Map.of();
  }

  /** Sums of compartments to report by name, in the order of the map. */
  default Map<String, List<Compartment>> sums() {
    return Map.of();
  }

  /** Adds results that come from the counts alone. */
  default void annotate(Counts counts, int day, Details details) {}

  /** A known beginning, from which ESMDA fits the whole history; without one it fits windows. */
  default @Nullable EpidemicStart origin() {
    return null;
  }

  /** The epidemic to simulate; without one, R follows random waves. */
  default @Nullable Twin twin() {
    return null;
  }

  /** Parameters, and their noise as a fraction of their values. */
  record Jitter(List<Parameter> parameters, double sd) {}

  /** A first state, and what sets the values on each day. Counts get Poisson noise. */
  record Twin(double[] state, ObjIntConsumer<double[]> script) {}
}
