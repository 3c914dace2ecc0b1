/**
 * The cluster. Start at {@link org.rtstream.stream.kafka.Cluster}, which makes every client. {@code
 * Topics} creates and checks the topics, {@code Inbox} sends observations, and {@code
 * EmbeddedBroker} stands in when no cluster is given.
 */
@NullMarked
package org.rtstream.stream.kafka;

import org.jspecify.annotations.NullMarked;
