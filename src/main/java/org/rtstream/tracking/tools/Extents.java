package org.rtstream.tracking.tools;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.settings.Phrases;
import org.rtstream.signal.Signal;

/** Puts a track into words that can be held against known figures. */
final class Extents {
  private Extents() {}

  static String ofCounts(Counts counts, Track track, int[] days) {
    double[] values = track.values();
    double sum = 0;
    int peak = -1;
    int weekly = 0;
    for (int day : days) {
      if (!Double.isNaN(values[day])) {
        sum += values[day];
        peak = peak < 0 || values[day] > values[peak] ? day : peak;
        weekly += track.spans()[day] == 7 ? 1 : 0;
      }
    }
    String text =
        Phrases.count(days.length, 2 * weekly > days.length ? "weekly report" : "report")
            + " from "
            + counts.date(days[0])
            + " to "
            + counts.date(days[days.length - 1]);
    if (peak < 0) {
      return text;
    }
    double before = Double.isNaN(values[days[0]]) ? track.totals()[days[0]] : 0;
    String start = before > 0 ? " after a first total of " + number(before) : "";
    return text
        + (Track.isLevel(track.signal()) ? "" : "; sum " + number(sum) + start)
        + "; highest "
        + number(values[peak])
        + " on "
        + counts.date(peak);
  }

  /** The line of a signal that is no count, given the days that have a value. */
  static String ofMeasured(Counts counts, Track track, int[] days) {
    double[] values = track.values();
    int peak =
        Arrays.stream(days)
            .boxed()
            .max(Comparator.comparingDouble(day -> values[day]))
            .orElseThrow();
    boolean wastewater = track.signal().equals(Signal.WASTEWATER.label());
    long zeros = Arrays.stream(days).filter(day -> values[day] == 0).count();
    String text =
        track.signal()
            + (track.age().equals(Track.ALL_AGES) ? "" : " at " + track.age())
            + ": "
            + Phrases.count(
                days.length,
                wastewater
                    ? "sample"
                    : track.spans()[days[days.length / 2]] == 7 ? "weekly report" : "report")
            + " from "
            + counts.date(days[0])
            + " to "
            + counts.date(days[days.length - 1]);
    if (track.tests().length > 0) {
      text +=
          "; sum "
              + number(Arrays.stream(days).mapToDouble(day -> values[day]).sum())
              + " of "
              + number(Arrays.stream(days).mapToDouble(day -> track.tests()[day]).sum())
              + " tests";
    }
    BigDecimal highest = new BigDecimal(values[peak], new MathContext(9)).stripTrailingZeros();
    return text
        + (wastewater && zeros > 0 ? "; " + zeros + " below the limit" : "")
        + "; highest "
        + (values[peak] < 1e12
            ? highest.toPlainString()
            : String.format(Locale.ROOT, "%.3e", values[peak]))
        + " on "
        + counts.date(peak);
  }

  /** What the usual value covers. */
  static String period(Track track, int[] days) {
    int[] spans =
        Arrays.stream(days)
            .filter(day -> !Double.isNaN(track.values()[day]))
            .map(day -> track.spans()[day])
            .sorted()
            .toArray();
    if (Track.isLevel(track.signal()) || spans.length == 0) {
      return "each value is the number on its date";
    }
    int usual = spans[spans.length / 2];
    if (3 * Arrays.stream(spans).filter(span -> span == usual).count() < 2L * spans.length) {
      return "each value covers the "
          + spans[0]
          + " to "
          + spans[spans.length - 1]
          + " days up to its date";
    }
    return usual == 1
        ? "each value covers one day"
        : "each value covers the "
            + (usual == 7 ? "week (7 days) that ends" : usual + " days that end")
            + " on its date";
  }

  static String number(double value) {
    return value == Math.rint(value)
        ? Long.toString((long) value)
        : Double.toString(Math.round(100 * value) / 100.0);
  }
}
