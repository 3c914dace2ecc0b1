/**
 * Scheduled refits of past windows. Start at {@code SmootherService}, which takes the series of its
 * {@code SmootherAssignment} in turn; {@code SmoothedRowsWriter} publishes for one of them.
 */
@NullMarked
package org.rtstream.stream.smoother;

import org.jspecify.annotations.NullMarked;
