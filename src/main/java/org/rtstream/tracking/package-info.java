/**
 * One region: observations in; estimates, forecasts and alerts out. No I/O and no clock, so results
 * are a pure function of settings and history. Start at {@link org.rtstream.tracking.Tracker}.
 */
@NullMarked
package org.rtstream.tracking;

import org.jspecify.annotations.NullMarked;
