/**
 * The default model: I(t) = R(t) Σ g(s) I(t − s), seen through delayed, noisy reports. Start at
 * {@code RenewalFilter}; {@code Epidemic} is the hidden part, and a {@code Reporter} one signal.
 */
@NullMarked
package org.rtstream.model.renewal;

import org.jspecify.annotations.NullMarked;
