/** Dates the rows or the columns. Start at {@link org.rtstream.feed.layout.dates.Timeline}. */
@NullMarked
package org.rtstream.feed.layout.dates;

import org.jspecify.annotations.NullMarked;
