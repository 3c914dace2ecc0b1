package org.rtstream.feed.layout.series;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.layout.dates.DateParser;

/**
 * The values of one signal for one region, disease and age, by day and then by day of publication.
 *
 * @param region empty where the feed names none; likewise the disease
 * @param values NaN withdraws
 * @param reported as long as {@code days}, or empty; likewise {@code spans}
 */
public record Curve(
    String region,
    String disease,
    String age,
    int[] days,
    double[] values,
    int[] reported,
    int[] spans) {
  public int size() {
    return days.length;
  }

  public int reportedOn(int index) {
    return reported.length == 0 ? DateParser.NO_DAY : reported[index];
  }

  /** Whether this is the last word on its day. */
  boolean isLatest(int index) {
    return index + 1 == days.length || days[index + 1] != days[index];
  }

  List<String> key() {
    return List.of(region, disease, age);
  }

  Curve withDisease(String name) {
    return new Curve(region, name, age, days, values, reported, spans);
  }

  /** The points for which a function of their index gives a value, with that value. */
  Curve map(IntFunction<@Nullable Double> value, int span) {
    Points points = new Points();
    for (int i = 0; i < size(); i++) {
      Double mapped = value.apply(i);
      if (mapped != null) {
        points.add(days[i], mapped, reportedOn(i), span > 0 || spans.length == 0 ? span : spans[i]);
      }
    }
    return points.take(region, disease, age);
  }

  Curve withAge(String label) {
    return new Curve(region, disease, label, days, values, reported, spans);
  }

  /** Collects a curve's points in order. */
  static final class Points {
    private int[] days = new int[16];
    private double[] values = new double[16];
    private int[] reported = new int[16];
    private int[] spans = new int[16];
    private int size;
    private boolean anyReported;
    private boolean anySpan;

    void add(int day, double value, int reportedOn, int span) {
      if (size == days.length) {
        days = Arrays.copyOf(days, 2 * size);
        values = Arrays.copyOf(values, 2 * size);
        reported = Arrays.copyOf(reported, 2 * size);
        spans = Arrays.copyOf(spans, 2 * size);
      }
      days[size] = day;
      values[size] = value;
      reported[size] = reportedOn;
      spans[size++] = span;
      anyReported |= reportedOn != DateParser.NO_DAY;
      anySpan |= span > 0;
    }

    /** Makes the curve, and starts afresh. */
    Curve take(String region, String disease, String age) {
      Curve curve =
          new Curve(
              region,
              disease,
              age,
              Arrays.copyOf(days, size),
              Arrays.copyOf(values, size),
              Arrays.copyOf(reported, anyReported ? size : 0),
              Arrays.copyOf(spans, anySpan ? size : 0));
      size = 0;
      anyReported = false;
      anySpan = false;
      return curve;
    }
  }
}
