/**
 * Variational assimilation: the state that minimises a sum of squared misfits. A problem is {@link
 * org.rtstream.assimilation.variational.Dynamics} and a list of measurements. Start at {@link
 * org.rtstream.assimilation.variational.FourDVar}, which takes the dynamics as exact, or at {@link
 * org.rtstream.assimilation.variational.Annealing}, which tightens them step by step.
 */
@NullMarked
package org.rtstream.assimilation.variational;

import org.jspecify.annotations.NullMarked;
