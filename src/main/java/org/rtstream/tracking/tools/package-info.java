/**
 * What commands and routes make of the engine's results: CSV, warnings about a feed, and simulated
 * feeds. Each class stands alone.
 */
@NullMarked
package org.rtstream.tracking.tools;

import org.jspecify.annotations.NullMarked;
