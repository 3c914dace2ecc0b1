/**
 * From rows to series. {@link org.rtstream.feed.layout.series.RowGroups} checks and groups the
 * rows, {@link org.rtstream.feed.layout.series.CurveBuilder} sums them, and the other classes hold
 * the sums against what the headers claim.
 */
@NullMarked
package org.rtstream.feed.layout.series;

import org.jspecify.annotations.NullMarked;
