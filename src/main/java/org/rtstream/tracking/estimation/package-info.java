/**
 * Runs a model over one series. {@link org.rtstream.tracking.estimation.Tracker} brings a saved
 * filter up to date, for the daemon; {@link org.rtstream.tracking.estimation.StudyRunner} fits a
 * whole series at once, for the commands. Both step a {@link
 * org.rtstream.tracking.estimation.FilterRun}.
 */
@NullMarked
package org.rtstream.tracking.estimation;

import org.jspecify.annotations.NullMarked;
