package org.rtstream.model.renewal.latent;

/**
 * The settings that shape R and infections.
 *
 * @param volatility the daily standard deviation of log R in the calm regime
 * @param additiveInflation a daily standard deviation of log infections, for what the renewal
 *     equation leaves out
 * @param lagDays how far back an update revises R
 * @param reachDays how far back any report can depend on infections
 */
public record LatentSettings(
    GenerationTime generation,
    double volatility,
    double additiveInflation,
    int lagDays,
    int reachDays) {}
