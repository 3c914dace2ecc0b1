/** The list of models. */
@NullMarked
package org.rtstream.model.catalog;

import org.jspecify.annotations.NullMarked;
