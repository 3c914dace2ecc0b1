/**
 * What a compartment model states: a {@link org.rtstream.model.compartment.spec.ModelSpec} joins a
 * diagram to its unknowns and to its gauges, which are its observation operators.
 */
@NullMarked
package org.rtstream.model.compartment.spec;

import org.jspecify.annotations.NullMarked;
