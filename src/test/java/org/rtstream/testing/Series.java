package org.rtstream.testing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rtstream.assimilation.RandomStream;

/** Made-up counts, a value a day. */
public final class Series {
  private Series() {}

  /** From pairs of a value and the number of days for which it holds. */
  public static double[] runs(double... pairs) {
    return IntStream.range(0, pairs.length / 2)
        .boxed()
        .flatMapToDouble(
            run -> IntStream.range(0, (int) pairs[2 * run + 1]).mapToDouble(day -> pairs[2 * run]))
        .toArray();
  }

  public static double[] growing(double first, double ratePerDay, int days) {
    return IntStream.range(0, days)
        .mapToDouble(day -> Math.rint(first * Math.exp(ratePerDay * day)))
        .toArray();
  }

  /** Noisy waves of 90 days around a level. */
  public static double[] waves(double level, int days, long seed) {
    return noisy(
        IntStream.range(0, days)
            .mapToDouble(day -> level * Math.exp(Math.sin(2 * Math.PI * day / 90)))
            .toArray(),
        seed);
  }

  /** Negative binomial counts with these means, and a tenth of noise beyond Poisson's. */
  public static double[] noisy(double[] means, long seed) {
    RandomStream random = RandomStream.of(seed);
    return Arrays.stream(means).map(mean -> random.negativeBinomial(mean, 100)).toArray();
  }
}
