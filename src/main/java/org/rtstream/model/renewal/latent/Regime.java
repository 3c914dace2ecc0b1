package org.rtstream.model.renewal.latent;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One account of how R and reporting move from day to day. Standard deviations are daily, and of
 * logs. Volatilities are multiples of the setting {@code volatility}.
 *
 * @param prior the regime's share of the days, in the long run
 * @param reversion the fraction of log R that is lost in a day
 * @param spring how much log R bends its own slope back, so that waves turn
 * @param transientSd of the passing factor on all of a signal's reports
 * @param coupling to the parent; null for a region that goes its own way
 */
public record Regime(
    double prior,
    double volatility,
    double slopeVolatility,
    double reversion,
    double spring,
    double reach,
    double abruptness,
    double transientSd,
    @Nullable Coupling coupling) {

  /**
   * How a region follows its parent.
   *
   * @param persistence the fraction of its deviation in log R that is left after a day
   * @param pull the fall in log R for each unit by which its log share of infections exceeds the
   *     usual
   */
  public record Coupling(double persistence, double pull) {}

  public static Regime STEADY = new Regime(0.15, 0.25, 0.015, 0.12, 0, 0.06, 0, 0.01, null);
  public static Regime CALM = new Regime(0.6, 0.9, 0.09, 0.015, 0.004, 0.65, 0, 0.01, null);
  public static Regime ABRUPT = new Regime(0.1, 2.1, 0.35, 0.01, 0.009, 0.65, 0.7, 0.01, null);
  public static Regime ERRATIC = new Regime(0, 0.6, 0.06, 0.01, 0.003, 0.65, 0, 0.12, null);
  public static Regime TIGHT =
      new Regime(1.5, 0.5, 0, 0, 0, 0.65, 0, 0.03, new Coupling(0.7, 0.05));
  public static Regime LOOSE =
      new Regime(0.75, 1.4, 0, 0, 0, 0.65, 0, 0.05, new Coupling(0.88, 0.005));
  public static Regime USUAL = new Regime(1, 1, 0.09, 0.01, 0.003, 9, 0, 0.08, null);

  /** The regimes that compete for a region. */
  public static List<Regime> all(boolean withParent) {
    return (withParent
            ? Stream.of(CALM, STEADY, ABRUPT, ERRATIC, TIGHT, LOOSE)
            : Stream.of(CALM, STEADY, ABRUPT, ERRATIC))
        .filter(r -> r.prior > 0)
        .toList();
  }

  static double ON_DEMAND = 1;

  /** Whether it runs only after a surprise. */
  public boolean onDemand() {
    return abruptness > 0 && ON_DEMAND > 0;
  }

  /** A forecast does not assume that a quiet or a wild spell will last. */
  public Regime inForecasts() {
    return coupling == null ? USUAL : this;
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
        mean.applyAsDouble(Regime::reversion),
        mean.applyAsDouble(Regime::spring),
        mean.applyAsDouble(Regime::reach),
        mean.applyAsDouble(Regime::abruptness),
        Math.sqrt(mean.applyAsDouble(one -> one.transientSd * one.transientSd)),
        follows
            ? new Coupling(
                mean.applyAsDouble(one -> one.coupling == null ? 0 : one.coupling.persistence),
                mean.applyAsDouble(one -> one.coupling == null ? 0 : one.coupling.pull))
            : null);
  }
}
