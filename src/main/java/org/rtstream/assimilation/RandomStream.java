package org.rtstream.assimilation;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Random numbers that depend on a seed and a position (a day, a step, a member) and on nothing
 * else. Opening one is cheap, so no generator is ever shared or stored.
 */
public final class RandomStream {
  private static final double LARGEST_EXACT_POISSON_MEAN = 40;

  private final UniformRandomProvider source;
  private final ZigguratSampler.NormalizedGaussian gaussian;

  private RandomStream(long key) {
    source = new XoShiRo256PlusPlus(mix(key, 1), mix(key, 2), mix(key, 3), mix(key, 4));
    gaussian = ZigguratSampler.NormalizedGaussian.of(source);
  }

  public static RandomStream of(long seed, long... position) {
    long key = seed;
    for (long coordinate : position) {
      key = mix(key, coordinate);
    }
    return new RandomStream(key);
  }

  /** Hashes two numbers into one, with the SplitMix64 finaliser. */
  public static long mix(long key, long value) {
    long z = (key ^ Long.rotateLeft(key, 29)) * 0xd1342543de82ef95L + value + 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** Uniform on [0, 1). */
  public double uniform() {
    return source.nextDouble();
  }

  public double normal() {
    return gaussian.sample();
  }

  public double[] normals(int count) {
    double[] draws = new double[count];
    for (int i = 0; i < count; i++) {
      draws[i] = gaussian.sample();
    }
    return draws;
  }

  public double gamma(double shape, double scale) {
    return AhrensDieterMarsagliaTsangGammaSampler.of(source, shape, scale).sample();
  }

  /** Exact for small means; otherwise a normal draw, corrected for skew, which needs no set-up. */
  public double poisson(double mean) {
    if (!(mean > 0)) {
      return 0;
    }
    if (mean < LARGEST_EXACT_POISSON_MEAN) {
      return PoissonSampler.of(source, mean).sample();
    }
    double z = normal();
    return Math.max(0, Math.rint(mean + Math.sqrt(mean) * z + (z * z - 1) / 6));
  }

  /** A count whose variance is mean + mean² / size. */
  public double negativeBinomial(double mean, double size) {
    return mean > 0 ? poisson(mean * gamma(size, 1 / size)) : 0;
  }
}
