package org.rtstream.model.compartment;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.ReportFlag;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.Tuning;

/** What a forecast needs of the last weeks: how reports scatter, and where unknowns were going. */
final class ForecastMemory {
  private static final int TREND_DAYS = 15;
  private static final double KEPT_PER_DAY = 0.95;
  private static final double USUAL_SCATTER = 0.2;

  private final List<Gauge> gauges;

  /** By gauge: the sum of squared relative errors beyond Poisson noise, and of their weights. */
  private final double[][] scatter;

  /** By unknown: its mean on each of the last days, the newest last; 0 before the first. */
  private final double[][] means;

  ForecastMemory(List<Gauge> gauges, int unknowns) {
    this.gauges = gauges;
    scatter = new double[gauges.size()][2];
    means = new double[unknowns][TREND_DAYS];
  }

  void noteReports(AugmentedEnsemble ensemble, Counts counts, int day) {
    for (int g = 0; g < gauges.size(); g++) {
      Track track = counts.track(gauges.get(g).signal(), gauges.get(g).age());
      GaugeReport report = track == null ? null : GaugeReport.report(track, g, day);
      Vectors.scale(scatter[g], KEPT_PER_DAY);
      if (track != null && report != null && GaugeReport.flag(track, day) == ReportFlag.NONE) {
        double expected = Vectors.mean(ensemble.expect(report)) * track.shares()[day];
        double excess = Math.pow(report.value() - expected, 2) - expected;
        scatter[g][0] += Integer.bitCount(report.lags()) * excess;
        scatter[g][1] += expected * expected;
      }
    }
  }

  /** Judges the scatter with no fit at hand: by each report against the two beside it. */
  void noteRoughness(Counts counts) {
    for (int g = 0; g < gauges.size(); g++) {
      Track track = counts.track(gauges.get(g).signal(), gauges.get(g).age());
      for (int day = 1; track != null && day + 1 < counts.days(); day++) {
        double[] values = track.values();
        double expected = (values[day - 1] + values[day] + values[day + 1]) / 3;
        Vectors.scale(scatter[g], KEPT_PER_DAY);
        if (expected > 0) {
          scatter[g][0] += 1.5 * Math.pow(values[day] - expected, 2) - expected;
          scatter[g][1] += expected * expected;
        }
      }
    }
  }

  void noteUnknowns(AugmentedEnsemble ensemble) {
    for (int k = 0; k < means.length; k++) {
      System.arraycopy(means[k], 1, means[k], 0, TREND_DAYS - 1);
      means[k][TREND_DAYS - 1] = Vectors.mean(ensemble.unknown(k));
    }
  }

  /**
   * The size k of the negative binomial likelihood of a day's report; 1/k is its overdispersion.
   */
  double dispersion(int gauge) {
    double variance =
        scatter[gauge][1] > 0 ? scatter[gauge][0] / scatter[gauge][1] : Math.pow(USUAL_SCATTER, 2);
    return 1 / Math.max(1e-4, Math.min(2, variance));
  }

  /** The factor by which an unknown will have changed, going by a least-squares polynomial. */
  double change(int k, Tuning.Trend trend, int daysAhead) {
    if (trend == Tuning.Trend.CONSTANT || means[k][0] == 0) {
      return 1;
    }

    // Around the middle day, t and t² − mean(t²) are orthogonal to each other and to a constant.
    double now = (TREND_DAYS - 1) / 2.0;
    double then = now + daysAhead;
    double[] t = new double[TREND_DAYS];
    Arrays.setAll(t, day -> day - now);
    double[] bend = Vectors.anomalies(Arrays.stream(t).map(x -> x * x).toArray());
    double rise = Vectors.dot(t, means[k]) / Vectors.dot(t, t) * daysAhead;
    if (trend == Tuning.Trend.QUADRATIC) {
      rise += Vectors.dot(bend, means[k]) / Vectors.dot(bend, bend) * (then * then - now * now);
    }
    return Math.max(0.01, 1 + rise / means[k][TREND_DAYS - 1]);
  }

  int bytes() {
    return Double.BYTES * (2 * scatter.length + TREND_DAYS * means.length);
  }

  void write(ByteBuffer out) {
    for (double[][] rows : List.of(scatter, means)) {
      Arrays.stream(rows).flatMapToDouble(Arrays::stream).forEachOrdered(out::putDouble);
    }
  }

  void read(ByteBuffer in) {
    for (double[][] rows : List.of(scatter, means)) {
      Arrays.stream(rows).forEachOrdered(row -> Arrays.setAll(row, i -> in.getDouble()));
    }
  }
}
