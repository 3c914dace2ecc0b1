/**
 * The observation, and reading it from files and messages. Start at {@link
 * org.rtstream.feed.Observation}.
 */
@NullMarked
package org.rtstream.feed;

import org.jspecify.annotations.NullMarked;
