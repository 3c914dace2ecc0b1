/**
 * From a table to observations: which columns hold the dates, the places and the counts. Start at
 * {@link org.rtstream.feed.layout.Reading}.
 */
@NullMarked
package org.rtstream.feed.layout;

import org.jspecify.annotations.NullMarked;
