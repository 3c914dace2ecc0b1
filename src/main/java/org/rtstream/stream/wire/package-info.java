/**
 * The keys and values on the topics. Start at {@link org.rtstream.stream.wire.Topic}; {@code
 * RecordKeys} spells every key, and each other class is one kind of value.
 *
 * <p>These bytes outlive a release. A field may be added, but none renamed or removed.
 */
@NullMarked
package org.rtstream.stream.wire;

import org.jspecify.annotations.NullMarked;
