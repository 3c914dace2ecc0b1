/**
 * What all compartment models share. A model states its flows as a {@link
 * org.rtstream.model.compartment.Diagram}; the equations, their derivatives, conservation and the
 * next-generation R follow from that.
 */
@NullMarked
package org.rtstream.model.compartment;

import org.jspecify.annotations.NullMarked;
