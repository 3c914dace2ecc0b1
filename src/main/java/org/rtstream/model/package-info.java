/**
 * What every epidemic model offers, and what it is given. Start at {@link
 * org.rtstream.model.Model}; each model has a sub-package, and one line in {@code catalog.Models}.
 */
@NullMarked
package org.rtstream.model;

import org.jspecify.annotations.NullMarked;
