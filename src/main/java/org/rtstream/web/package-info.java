/**
 * The HTTP side of an instance. Start at {@link org.rtstream.web.WebServer}, which lists the
 * routes. {@code http} has what they all share, {@code read} the tables, {@code write} all that
 * changes stored counts, and {@code page} the page.
 */
@NullMarked
package org.rtstream.web;

import org.jspecify.annotations.NullMarked;
