package org.rtstream.tracking;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Reproduction;
import org.rtstream.tracking.format.Digits;

/**
 * R on one day of infection. The numbers are NaN where four weeks hold no count.
 *
 * @param asOf the last date that influenced this row
 * @param probabilityAboveOne rounded as printed, so that the trend and the alerts agree with it
 */
public record Estimate(
    SeriesKey series,
    LocalDate date,
    LocalDate asOf,
    Origin origin,
    double mean,
    double q025,
    double q05,
    double q25,
    double q50,
    double q75,
    double q95,
    double q975,
    double probabilityAboveOne,
    Trend trend,
    double growthRate)
    implements Row {
  public static final List<String> COLUMNS =
      List.of(
          "region",
          "disease",
          "date",
          "as_of",
          "model",
          "method",
          "settings_id",
          "mean",
          "q025",
          "q05",
          "q25",
          "q50",
          "q75",
          "q95",
          "q975",
          "p_above_1",
          "trend",
          "growth_rate");

  static final int DECIMALS = 4;

  /** Whether a column holds a number rather than text. */
  public static boolean numeric(String column) {
    return COLUMNS.indexOf(column) >= COLUMNS.indexOf("mean") && !column.equals("trend");
  }

  public static Estimate of(
      SeriesKey series,
      LocalDate date,
      LocalDate asOf,
      Origin origin,
      @Nullable Reproduction known,
      boolean enoughCounts) {
    if (known == null) {
      double none = Double.NaN;
      return new Estimate(
          series,
          date,
          asOf,
          origin,
          none,
          none,
          none,
          none,
          none,
          none,
          none,
          none,
          none,
          Trend.NOT_ESTIMATED,
          none);
    }
    var r = known.r();
    if (!Double.isFinite(r.mean() + r.q025() + r.q975() + known.probabilityAboveOne())) {
      throw new ArithmeticException("R is not finite for " + series + " on " + date);
    }
    double probability = Digits.rounded(known.probabilityAboveOne(), DECIMALS);
    return new Estimate(
        series,
        date,
        asOf,
        origin,
        r.mean(),
        r.q025(),
        r.q05(),
        r.q25(),
        r.q50(),
        r.q75(),
        r.q95(),
        r.q975(),
        probability,
        enoughCounts ? Trend.of(probability) : Trend.NOT_ESTIMATED,
        known.growthRate());
  }

  @Override
  public List<String> cells() {
    return List.of(
        series.region(),
        series.disease(),
        date.toString(),
        asOf.toString(),
        origin.model(),
        origin.method(),
        origin.settingsId(),
        cell(mean),
        cell(q025),
        cell(q05),
        cell(q25),
        cell(q50),
        cell(q75),
        cell(q95),
        cell(q975),
        cell(probabilityAboveOne),
        trend.label(),
        cell(growthRate));
  }

  static String cell(double value) {
    return Digits.fixed(value, DECIMALS);
  }
}
