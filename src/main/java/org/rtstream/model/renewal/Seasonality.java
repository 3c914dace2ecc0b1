package org.rtstream.model.renewal;

import java.util.Arrays;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.model.renewal.latent.GenerationTime;
import org.rtstream.model.renewal.observation.SignalModel;

/**
 * What earlier years say of the coming weeks: the mean growth on the same dates, with a weight that
 * is the correlation between the years so far. It acts on forecasts alone, never on the estimate.
 */
final class Seasonality {
  private static final double YEAR_DAYS = 365.25;

  /** Growth is that from the period before a day to the period after it, each so long. */
  private static final int PERIOD_DAYS = 14;

  /** Before any years can be compared, they are taken to have shown this correlation. */
  private static final double PRIOR_CORRELATION = 0.3;

  /** Over so many days. */
  private static final double PRIOR_DAYS = 120;

  /**
   * Where years repeat exactly, this fraction of their log R is added: the estimate holds the rest.
   */
  private static final double SHARE = 0.5;

  /** A few counts are added to each period, so that sparse ones show no growth. */
  private static final double DAMPING_COUNTS = 10;

  /** Earlier years are read so many days back, as infections answer to R with a lag. */
  private static final int LAG_DAYS = 2;

  /** The sum of the counts before each day; and of the days that reports cover. */
  private final double[] counts;

  private final double[] covered;
  private final int today;
  private final double weight;

  private Seasonality(Track track, int today) {
    this.today = today;
    double[] daily = new double[today + 1];
    Arrays.fill(daily, Double.NaN);
    for (int day = 0; day <= today; day++) {
      if (track.values()[day] >= 0) {
        int span = Track.isLevel(track.signal()) ? 1 : track.spans()[day];
        Arrays.fill(daily, Math.max(0, day - span + 1), day + 1, track.values()[day] / span);
      }
    }
    counts = new double[today + 2];
    covered = new double[today + 2];
    for (int day = 0; day <= today; day++) {
      counts[day + 1] = counts[day] + (Double.isNaN(daily[day]) ? 0 : daily[day]);
      covered[day + 1] = covered[day] + (Double.isNaN(daily[day]) ? 0 : 1);
    }
    weight = correlation();
  }

  /**
   * What the season adds to log R on the days of infection that the coming reports will show. It is
   * learned from the parent, whose counts are larger, or else from the region itself.
   */
  static double[] logR(
      GenerationTime generation, SignalModel signal, Counts counts, int today, int days) {
    Counts.Parent parent = counts.parent();
    int parentsToday = parent == null ? 0 : parent.counts().day(counts.date(today));
    Track ofParent =
        parent == null || parentsToday < YEAR_DAYS ? null : parent.counts().track(signal.name());
    Track track =
        ofParent == null ? counts.track(signal.name()) : ofParent.slice(0, parentsToday + 1);
    int last = ofParent == null ? today : parentsToday;
    double[] logR = new double[days];
    if (track != null && last >= YEAR_DAYS && signal.isCount()) {
      Seasonality years = new Seasonality(track, last);
      for (int day = 0; day < days; day++) {
        double growth = years.usualGrowth(last + 1 + day - LAG_DAYS);
        logR[day] = Double.isNaN(growth) ? 0 : SHARE * years.weight * generation.logR(growth);
      }
    }
    return logR;
  }

  /** Between each day's growth and that of earlier years, about 0; not under 0. */
  private double correlation() {
    double product = 0;
    double own = 0;
    double usual = 0;
    int days = 0;
    for (int day = (int) YEAR_DAYS; day <= today; day++) {
      double growth = growth(day);
      double earlier = usualGrowth(day);
      if (!Double.isNaN(growth + earlier)) {
        product += growth * earlier;
        own += growth * growth;
        usual += earlier * earlier;
        days++;
      }
    }
    double found = product == 0 ? 0 : product / Math.sqrt(own * usual);
    return Math.max(0, (days * found + PRIOR_DAYS * PRIOR_CORRELATION) / (days + PRIOR_DAYS));
  }

  /** The mean growth on that date in earlier years; NaN if there is none. */
  private double usualGrowth(int day) {
    double sum = 0;
    int years = 0;
    for (double then = day - YEAR_DAYS; then > 0; then -= YEAR_DAYS) {
      double growth = growth((int) Math.round(then));
      sum += Double.isNaN(growth) ? 0 : growth;
      years += Double.isNaN(growth) ? 0 : 1;
    }
    return sum / years;
  }

  /** Per day; NaN unless reports cover most of both periods. */
  private double growth(int day) {
    if (day < PERIOD_DAYS || day + PERIOD_DAYS > today + 1) {
      return Double.NaN;
    }
    return Math.log(level(day) / level(day - PERIOD_DAYS)) / PERIOD_DAYS;
  }

  private double level(int from) {
    double days = covered[from + PERIOD_DAYS] - covered[from];
    double sum = counts[from + PERIOD_DAYS] - counts[from];
    return 2 * days < PERIOD_DAYS ? Double.NaN : sum * PERIOD_DAYS / days + DAMPING_COUNTS;
  }
}
