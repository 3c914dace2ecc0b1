/**
 * All that changes stored counts. Start at {@link org.rtstream.web.write.WriteRoutes}. Every change
 * goes through a {@link org.rtstream.web.write.Write}, which compares it with what is stored and
 * logs it; {@code FormCheck} and {@code WriteWarnings} judge a feed against the stored series.
 */
@NullMarked
package org.rtstream.web.write;

import org.jspecify.annotations.NullMarked;
