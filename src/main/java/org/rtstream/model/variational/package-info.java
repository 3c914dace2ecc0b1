/**
 * 4D-Var and variational annealing for any compartment model of one population. Start at {@link
 * org.rtstream.model.variational.VariationalModel}.
 *
 * <p>Time t is the start of day t. So a day's parameters are those of time t, and its reports are
 * compared with the state at time t + 1.
 */
@NullMarked
package org.rtstream.model.variational;

import org.jspecify.annotations.NullMarked;
