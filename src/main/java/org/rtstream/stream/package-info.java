/**
 * Everything that touches Kafka. Start at {@link org.rtstream.stream.Daemon}, which wires the
 * roles.
 *
 * <p>Each package uses only those before it: {@code runtime} (the process), {@code wire} (record
 * formats), {@code kafka} (the cluster), {@code view} (the topics, materialised), {@code store}
 * (the filter's state), {@code update} (its work on a series), and then {@code filter}, {@code
 * smoother} and {@code webhook}. The filter is one Streams topology. All else reads the topics, so
 * any instance can answer for any region, and roles can run apart.
 */
@NullMarked
package org.rtstream.stream;

import org.jspecify.annotations.NullMarked;
