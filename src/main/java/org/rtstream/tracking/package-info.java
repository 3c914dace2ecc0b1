/**
 * What goes into the engine and what comes out, for one series. No I/O and no clock, so results are
 * a pure function of settings and history.
 *
 * <p>In: a {@link org.rtstream.tracking.History} of observations, and {@link
 * org.rtstream.tracking.Settings} from a {@link org.rtstream.tracking.Configuration}. {@link
 * org.rtstream.tracking.Preparation} turns both into a model's counts. Out: estimates, alerts and
 * forecasts, each a {@link org.rtstream.tracking.Row}. The package {@code estimation} does the
 * work.
 */
@NullMarked
package org.rtstream.tracking;

import org.jspecify.annotations.NullMarked;
