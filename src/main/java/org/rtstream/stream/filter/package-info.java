/**
 * The Kafka Streams application. Start at {@code FilterTopology}: {@code Intake} checks records and
 * repartitions them by series, and {@code SeriesProcessor} has the {@code HistoryWriter} store
 * them, has the {@code update} package work out what follows, and announces the {@code
 * WaitingAlerts}. {@code FilterService} runs it all.
 */
@NullMarked
package org.rtstream.stream.filter;

import org.jspecify.annotations.NullMarked;
