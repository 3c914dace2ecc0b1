/**
 * Data assimilation for any system; it knows nothing of epidemics. Start at {@link
 * org.rtstream.assimilation.Ensemble}, whose rows are variables and whose columns are members.
 */
@NullMarked
package org.rtstream.assimilation;

import org.jspecify.annotations.NullMarked;
