/**
 * Fits, forecasts and simulates any compartment model. A model states its flows in {@code ode} and
 * the rest in {@code spec}.
 *
 * <p>{@link org.rtstream.model.compartment.CompartmentModel} is the door. It runs an {@link
 * org.rtstream.model.compartment.AugmentedEnsemble} through a {@link
 * org.rtstream.model.compartment.CompartmentFilter} day by day, or through an {@link
 * org.rtstream.model.compartment.EsmdaFit} a window at a time. {@link
 * org.rtstream.model.compartment.GaugeReport} has the likelihood.
 */
@NullMarked
package org.rtstream.model.compartment;

import org.jspecify.annotations.NullMarked;
