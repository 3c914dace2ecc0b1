package org.rtstream.tracking.hierarchy;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.rtstream.feed.Limits;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Preparation;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.Span;
import org.rtstream.tracking.reporting.Vintages;

/**
 * The observations of a parent that has none of its own: the sum of its children's.
 *
 * <p>Children report on different days, so the sum has periods of its own. One ends as soon as
 * children with half of the usual counts have ended a report, and a report that straddles periods
 * is spread evenly. Where children are absent, the rest are scaled up by their usual part, so that
 * a late child never looks like a fall. Each day of publication gives the sum a vintage, from which
 * the parent learns its right truncation as any region does.
 */
public final class ChildrenSum {
  /** A sum is left out until children with this part of the usual counts are in. */
  private static final double LEAST_REPORTED = 0.25;

  /** A usual part follows about the last two weeks. */
  private static final double KEPT_PER_DAY = 0.93;

  /** The days from which a child's first usual part is taken. */
  private static final int OPENING_DAYS = 28;

  /** Keeps a child of nothing but zeros from having no part at all. */
  private static final double PSEUDO_COUNT = 0.5;

  private final History sum;
  private final String signal;
  private final String age;
  private final List<ChildReports> children;
  private final int first;
  private final int last;

  /** By child, its recent counts, which fade. */
  private final double[] weights;

  private ChildrenSum(History sum, String signal, String age, List<ChildReports> children) {
    this.sum = sum;
    this.signal = signal;
    this.age = age;
    this.children = children.stream().sorted(Comparator.comparingInt(ChildReports::first)).toList();
    first = this.children.get(0).first();
    last = children.stream().mapToInt(ChildReports::last).max().orElseThrow();
    weights = new double[children.size()];
  }

  /**
   * Sums every signal that is a count. The result depends on nothing but the arguments, and not on
   * the children's order; it is empty if they hold nothing to add up.
   */
  public static History of(
      Configuration configuration, SeriesKey parent, Collection<History> children) {
    List<History> ordered =
        children.stream()
            .filter(child -> !child.isEmpty())
            .map(Span::usable)
            .sorted(Comparator.comparing(History::series))
            .toList();
    int newest = ordered.stream().mapToInt(h -> History.epochDay(h.lastDate())).max().orElse(0);
    Map<String, Map<String, List<ChildReports>>> bySignalAndAge = new TreeMap<>();
    Map<String, Long> mostAges = new TreeMap<>();
    for (History child : ordered) {
      Settings settings = configuration.settingsFor(child.series());
      Counts counts = Preparation.counts(settings, child);
      for (Track track : counts.tracks()) {
        if (Signal.isCount(track.signal())) {
          bySignalAndAge
              .computeIfAbsent(track.signal(), s -> new TreeMap<>())
              .computeIfAbsent(track.age(), a -> new ArrayList<>())
              .add(new ChildReports(child, settings.rules(), counts, track, newest));
          long ages =
              counts.tracks().stream().filter(t -> t.signal().equals(track.signal())).count();
          mostAges.merge(track.signal(), ages, Math::max);
        }
      }
    }
    History sum = new History(parent);
    bySignalAndAge.forEach(
        (signal, byAge) -> {
          // Bands that no single child has all of may overlap.
          boolean sameBands = byAge.size() == mostAges.getOrDefault(signal, 0L);
          byAge.forEach(
              (age, reports) -> {
                if (sameBands || age.equals(Track.ALL_AGES)) {
                  new ChildrenSum(sum, signal, age, reports).add();
                }
              });
        });
    return sum;
  }

  private void add() {
    addOpeningTotal();
    openWeights();
    int start = first;
    for (int day = first; day <= last; day++) {
      double covering = 0;
      double ended = 0;
      for (int i = 0; i < weights.length; i++) {
        if (children.get(i).covers(day)) {
          covering += weight(i);
          ended += children.get(i).endsAReport(start, day) ? weight(i) : 0;
        }
      }
      if (2 * ended >= covering) {
        if (covering > 0) {
          addPeriod(start, day);
        }
        start = day + 1;
      }
    }
  }

  /** Running totals begin with all that came before, which models that compare totals need. */
  private void addOpeningTotal() {
    double total = children.stream().mapToDouble(child -> child.openingTotal(first)).sum();
    if (children.stream().noneMatch(child -> child.covers(first))) {
      put(signal + Signal.TOTAL_SUFFIX, first, 0, total, Vintages.UNSTAMPED);
    }
  }

  /** Weighs each child, over its first days, against those that began before it. */
  private void openWeights() {
    double[] earlierCounts = new double[last - first + 1];
    double[] earlierWeights = new double[earlierCounts.length];
    for (int i = 0; i < weights.length; i++) {
      ChildReports child = children.get(i);
      double own = PSEUDO_COUNT;
      double beside = PSEUDO_COUNT;
      double perWeight = 0;
      int days = 0;
      for (int day = child.first(); day <= child.last() && days < OPENING_DAYS; day++) {
        if (child.covers(day)) {
          double count = child.part(day, day, Vintages.UNSTAMPED).count();
          own += count;
          days++;
          if (earlierWeights[day - first] > 0) {
            beside += count;
            perWeight +=
                (earlierCounts[day - first] + PSEUDO_COUNT / OPENING_DAYS)
                    / earlierWeights[day - first];
          }
        }
      }
      weights[i] = perWeight > 0 ? beside / perWeight : own / 2;
      for (int day = child.first(); day <= child.last(); day++) {
        if (child.covers(day)) {
          earlierCounts[day - first] += child.part(day, day, Vintages.UNSTAMPED).count();
          earlierWeights[day - first] += weights[i];
        }
      }
    }
  }

  private void addPeriod(int from, int to) {
    int days = to - from + 1;
    int span = Signal.isPrevalence(signal) ? 0 : Math.min(days, Limits.MAX_DAYS);
    SortedSet<Integer> publications = new TreeSet<>();
    children.forEach(child -> child.addPublications(from, to, publications));
    double latest = estimate(from, to, Vintages.UNSTAMPED);
    if (publications.isEmpty()) {
      put(signal, to, span, latest, Vintages.UNSTAMPED);
    } else {
      // The last vintage holds everything, also what has no day of publication.
      int newest = Math.max(to, publications.last());
      for (int day : publications.subSet(to, newest)) {
        put(signal, to, span, estimate(from, to, day), day);
      }
      put(signal, to, span, latest, newest);
    }
    if (!Double.isNaN(latest)) {
      double total = totalWeight();
      double kept = Math.pow(KEPT_PER_DAY, days);
      for (int i = 0; i < weights.length; i++) {
        ChildReports.Part part = children.get(i).part(from, to, Vintages.UNSTAMPED);
        double imputed = latest * weight(i) / total * (days - part.days()) / days;
        weights[i] = kept * weights[i] + part.count() + imputed;
      }
    }
  }

  /**
   * The whole count of a period from what had been published by a day; NaN if that is too little.
   */
  private double estimate(int from, int to, int published) {
    int days = to - from + 1;
    double count = 0;
    double absent = 0;
    for (int i = 0; i < weights.length; i++) {
      ChildReports.Part part = children.get(i).part(from, to, published);
      count += part.count();
      absent += weight(i) * (days - part.days()) / days;
    }
    double reported = 1 - absent / totalWeight();
    return reported < LEAST_REPORTED ? Double.NaN : Math.rint(count / reported);
  }

  private double weight(int child) {
    return weights[child] + PSEUDO_COUNT;
  }

  private double totalWeight() {
    return Arrays.stream(weights).sum() + PSEUDO_COUNT * weights.length;
  }

  private void put(String name, int date, int span, double value, int published) {
    LocalDate stamp = published == Vintages.UNSTAMPED ? null : LocalDate.ofEpochDay(published);
    sum.put(
        new Observation(sum.series(), age, LocalDate.ofEpochDay(date), name, value, span, stamp));
  }
}
