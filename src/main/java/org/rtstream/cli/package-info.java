/** Commands and wiring. Start at {@link org.rtstream.cli.Main}. */
@NullMarked
package org.rtstream.cli;

import org.jspecify.annotations.NullMarked;
