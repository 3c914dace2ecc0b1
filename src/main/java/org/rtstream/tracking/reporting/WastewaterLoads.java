package org.rtstream.tracking.reporting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.rtstream.feed.Sample;
import org.rtstream.model.Track;
import org.rtstream.signal.Companion;
import org.rtstream.signal.Signal;

/**
 * Turns stored samples into a track of loads for each site and laboratory, so that a change of
 * either gets a fresh scale. A day's value rests only on the samples up to it, with one exception:
 * samples before a site's first flow take that flow.
 */
public final class WastewaterLoads {
  /** A lowest value that comes this often is a stand-in for "too little to measure". */
  private static final int STAND_IN_REPEATS = 3;

  /** How many of the latest flows give the median that fills a missing one. */
  private static final int FLOWS_REMEMBERED = 60;

  /** The stored columns of one gene target. */
  private record Target(LatestVintage values, LatestVintage limits, LatestVintage flows) {}

  private final int days;
  private final int[] spans;
  private final int[] targets;
  private final int[] detected;

  /** Sums over the targets; a non-detect adds half its limit. */
  private final double[] logLoads;

  private WastewaterLoads(int days) {
    this.days = days;
    spans = new int[days];
    targets = new int[days];
    detected = new int[days];
    logLoads = new double[days];
    Arrays.fill(spans, 1);
  }

  /**
   * The sites' tracks and their pooled one, over so many days from an epoch day.
   *
   * @param columns gives the stored columns of a field, by {@link Sample#group}
   */
  public static List<Track> tracks(
      Function<String, Map<String, Vintages>> columns, int first, int days) {
    Map<String, Vintages> limits = columns.apply(Companion.LOD.label());
    Map<String, Vintages> flows = columns.apply(Companion.FLOW.label());
    Map<String, WastewaterLoads> sites = new TreeMap<>();
    Map<String, Double> populations = new HashMap<>();
    columns
        .apply(Companion.POPULATION.label())
        .forEach(
            (group, people) ->
                populations.putIfAbsent(Sample.ofGroup(group).label(), people.value(0)));
    columns
        .apply(Signal.WASTEWATER.label())
        .forEach(
            (group, values) ->
                sites
                    .computeIfAbsent(
                        Sample.ofGroup(group).label(), label -> new WastewaterLoads(days))
                    .add(
                        new Target(
                            LatestVintage.of(values, first, days),
                            latest(limits, group, first, days),
                            latest(flows, group, first, days))));
    List<Track> tracks = new ArrayList<>();
    SitePool pool = new SitePool(days);
    sites.forEach(
        (label, site) -> {
          Track track =
              site.track(
                  sites.size() > 1 && label.equals(Track.ALL_AGES) ? "an unnamed site" : label);
          tracks.add(track);
          pool.add(track, populations.getOrDefault(label, Double.NaN));
        });
    if (!sites.keySet().equals(Set.of(Track.ALL_AGES))) {
      tracks.add(pool.pooled());
    }
    return tracks;
  }

  /** A sample's own column, or else one that was given for its site as a whole. */
  private static LatestVintage latest(
      Map<String, Vintages> columns, String group, int first, int days) {
    Sample sample = Sample.ofGroup(group);
    for (Sample wider :
        List.of(
            sample,
            new Sample(sample.site(), sample.lab(), ""),
            new Sample(sample.site(), "", ""))) {
      Vintages column = columns.get(wider.group());
      if (column != null) {
        return LatestVintage.of(column, first, days);
      }
    }
    return LatestVintage.none(days);
  }

  private void add(Target target) {
    double[] flows = filled(target.flows().values());
    double lowest = Double.POSITIVE_INFINITY;
    int repeats = 0;
    double statedLimit = Double.NaN;
    for (int day = 0; day < days; day++) {
      double limitToday = target.limits().values()[day];
      statedLimit = limitToday > 0 ? limitToday : statedLimit;
      double value = target.values().values()[day];
      if (value > 0 && value <= lowest) {
        repeats = value == lowest ? repeats + 1 : 1;
        lowest = value;
      }
      boolean standIn = value == lowest && repeats >= STAND_IN_REPEATS;
      boolean found = value > 0 && !standIn && !(value < limitToday);
      double limit = statedLimit > 0 && !(standIn && lowest > statedLimit) ? statedLimit : lowest;
      // Before any detection, a zero without a limit says nothing that has a scale.
      if (found || (value >= 0 && Double.isFinite(limit))) {
        targets[day]++;
        detected[day] += found ? 1 : 0;
        logLoads[day] += Math.log((found ? value : limit / 2) * flows[day]);
        spans[day] = Math.max(spans[day], target.values().spans()[day]);
      }
    }
  }

  /** Each day's flow, or else the median of the latest; 1 throughout if there is none. */
  private static double[] filled(double[] given) {
    double[] known = Arrays.stream(given).filter(flow -> flow > 0).toArray();
    double[] flows = new double[given.length];
    double median = known.length == 0 ? 1 : known[0];
    for (int day = 0, seen = 0, sortedAt = 0; day < flows.length; day++) {
      if (given[day] > 0) {
        seen++;
      } else if (seen > sortedAt) {
        double[] latest = Arrays.copyOfRange(known, Math.max(0, seen - FLOWS_REMEMBERED), seen);
        Arrays.sort(latest);
        median = latest[latest.length / 2];
        sortedAt = seen;
      }
      flows[day] = given[day] > 0 ? given[day] : median;
    }
    return flows;
  }

  /** The geometric mean over the targets. Only if none was detected is the day censored. */
  private Track track(String label) {
    double[] values = new double[days];
    double[] lower = new double[days];
    double[] upper = new double[days];
    for (int day = 0; day < days; day++) {
      double load = targets[day] == 0 ? Double.NaN : Math.exp(logLoads[day] / targets[day]);
      boolean censored = targets[day] > 0 && detected[day] == 0;
      values[day] = censored ? 0 : load;
      lower[day] = values[day];
      upper[day] = censored ? 2 * load : load;
    }
    return Track.measured(
        Signal.WASTEWATER.label(),
        label,
        values,
        spans,
        new Track.Intervals(lower, upper),
        new double[0]);
  }
}
