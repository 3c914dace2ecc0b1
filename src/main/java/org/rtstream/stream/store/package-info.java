/**
 * What one task of the filter keeps, each class over a Kafka Streams state store. Start at {@link
 * org.rtstream.stream.store.HistoryStore}, which holds the counts; the others are bookkeeping.
 * {@code ScratchFiles} alone is no state store, but a cache that spares the heap.
 */
@NullMarked
package org.rtstream.stream.store;

import org.jspecify.annotations.NullMarked;
