/**
 * A table's columns under their headers. Start at {@link org.rtstream.feed.layout.columns.Fields};
 * {@link org.rtstream.feed.layout.columns.HeaderMeaning} says which signal a header names.
 */
@NullMarked
package org.rtstream.feed.layout.columns;

import org.jspecify.annotations.NullMarked;
