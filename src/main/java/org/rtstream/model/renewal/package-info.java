/**
 * The default model: I(t) = R(t) Σ g(s) I(t − s), seen through delayed, noisy reports. Start at
 * {@code RenewalFilter}, which runs a {@code bank} of ensembles of the {@code latent} state against
 * each {@code observation}. {@code EpisodeFit} smooths and {@code Projection} forecasts by the same
 * equations, and {@code ParentRun} is what a region learns from the one that it lies in.
 */
@NullMarked
package org.rtstream.model.renewal;

import org.jspecify.annotations.NullMarked;
