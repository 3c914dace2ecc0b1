/** Scores estimates against a known truth, and forecasts against what was later reported. */
package org.rtstream.accuracy;
