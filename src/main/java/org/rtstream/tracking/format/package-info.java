/**
 * How numbers are printed ({@link org.rtstream.tracking.format.Digits}) and settings are hashed,
 * the same on every machine.
 */
@NullMarked
package org.rtstream.tracking.format;

import org.jspecify.annotations.NullMarked;
