/**
 * The SIR and SITR models of Nadler et al. (2020), in which a confirmed case is isolated and
 * infects nobody. Both are in {@link org.rtstream.model.sir.Sir}.
 */
@NullMarked
package org.rtstream.model.sir;

import org.jspecify.annotations.NullMarked;
