/**
 * The commands that talk to a running daemon. Start at {@link org.rtstream.cli.client.PushCommand}.
 */
@NullMarked
package org.rtstream.cli.client;

import org.jspecify.annotations.NullMarked;
