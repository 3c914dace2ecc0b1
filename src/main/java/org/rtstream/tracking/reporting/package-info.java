/**
 * What a feed's reports mean: their vintages, the days that each covers, and right truncation.
 * Start at {@link org.rtstream.tracking.reporting.Vintages}.
 */
@NullMarked
package org.rtstream.tracking.reporting;

import org.jspecify.annotations.NullMarked;
