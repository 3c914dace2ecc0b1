/**
 * The commands that run the service. {@link org.rtstream.cli.daemon.Instance} wires the daemon to
 * its web server.
 */
@NullMarked
package org.rtstream.cli.daemon;

import org.jspecify.annotations.NullMarked;
