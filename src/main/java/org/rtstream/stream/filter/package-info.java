/**
 * The Kafka Streams application. Start at {@code FilterTopology}: {@code Intake} checks records and
 * repartitions them by series, and {@code SeriesProcessor} stores them and publishes what follows.
 * {@code Update} is the only class that calls the models.
 */
@NullMarked
package org.rtstream.stream.filter;

import org.jspecify.annotations.NullMarked;
