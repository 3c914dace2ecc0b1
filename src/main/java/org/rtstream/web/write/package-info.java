/** All that changes stored counts. Start at {@link org.rtstream.web.write.WriteRoutes}. */
@NullMarked
package org.rtstream.web.write;

import org.jspecify.annotations.NullMarked;
