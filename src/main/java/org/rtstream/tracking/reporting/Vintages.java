package org.rtstream.tracking.reporting;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** The stored values of one signal and age, ordered by date and then by day of publication. */
public final class Vintages {
  /** The day of publication of a value that has none: it counts as the newest. */
  public static final int UNSTAMPED = Integer.MAX_VALUE;

  private static final int ENTRY_BYTES = Long.BYTES + Double.BYTES + Short.BYTES;

  private long[] keys = new long[8];
  private double[] values = new double[8];
  private short[] spans = new short[8];
  private int size;

  /** Upserts, or removes for NaN. Days are epoch days. Returns whether anything changed. */
  public boolean put(int date, int published, double value, int span) {
    long key = key(date, published);
    int at = size > 0 && key > keys[size - 1] ? -size - 1 : Arrays.binarySearch(keys, 0, size, key);
    if (Double.isNaN(value)) {
      if (at >= 0) {
        move(at + 1, at);
      }
      return at >= 0;
    }
    if (at >= 0 && values[at] == value && spans[at] == span) {
      return false;
    }
    if (at < 0) {
      at = -at - 1;
      move(at, at + 1);
    }
    keys[at] = key;
    values[at] = value + 0.0; // turns −0 into 0, which would hash differently
    spans[at] = (short) span;
    return true;
  }

  public int size() {
    return size;
  }

  public int date(int index) {
    return (int) (keys[index] >> 32);
  }

  public int published(int index) {
    return (int) keys[index] ^ Integer.MIN_VALUE;
  }

  public double value(int index) {
    return values[index];
  }

  public int span(int index) {
    return spans[index];
  }

  /** The newest value for a date that had been published by a day, or NaN. */
  public double valueAsOf(int date, int day) {
    int at = Arrays.binarySearch(keys, 0, size, key(date, day));
    at = at >= 0 ? at : -at - 2;
    return at >= 0 && date(at) == date ? values[at] : Double.NaN;
  }

  /** The day on which a date's newest value was published; very early if it has none. */
  public int lastPublished(int date) {
    int at = Arrays.binarySearch(keys, 0, size, key(date, UNSTAMPED));
    at = at >= 0 ? at : -at - 2;
    return at >= 0 && date(at) == date ? published(at) : Integer.MIN_VALUE;
  }

  /** Passes on the days on which a date's stamped values were published. */
  public void forEachPublication(int date, IntConsumer action) {
    int at = -Arrays.binarySearch(keys, 0, size, key(date, Integer.MIN_VALUE)) - 1;
    for (; at < size && date(at) == date && published(at) != UNSTAMPED; at++) {
      action.accept(published(at));
    }
  }

  /** A copy with what had been published by a day. An unstamped value appears on its own date. */
  public Vintages asOf(int day) {
    Vintages known = new Vintages();
    for (int i = 0; i < size && date(i) <= day; i++) {
      if (published(i) <= day || published(i) == UNSTAMPED) {
        known.put(date(i), published(i), values[i], spans[i]);
      }
    }
    return known;
  }

  public int byteCount() {
    return Integer.BYTES + size * ENTRY_BYTES;
  }

  public void write(ByteBuffer out) {
    out.putInt(size);
    for (int i = 0; i < size; i++) {
      out.putInt(date(i)).putInt(published(i)).putDouble(values[i]).putShort(spans[i]);
    }
  }

  public static Vintages read(ByteBuffer in) {
    Vintages column = new Vintages();
    for (int left = in.getInt(); left > 0; left--) {
      column.put(in.getInt(), in.getInt(), in.getDouble(), in.getShort());
    }
    return column;
  }

  private static long key(int date, int published) {
    return (long) date << 32 | Integer.toUnsignedLong(published ^ Integer.MIN_VALUE);
  }

  /** Moves the entries from one index on so that they begin at another. */
  private void move(int from, int to) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, size + size / 2);
      values = Arrays.copyOf(values, keys.length);
      spans = Arrays.copyOf(spans, keys.length);
    }
    if (from < size) {
      System.arraycopy(keys, from, keys, to, size - from);
      System.arraycopy(values, from, values, to, size - from);
      System.arraycopy(spans, from, spans, to, size - from);
    }
    size += to - from;
  }
}
