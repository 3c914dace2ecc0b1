package org.rtstream.model;

/**
 * How one series is to be fitted.
 *
 * @param seed already particular to the series; open a stream per day or step from it
 * @param inflation the factor on the anomalies after each day's analysis
 */
public record Run(Method method, int members, long seed, double inflation) {}
