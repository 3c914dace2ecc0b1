/**
 * From infections to reports. {@code SignalModel} describes a signal, {@code ObservationOperator}
 * gives a report's expected value, and a {@code Likelihood} the probability of what was reported.
 * {@code SignalFeed} is what the filter has learned of one feed's habits, and {@code SignalState}
 * the signal's part of one ensemble.
 */
@NullMarked
package org.rtstream.model.renewal.observation;

import org.jspecify.annotations.NullMarked;
