/**
 * A materialised view of the topics, on disk, from which the web routes and the smoother read.
 * Start at {@link org.rtstream.stream.view.View}. {@code ViewReader} is the consumer that keeps it
 * up, and {@code StoredSeries} reads one series from the {@code ViewStore}.
 */
@NullMarked
package org.rtstream.stream.view;

import org.jspecify.annotations.NullMarked;
