package org.rtstream.model.renewal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.model.renewal.latent.Forcing;
import org.rtstream.model.renewal.latent.GenerationTime;
import org.rtstream.model.renewal.observation.SignalFeed;

/**
 * What earlier years say of the coming weeks: the mean growth on the same dates, with a weight that
 * is the correlation between the years so far. It acts on forecasts alone, never on the estimate.
 */
final class Seasonality {
  private static final double YEAR_DAYS = 365.25;

  /** Growth is that from the period before a day to the period after it, each so long. */
  static int PERIOD_DAYS = 14;

  /**
   * Before any years can be compared, they are taken to have shown this correlation over so many
   * days.
   */
  static double PRIOR_CORRELATION = 0.3;

  static double PRIOR_DAYS = 120;

  /** Where years repeat exactly, log R closes this fraction of its gap to theirs in a day. */
  static double PULL = 0.08;

  static double FOLLOW = 0.5;

  /** A few counts are added to each period, so that sparse ones show no growth. */
  private static final double DAMPING_COUNTS = 10;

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

  /** For each of the coming days of infection, the season's pull on log R. */
  static List<Forcing.Season> ahead(
      GenerationTime generation, SignalFeed feed, Counts counts, int today, int days) {
    Track track = feed.track(counts);
    if (track == null || today < YEAR_DAYS || !feed.model().isCount()) {
      return Collections.nCopies(days, Forcing.Season.NONE);
    }
    Seasonality years = new Seasonality(track, today);
    List<Forcing.Season> seasons = new ArrayList<>();
    int shown = today + (int) Math.round(feed.model().meanDelayDays());
    for (int day = shown + 1; day <= shown + days; day++) {
      double growth = years.usualGrowth(day);
      double before = years.usualGrowth(day - 1);
      double logR = generation.logR(Double.isNaN(growth) ? 0 : growth);
      seasons.add(
          Double.isNaN(growth + before)
              ? Forcing.Season.NONE
              : new Forcing.Season(
                  logR,
                  PULL * years.weight,
                  FOLLOW * years.weight * (logR - generation.logR(before))));
    }
    return seasons;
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
