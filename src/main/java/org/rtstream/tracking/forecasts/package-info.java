/**
 * Forecasts by the week. {@link org.rtstream.tracking.forecasts.Weeks} turns days into weeks,
 * {@link org.rtstream.tracking.forecasts.Hubverse} lays them out for a hub, and {@link
 * org.rtstream.tracking.forecasts.ForecastReplay} scores those of the past.
 */
@NullMarked
package org.rtstream.tracking.forecasts;

import org.jspecify.annotations.NullMarked;
