/**
 * The HTTP side of an instance. {@link org.rtstream.web.WebServer} lists the routes; {@code Guard}
 * checks every request before any of them. Reads are answered from the daemon's view of the topics.
 */
@NullMarked
package org.rtstream.web;

import org.jspecify.annotations.NullMarked;
