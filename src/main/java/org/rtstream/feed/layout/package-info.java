/**
 * From a table to observations. {@link org.rtstream.feed.layout.TableInterpreter} runs the steps,
 * whose packages each use only those before: {@code columns}, {@code dates}, {@code roles}, {@code
 * series}.
 */
@NullMarked
package org.rtstream.feed.layout;

import org.jspecify.annotations.NullMarked;
