package org.rtstream.assimilation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The ensemble smoother with multiple data assimilation (Emerick and Reynolds 2013). It takes in
 * all observations several times, each time with their error variance inflated, and reruns the
 * model in between. The cost is linear in members. Instances are immutable.
 *
 * <pre>{@code
 * Esmda.geometric(6, 3000).squareRoot().fit(ensemble, forward, observations, seed);
 * }</pre>
 */
public final class Esmda {
  /** The model, from unknowns to what it predicts for the observations. */
  public interface Forward {
    /**
     * Called for several tiles of members at once. A member that fails gets a NaN or an infinity.
     *
     * @param unknowns a copy of one tile, as [unknown][member]
     * @param predicted zeros to be filled in, as [observation][member]
     */
    void predict(double[][] unknowns, double[][] predicted);

    /** Called after each step but the last, for a model that is expanded about the estimate. */
    default void updated(Ensemble unknowns) {}
  }

  /**
   * Observed values, with the standard deviations of their Gaussian errors.
   *
   * @param correlation between the errors, or null if they are independent
   */
  public record Observations(double[] values, double[] sd, double @Nullable [][] correlation) {}

  /** Which combinations of the observations are used, with S the whitened predictions. */
  public enum Inverse {
    /** All. Exact, but it trusts every direction in which smooth errors are nearly zero. */
    FULL,
    /** The leading eigenvectors of S Sᵀ (Evensen 2004). */
    SUBSPACE,
    /** The leading eigenvectors of S Sᵀ plus the errors' correlation. */
    EIGEN
  }

  private record Bounds(double[] lower, double[] upper) {}

  private final double[] inflations;
  private final Inverse inverse;
  private final double truncation;
  private final boolean perturbed;
  private final @Nullable Bounds bounds;

  private Esmda(
      double[] inflations,
      Inverse inverse,
      double truncation,
      boolean perturbed,
      @Nullable Bounds bounds) {
    this.inflations = inflations;
    this.inverse = inverse;
    this.truncation = truncation;
    this.perturbed = perturbed;
    this.bounds = bounds;
  }

  /** Inflations in proportion to the given ones, scaled so that their reciprocals sum to 1. */
  public static Esmda of(double... inflations) {
    if (inflations.length == 0 || !Arrays.stream(inflations).allMatch(alpha -> alpha > 0)) {
      throw new IllegalArgumentException("ESMDA needs at least one step, and inflations above 0");
    }
    double[] scaled = inflations.clone();
    Vectors.scale(scaled, Arrays.stream(inflations).map(alpha -> 1 / alpha).sum());
    return new Esmda(scaled, Inverse.FULL, 1, true, null);
  }

  /** Equal steps, each with inflation {@code steps}. */
  public static Esmda equal(int steps) {
    return geometric(steps, steps);
  }

  /** Inflations that fall by a constant factor from {@code first}, if that exceeds the steps. */
  public static Esmda geometric(int steps, double first) {
    double low = 1;
    double high = Math.max(1, first);
    for (int halving = 0; halving < 100; halving++) {
      double ratio = (low + high) / 2;
      if (IntStream.range(0, steps).mapToDouble(k -> Math.pow(ratio, k)).sum() < first) {
        low = ratio;
      } else {
        high = ratio;
      }
    }
    double ratio = low;
    return of(IntStream.range(0, steps).mapToDouble(k -> Math.pow(ratio, -k)).toArray());
  }

  /** Keeps the fewest leading directions that hold the share {@code truncation} of the variance. */
  public Esmda inverse(Inverse inverse, double truncation) {
    return new Esmda(inflations, inverse, truncation, perturbed, bounds);
  }

  /** Shrinks the anomalies by a square root (Andrews 1968), and draws no observation noise. */
  public Esmda squareRoot() {
    return new Esmda(inflations, inverse, truncation, false, bounds);
  }

  /** Clips each unknown, in the prior and after every step. Infinite bounds are allowed. */
  public Esmda bounds(double[] lower, double[] upper) {
    Bounds copy = new Bounds(lower.clone(), upper.clone());
    return new Esmda(inflations, inverse, truncation, perturbed, copy);
  }

  public double[] inflations() {
    return inflations.clone();
  }

  /**
   * Turns a prior ensemble into the posterior, in place. The model runs once for each step, and not
   * on the result. A member that fails is replaced by a copy of one that did not.
   *
   * @return how many times a member was replaced
   * @throws ArithmeticException if more than half of the members fail at once
   */
  public int fit(Ensemble unknowns, Forward forward, Observations observations, long seed) {
    double[][] x = new double[unknowns.variables()][];
    Arrays.setAll(x, unknowns::row);
    clip(x);
    int count = observations.values().length;
    double[][] y = new double[count][unknowns.members()];
    int replaced = 0;
    for (int step = 0; step < inflations.length && count > 0; step++) {
      Tiles.forEach(
          unknowns.members(),
          Tiles.MEMBERS,
          (from, to) -> {
            double[][] predicted = new double[count][to - from];
            forward.predict(Tiles.cut(x, from, to), predicted);
            Tiles.paste(predicted, y, from);
          });
      replaced += replaceFailures(y, x);
      Misfit misfit = Misfit.whiten(y, observations, inflations[step]);
      if (inverse != Inverse.FULL) {
        misfit = misfit.leading(inverse == Inverse.EIGEN, truncation);
      }
      misfit.update(x, perturbed ? RandomStream.of(seed, step) : null);
      clip(x);
      if (step + 1 < inflations.length) {
        forward.updated(unknowns);
      }
    }
    return replaced;
  }

  /**
   * Overwrites each member that has a value in {@code results} that is not finite with a sound one,
   * there and in {@code unknowns}, and returns how many there were.
   *
   * @throws ArithmeticException if that is more than half of them
   */
  public static int replaceFailures(double[][] results, double[][] unknowns) {
    double[] probe = new double[results[0].length];
    for (double[] row : results) {
      Vectors.addScaled(probe, 0, row); // 0 · x is NaN unless x is finite
    }
    int[] sound = IntStream.range(0, probe.length).filter(j -> probe[j] == 0).toArray();
    if (2 * sound.length < probe.length) {
      throw new ArithmeticException("the model fails for most members of the ensemble");
    }
    int replaced = 0;
    for (int member = 0; member < probe.length; member++) {
      if (probe[member] != 0) {
        int source = sound[replaced++];
        for (double[][] rows : new double[][][] {results, unknowns}) {
          for (double[] row : rows) {
            row[member] = row[source];
          }
        }
      }
    }
    return replaced;
  }

  private void clip(double[][] x) {
    for (int i = 0; bounds != null && i < x.length; i++) {
      double lower = bounds.lower()[i];
      double upper = bounds.upper()[i];
      double[] row = x[i];
      for (int j = 0; j < row.length; j++) {
        row[j] = Math.max(lower, Math.min(upper, row[j]));
      }
    }
  }
}
