/**
 * The ensemble arithmetic of the renewal model. Start at {@code Variable}, one row of an ensemble;
 * {@code ProcessNoise} perturbs it, and {@code PseudoObservation} updates it.
 */
@NullMarked
package org.rtstream.model.renewal.ensemble;

import org.jspecify.annotations.NullMarked;
