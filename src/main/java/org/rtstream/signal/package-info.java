/**
 * What can be observed of an epidemic. {@link org.rtstream.signal.Signal} is the one list that the
 * reader, the presets and the models share: to add a signal, start there.
 */
@NullMarked
package org.rtstream.signal;

import org.jspecify.annotations.NullMarked;
