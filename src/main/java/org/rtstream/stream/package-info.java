/**
 * Everything that touches Kafka. Start at {@link org.rtstream.stream.Daemon}, which wires the
 * roles.
 *
 * <p>The filter is one Streams topology ({@code FilterTopology}): {@code Intake} checks records and
 * keys them by series, and {@code SeriesProcessor} stores them and publishes what follows. All else
 * reads the topics through a {@link org.rtstream.stream.View}: the web routes, and the {@code
 * SmootherService}. So any instance can answer for any region, and roles can run apart.
 */
@NullMarked
package org.rtstream.stream;

import org.jspecify.annotations.NullMarked;
