package org.rtstream.model.renewal.observation;

import org.rtstream.assimilation.RandomStream;
import org.rtstream.signal.Signal;

/** Draws the coming values of a signal that is no count. */
public final class MeasurementForecast {
  private MeasurementForecast() {}

  /**
   * Replaces each η, as [day][sample], by a value. Reports like the last one follow each other:
   * each has one draw of noise, which its days share, and for positives the same number of tests.
   */
  public static double[][] draw(
      SignalFeed feed, Report newest, double[][] etas, RandomStream random) {
    // The newest report's background is that of its own weekday.
    Report last =
        newest.background() == 0
            ? newest
            : new Report(
                newest.value(),
                newest.cover(),
                newest.track(),
                newest.day(),
                Background.of(newest.track(), newest.day()));
    Likelihood likelihood = feed.model().likelihood();
    Overdispersion belief = feed.overdispersion();
    int span = last.cover().length;
    boolean summed = feed.model().signal().kind() == Signal.Kind.POSITIVITY;
    double[] expected = new double[span];
    for (int sample = 0; sample < etas[0].length; sample++) {
      double overdispersion =
          belief.typical() * Math.pow(belief.spread(), random.normal())
              + last.track().shareVariances()[last.day()];
      for (int from = 0; from < etas.length; from += span) {
        int days = Math.min(span, etas.length - from);
        double sum = 0;
        double mean = 0;
        for (int day = 0; day < days; day++) {
          sum += Math.exp(etas[from + day][sample]);
          expected[day] = likelihood.expected(last, etas[from + day][sample] + Math.log(span));
          mean += expected[day] / days;
        }
        double report = likelihood.draw(last, Math.log(sum * span / days), overdispersion, random);
        double highest = likelihood.expected(last, Double.POSITIVE_INFINITY);
        for (int day = 0; day < days; day++) {
          double value = mean > 0 ? Math.min(highest, report * (expected[day] / mean)) : report;
          etas[from + day][sample] = summed ? value / span : value;
        }
      }
    }
    return etas;
  }
}
