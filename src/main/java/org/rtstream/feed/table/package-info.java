/**
 * From bytes to tables of text, whatever the form of the file. Start at {@link
 * org.rtstream.feed.table.Tables}.
 */
@NullMarked
package org.rtstream.feed.table;

import org.jspecify.annotations.NullMarked;
