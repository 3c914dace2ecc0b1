package org.rtstream.feed.layout.series;

import java.util.List;
import org.rtstream.feed.layout.dates.DateParser;

/** Turns what was added on each day of publication into what was known by it. */
final class ReportingTriangles {
  private ReportingTriangles() {}

  /** Whether later reports of a day are often far below earlier ones, as only additions are. */
  static boolean areIncrements(List<Curve> curves) {
    long steps = 0;
    long drops = 0;
    for (Curve curve : curves) {
      for (int i = 0; i + 1 < curve.size(); i++) {
        if (!curve.isLatest(i) && curve.values()[i] > 0) {
          steps++;
          drops += curve.values()[i + 1] < 0.8 * curve.values()[i] ? 1 : 0;
        }
      }
    }
    return drops > 0.15 * steps;
  }

  /** Sums each day's additions. One made before the day was over counts from the next report on. */
  static Curve cumulate(Curve curve) {
    Curve.Points points = new Curve.Points();
    double sum = 0;
    for (int i = 0; i < curve.size(); i++) {
      sum += Double.isNaN(curve.values()[i]) ? 0 : curve.values()[i];
      if (curve.reportedOn(i) >= curve.days()[i] && !Double.isNaN(curve.values()[i])) {
        points.add(
            curve.days()[i],
            sum,
            curve.reportedOn(i),
            curve.spans().length > 0 ? curve.spans()[i] : 0);
      }
      sum = curve.isLatest(i) ? 0 : sum;
    }
    return points.take(curve.region(), curve.disease(), curve.age());
  }

  /** In a line list, a day without a row had no case, and a day had none until its first report. */
  static Curve withZeros(Curve curve, int firstDay, int lastDay, int step) {
    Curve.Points points = new Curve.Points();
    boolean stamped = curve.reported().length > 0;
    int i = 0;
    for (int day = firstDay; day <= lastDay; day += step) {
      boolean listed = i < curve.size() && curve.days()[i] <= day;
      if (!listed || (stamped && curve.reportedOn(i) > day)) {
        points.add(day, 0, stamped ? day : DateParser.NO_DAY, 0);
      }
      for (; i < curve.size() && curve.days()[i] <= day; i++) {
        points.add(curve.days()[i], curve.values()[i], curve.reportedOn(i), 0);
      }
    }
    return points.take(curve.region(), curve.disease(), curve.age());
  }
}
