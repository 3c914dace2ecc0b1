/**
 * The Kafka Streams application. Start at {@code FilterTopology}: {@code Intake} checks records and
 * repartitions them by series, and {@code SeriesProcessor} does the rest. Its {@code HistoryWriter}
 * stores counts, its {@code UpdateScheduler} has workers run an {@code Update} (the only class that
 * calls the models), and its {@code Publisher} sends what changed.
 *
 * <p>A late record rewinds a series in {@code Update}, which hands the stored checkpoint to the
 * tracker.
 */
@NullMarked
package org.rtstream.stream.filter;

import org.jspecify.annotations.NullMarked;
