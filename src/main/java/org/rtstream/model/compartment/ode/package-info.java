/**
 * The equations. A {@link org.rtstream.model.compartment.ode.Diagram} states compartments and
 * flows; conservation, the next-generation R and the Runge-Kutta steps of an {@link
 * org.rtstream.model.compartment.ode.OdeEnsemble} follow from it.
 */
@NullMarked
package org.rtstream.model.compartment.ode;

import org.jspecify.annotations.NullMarked;
