/**
 * The part of the model that nobody sees: R and infections. Start at {@code LatentState}, which
 * holds the renewal equation; a {@code Regime} says how R moves, and {@code Forcing} what acts on a
 * region from outside.
 */
@NullMarked
package org.rtstream.model.renewal.latent;

import org.jspecify.annotations.NullMarked;
