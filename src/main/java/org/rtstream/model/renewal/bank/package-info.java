/**
 * A bank of ensemble filters that compete by their predictive likelihood. Start at {@code
 * FilterBank}; a {@code Hypothesis} is one of its filters, and a {@code ChangePoint} starts a new
 * one when a report surprises.
 */
@NullMarked
package org.rtstream.model.renewal.bank;

import org.jspecify.annotations.NullMarked;
