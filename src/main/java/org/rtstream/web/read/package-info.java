/**
 * The tables. Start at {@link org.rtstream.web.read.ReadRoutes}; a {@link
 * org.rtstream.web.read.Query} selects the series that each is made from.
 */
@NullMarked
package org.rtstream.web.read;

import org.jspecify.annotations.NullMarked;
