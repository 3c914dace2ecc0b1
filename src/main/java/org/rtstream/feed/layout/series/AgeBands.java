package org.rtstream.feed.layout.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.rtstream.feed.Observation;
import org.rtstream.feed.layout.columns.Labels;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.dates.DateParser;

/** Keeps a sum over age groups from counting anyone twice. */
final class AgeBands {
  private AgeBands() {}

  /**
   * Where a series has no total, finds one under another label, or drops bands that hold others.
   */
  static List<Curve> untangle(List<Curve> curves, ReadNotes notes) {
    Map<List<String>, List<Curve>> bySeries = new LinkedHashMap<>();
    for (Curve curve : curves) {
      bySeries
          .computeIfAbsent(List.of(curve.region(), curve.disease()), k -> new ArrayList<>())
          .add(curve);
    }
    if (bySeries.size() == curves.size()) {
      return curves;
    }
    List<Curve> untangled = new ArrayList<>();
    for (List<Curve> bands : bySeries.values()) {
      if (bands.stream().noneMatch(band -> band.age().equals(Observation.ALL_AGES))) {
        int total = hiddenTotal(bands);
        if (total == HiddenTotal.NONE || Labels.ageRange(bands.get(total).age()).length > 0) {
          dropWideBands(bands, notes);
        } else {
          notes.warnings.add(
              "age "
                  + ReadNotes.quote(bands.get(total).age())
                  + " is the sum of the other groups, so it is read as all ages");
          bands.set(total, bands.get(total).withAge(Observation.ALL_AGES));
        }
      }
      untangled.addAll(bands);
    }
    return untangled;
  }

  private static int hiddenTotal(List<Curve> bands) {
    HiddenTotal search = new HiddenTotal();
    int[] next = new int[bands.size()];
    while (true) {
      int day = DateParser.NO_DAY;
      for (int band = 0; band < next.length; band++) {
        day =
            next[band] < bands.get(band).size()
                ? Math.min(day, bands.get(band).days()[next[band]])
                : day;
      }
      if (day == DateParser.NO_DAY) {
        return search.part();
      }
      for (int band = 0; band < next.length; band++) {
        Curve curve = bands.get(band);
        for (; next[band] < curve.size() && curve.days()[next[band]] == day; next[band]++) {
          if (curve.isLatest(next[band]) && !Double.isNaN(curve.values()[next[band]])) {
            search.add(band, curve.values()[next[band]]);
          }
        }
      }
      search.endDay();
    }
  }

  /** Drops 60+ beside 60-79 and 80+; beside 80+ alone it is the narrow band that goes. */
  private static void dropWideBands(List<Curve> bands, ReadNotes notes) {
    List<int[]> ranges = bands.stream().map(band -> Labels.ageRange(band.age())).toList();
    Set<String> dropped = new TreeSet<>();
    for (int wide = 0; wide < ranges.size(); wide++) {
      int[] outer = ranges.get(wide);
      List<String> inside = new ArrayList<>();
      BitSet covered = new BitSet();
      for (int narrow = 0; narrow < ranges.size() && outer.length > 0; narrow++) {
        int[] inner = ranges.get(narrow);
        if (inner.length > 0
            && !Arrays.equals(inner, outer)
            && inner[0] >= outer[0]
            && inner[1] <= outer[1]
            && inner[0] <= inner[1]
            && overlapInTime(bands.get(wide), bands.get(narrow))) {
          inside.add(bands.get(narrow).age());
          covered.set(inner[0], inner[1] + 1);
        }
      }
      if (!inside.isEmpty()) {
        dropped.addAll(
            covered.cardinality() > outer[1] - outer[0] ? List.of(bands.get(wide).age()) : inside);
      }
    }
    if (bands.removeIf(band -> dropped.contains(band.age()))) {
      notes.warnings.add(
          "ages " + ReadNotes.list(dropped) + " overlap other groups, and are left out");
    }
  }

  private static boolean overlapInTime(Curve one, Curve other) {
    return one.days()[0] <= other.days()[other.size() - 1]
        && other.days()[0] <= one.days()[one.size() - 1];
  }
}
