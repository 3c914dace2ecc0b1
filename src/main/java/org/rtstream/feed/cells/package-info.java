/** What one cell says: a number, a date or a heading. The words are in {@code vocabulary.txt}. */
@NullMarked
package org.rtstream.feed.cells;

import org.jspecify.annotations.NullMarked;
