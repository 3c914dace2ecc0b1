/**
 * Brings the series of one task up to date. Start at {@link
 * org.rtstream.stream.update.UpdateScheduler}, which takes them from the {@code UpdateQueue} and
 * hands each to a worker: as a {@code ShareJob} for its relatives, or as a {@code FitJob}. The
 * {@code Publisher} sends the rows that changed.
 *
 * <p>{@code Update} is the only class that calls the models. A late record rewinds a series there,
 * as the tracker finds that the stored ensemble no longer fits the counts.
 */
@NullMarked
package org.rtstream.stream.update;

import org.jspecify.annotations.NullMarked;
