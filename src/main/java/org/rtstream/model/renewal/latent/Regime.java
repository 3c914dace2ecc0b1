package org.rtstream.model.renewal.latent;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One account of how R and reporting move from day to day. Standard deviations are daily, and of
 * logs. The numbers were chosen on the scoreboards and the hubs.
 *
 * @param prior the regime's weight in the long run
 * @param volatility of log R, as a multiple of the setting {@code volatility}
 * @param slopeVolatility the same of its slope
 * @param abruptness how far both grow for a generation time under five days, as a response to an
 *     epidemic takes days whatever the disease; 0 for a regime that is not abrupt
 * @param transientSd of the passing factor on all of a signal's reports
 * @param coupling to the parent; null for a region that goes its own way
 */
public record Regime(
    double prior,
    double volatility,
    double slopeVolatility,
    double abruptness,
    double transientSd,
    Reversion reversion,
    @Nullable Coupling coupling) {

  /**
   * How log R is drawn to rest.
   *
   * @param rate the fraction of its distance that is lost in a day
   * @param spring how much that distance bends the slope back, so that waves turn
   * @param reach the log R beyond which both fade: an outbreak is not talked down
   */
  public record Reversion(double rest, double rate, double spring, double reach) {}

  /**
   * How a region follows its parent.
   *
   * @param persistence the fraction of its deviation in log R that is left after a day
   * @param pull the fall in log R for each unit by which its log share of infections exceeds the
   *     usual
   */
  public record Coupling(double persistence, double pull) {}

  /** Just under 0, as seeding keeps up what is left. */
  private static final double REST = -0.004;

  private static final Reversion NONE = new Reversion(0, 0, 0, 1);

  /** R moves smoothly, in waves. */
  public static final Regime CALM =
      new Regime(0.6, 0.9, 0.09, 0, 0.02, new Reversion(REST, 0.007, 0.004, 0.65), null);

  /** R hardly moves; near 1, it is held there. */
  private static final Regime STEADY =
      new Regime(0.17, 0.55, 0.015, 0, 0.022, new Reversion(REST, 0.08, 0, 0.06), null);

  /** R swings within weeks. */
  private static final Regime ABRUPT =
      new Regime(0.1, 2.1, 0.35, 0.7, 0.01, new Reversion(REST, 0.01, 0.009, 0.65), null);

  /** R is the parent's, within days. */
  private static final Regime TIGHT =
      new Regime(1.5, 0.5, 0, 0, 0.03, NONE, new Coupling(0.7, 0.05));

  /** R leaves the parent's for a week or two. */
  private static final Regime LOOSE =
      new Regime(2.5, 1.3, 0, 0, 0.04, NONE, new Coupling(0.91, 0.005));

  /** What the weeks ahead are like, taken over all regimes and their change points. */
  private static final Regime AHEAD =
      new Regime(1, 2.1, 0.17, 0, 0.08, new Reversion(0.04, 0.022, 0.003, 9), null);

  /** The regimes that compete for a region. The first always runs. */
  public static List<Regime> all(boolean withParent) {
    return withParent ? List.of(CALM, STEADY, ABRUPT, TIGHT, LOOSE) : List.of(CALM, STEADY, ABRUPT);
  }

  /** An abrupt regime runs only after a surprise. */
  public boolean isAbrupt() {
    return abruptness > 0;
  }

  public boolean isSteady() {
    return equals(STEADY);
  }

  public boolean followsParent() {
    return coupling != null;
  }

  /** A forecast does not assume that a quiet or an abrupt spell will last. */
  public Regime inForecasts() {
    return followsParent() ? this : AHEAD;
  }

  /**
   * One regime for several: their mean, among those that follow the parent if most of the weight
   * does.
   */
  public static Regime blend(List<Regime> regimes, double[] weights) {
    double[] following = weights.clone();
    Arrays.setAll(following, i -> regimes.get(i).coupling == null ? 0 : weights[i]);
    boolean follows = Arrays.stream(following).sum() > 0.5;
    double[] kept = new double[weights.length];
    Arrays.setAll(kept, i -> follows ? following[i] : weights[i] - following[i]);
    ToDoubleFunction<ToDoubleFunction<Regime>> mean =
        value ->
            IntStream.range(0, kept.length)
                    .mapToDouble(i -> kept[i] * value.applyAsDouble(regimes.get(i)))
                    .sum()
                / Arrays.stream(kept).sum();
    return new Regime(
        1,
        Math.sqrt(mean.applyAsDouble(one -> one.volatility * one.volatility)),
        Math.sqrt(mean.applyAsDouble(one -> one.slopeVolatility * one.slopeVolatility)),
        mean.applyAsDouble(Regime::abruptness),
        Math.sqrt(mean.applyAsDouble(one -> one.transientSd * one.transientSd)),
        new Reversion(
            REST,
            mean.applyAsDouble(one -> one.reversion.rate),
            mean.applyAsDouble(one -> one.reversion.spring),
            mean.applyAsDouble(one -> one.reversion.reach)),
        follows
            ? new Coupling(
                mean.applyAsDouble(one -> one.coupling == null ? 0 : one.coupling.persistence),
                mean.applyAsDouble(one -> one.coupling == null ? 0 : one.coupling.pull))
            : null);
  }
}
