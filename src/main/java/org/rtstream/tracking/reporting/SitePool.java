package org.rtstream.tracking.reporting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.rtstream.model.Track;
import org.rtstream.signal.Signal;

/**
 * Pools the sites of a region into one series of loads, in the unit of the first. Each site has an
 * offset and a noise level, which are learned against a local linear trend of the log load. A day's
 * value is the mean of its samples, less their offsets and weighted by their precision.
 *
 * <p>The model then sees one signal, so that many sites cannot outvote the counts. Only the offsets
 * and the weights rest on the trend, and a day rests only on the samples up to it.
 */
final class SitePool {
  /**
   * Daily standard deviations in logs: of the level, of its slope, and of an offset. Set by hand.
   */
  private static final double LEVEL_SD = 0.05;

  private static final double SLOPE_SD = 0.01;
  private static final double OFFSET_SD = 0.01;
  private static final double SLOPE_PERSISTENCE = 0.95;

  /**
   * The prior noise of a site: that of a large plant, plus this many people over its population.
   */
  private static final double NOISE_SD = 0.4;

  private static final double NOISY_POPULATION = 3000;

  /** The prior counts for so many samples, and the noise follows the last so many. */
  private static final int PRIOR_SAMPLES = 8;

  private static final int REMEMBERED_SAMPLES = 40;

  private static final class Site {
    final Track track;
    double offset = Double.NaN;
    double offsetVariance;
    double noise;
    int samples = PRIOR_SAMPLES;

    Site(Track track, double population) {
      this.track = track;
      noise =
          NOISE_SD * NOISE_SD + (population > 0 ? Math.min(1, NOISY_POPULATION / population) : 0);
    }

    double variance() {
      return noise + offsetVariance;
    }
  }

  private final List<Site> sites = new ArrayList<>();
  private final int days;
  private int joined;
  private double level = Double.NaN;
  private double slope;
  private double levelVariance;
  private double covariance;
  private double slopeVariance;

  SitePool(int days) {
    this.days = days;
  }

  /** The population is NaN if it is not known. */
  void add(Track site, double population) {
    sites.add(new Site(site, population));
  }

  Track pooled() {
    double[] values = new double[days];
    Arrays.fill(values, Double.NaN);
    int[] spans = new int[days];
    Arrays.fill(spans, 1);
    Track pooled =
        Track.measured(
            Signal.WASTEWATER.label(),
            Track.ALL_AGES,
            values,
            spans,
            new Track.Intervals(values.clone(), values.clone()),
            new double[0]);
    for (int day = 0; day < days; day++) {
      advance();
      List<Site> known = new ArrayList<>();
      List<Site> fresh = new ArrayList<>();
      for (Site site : sites) {
        double value = site.track.values()[day];
        if (value > 0 && joined == 0) {
          start(site, Math.log(value));
        }
        if (Double.isNaN(site.offset) ? value > 0 : value >= 0) {
          (Double.isNaN(site.offset) ? fresh : known).add(site);
        }
      }
      if (!known.isEmpty()) {
        pool(known, day, pooled);
      }
      // A first sample only shows the site's scale.
      for (Site site : fresh) {
        site.offset = Math.log(site.track.values()[day]) - level;
        site.offsetVariance = site.noise + Math.min(1, levelVariance);
        joined++;
      }
    }
    return pooled;
  }

  private void start(Site site, double logLoad) {
    site.offset = 0;
    level = logLoad;
    levelVariance = 1;
    covariance = 0;
    slopeVariance = 25 * SLOPE_SD * SLOPE_SD;
    joined = 1;
  }

  private void advance() {
    level += slope;
    slope *= SLOPE_PERSISTENCE;
    levelVariance += 2 * covariance + slopeVariance + LEVEL_SD * LEVEL_SD;
    covariance = SLOPE_PERSISTENCE * (covariance + slopeVariance);
    slopeVariance = SLOPE_PERSISTENCE * SLOPE_PERSISTENCE * slopeVariance + SLOPE_SD * SLOPE_SD;
    for (Site site : joined > 1 ? sites : List.<Site>of()) {
      site.offsetVariance += OFFSET_SD * OFFSET_SD;
    }
  }

  private void pool(List<Site> known, int day, Track pooled) {
    double[] logs = known.stream().mapToDouble(site -> logLoad(site, day)).toArray();
    double centre = level;
    double centreVariance = levelVariance;
    double mean = 0;
    double weights = 0;
    // Student-t weights, by iterated least squares.
    for (int pass = 0; pass < 3; pass++) {
      mean = 0;
      weights = 0;
      for (int i = 0; i < logs.length; i++) {
        double weight =
            robustness(logs[i] - centre, known.get(i).variance() + centreVariance)
                / known.get(i).variance();
        mean += weight * logs[i];
        weights += weight;
      }
      mean /= weights;
      centreVariance = 1 / (1 / levelVariance + weights);
      centre = level + centreVariance * weights * (mean - level);
    }
    record(known, day, mean, pooled);
    double total = levelVariance + 1 / weights;
    slope += covariance / total * (mean - level);
    slopeVariance -= covariance * covariance / total;
    covariance *= 1 - levelVariance / total;
    level = centre;
    levelVariance = centreVariance;
    for (int i = 0; i < logs.length; i++) {
      if (known.get(i).track.values()[day] > 0) {
        learn(known.get(i), logs[i] - level);
      }
    }
  }

  private void record(List<Site> known, int day, double mean, Track pooled) {
    double precision = 0;
    double logLimit = 0;
    boolean detected = false;
    for (Site site : known) {
      precision += 1 / site.variance();
      logLimit += logLimit(site, day) / site.variance();
      detected |= site.track.values()[day] > 0;
      pooled.spans()[day] = Math.max(pooled.spans()[day], site.track.spans()[day]);
    }
    Track.Intervals intervals = Objects.requireNonNull(pooled.intervals());
    pooled.values()[day] = detected ? Math.exp(mean) : 0;
    intervals.lower()[day] = pooled.values()[day];
    intervals.upper()[day] = Math.exp(detected ? mean : logLimit / precision);
    // The noise of a lone site is for the model to learn.
    pooled.shareVariances()[day] = joined > 1 ? 1 / precision : 0;
  }

  private void learn(Site site, double residual) {
    double weight = robustness(residual, site.variance() + levelVariance);
    site.samples = Math.min(REMEMBERED_SAMPLES, site.samples + 1);
    double gain = site.offsetVariance / site.variance();
    site.noise +=
        (weight * residual * residual * (1 - gain)
                + Math.min(site.noise, levelVariance)
                - site.noise)
            / site.samples;
    site.offset += gain * Math.min(1, weight) * residual;
    site.offsetVariance *= 1 - gain;
  }

  /** A non-detect stands at half its limit, or at the trend if that is lower. */
  private double logLoad(Site site, int day) {
    return site.track.values()[day] > 0
        ? logLimit(site, day)
        : Math.min(level, logLimit(site, day) - Math.log(2));
  }

  private static double logLimit(Site site, int day) {
    return Math.log(Objects.requireNonNull(site.track.intervals()).upper()[day]) - site.offset;
  }

  /** The weight of a residual under a t with 4 degrees of freedom. */
  private static double robustness(double residual, double variance) {
    return 5 / (4 + residual * residual / variance);
  }
}
