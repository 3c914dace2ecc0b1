/**
 * The commands that talk to a running daemon: {@code push}, {@code undo}, {@code backup} and {@code
 * restore}. They share a {@code DaemonClient}; {@code FeedSender} cuts a feed into parts.
 */
@NullMarked
package org.rtstream.cli.client;

import org.jspecify.annotations.NullMarked;
