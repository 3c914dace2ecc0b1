/**
 * Turns the body of a POST into counts, within the memory at hand. Start at {@link
 * org.rtstream.web.upload.Upload}. {@link org.rtstream.web.upload.PushHeaders} is what {@code push}
 * adds to a body.
 */
@NullMarked
package org.rtstream.web.upload;

import org.jspecify.annotations.NullMarked;
