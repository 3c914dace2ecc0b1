/**
 * Where regions lie, how many people they have, and when those are on holiday. {@link
 * org.rtstream.tracking.geography.GeographyReader} makes a {@link
 * org.rtstream.tracking.geography.Geography} from a file's bytes.
 */
@NullMarked
package org.rtstream.tracking.geography;

import org.jspecify.annotations.NullMarked;
