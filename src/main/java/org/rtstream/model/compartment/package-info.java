/**
 * What all compartment models share. A model states its flows as a {@link
 * org.rtstream.model.compartment.Diagram}; the equations, conservation and the next-generation R
 * follow from that. With its unknowns and gauges it is a {@link
 * org.rtstream.model.compartment.Mechanism}, which {@link
 * org.rtstream.model.compartment.CompartmentModel} fits, forecasts and simulates.
 */
@NullMarked
package org.rtstream.model.compartment;

import org.jspecify.annotations.NullMarked;
