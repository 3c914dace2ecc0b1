package org.rtstream.tracking;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.signal.Companion;
import org.rtstream.tracking.reporting.Vintages;

/**
 * One series' stored observations. It depends only on the last value that each key was given, not
 * on the order of arrival. It is not safe for use by several threads while one writes.
 */
public final class History {
  static final String TOTAL = "_total";

  private static final byte FORMAT_VERSION = 1;

  private final SeriesKey series;

  /** By signal, then age. Neither level holds anything empty. */
  private final SortedMap<String, SortedMap<String, Vintages>> columns;

  private final @Nullable History parent;

  public History(SeriesKey series) {
    this(series, new TreeMap<>(), null);
  }

  private History(
      SeriesKey series,
      SortedMap<String, SortedMap<String, Vintages>> columns,
      @Nullable History parent) {
    this.series = series;
    this.columns = columns;
    this.parent = parent;
  }

  /**
   * The observations of the region that this one lies in. It is not empty, has no parent itself,
   * and is no part of {@link #toBytes}.
   */
  public @Nullable History parent() {
    return parent;
  }

  /** A view of these very observations, beside a parent's. */
  public History withParent(@Nullable History other) {
    return new History(
        series,
        columns,
        other == null || other.isEmpty() ? null : new History(other.series, other.columns, null));
  }

  public SeriesKey series() {
    return series;
  }

  /** Stores, replaces or withdraws a value, and returns whether that changed anything. */
  public boolean put(Observation observation) {
    SortedMap<String, Vintages> ages =
        columns.computeIfAbsent(observation.signal(), s -> new TreeMap<>());
    Vintages column = ages.computeIfAbsent(observation.age(), age -> new Vintages());
    LocalDate stamp = observation.reportedOn();
    boolean changed =
        column.put(
            epochDay(observation.date()),
            stamp == null ? Vintages.UNSTAMPED : epochDay(stamp),
            observation.value(),
            observation.days());
    if (column.size() == 0) {
      ages.remove(observation.age());
      if (ages.isEmpty()) {
        columns.remove(observation.signal());
      }
    }
    return changed;
  }

  public boolean isEmpty() {
    return columns.isEmpty();
  }

  /** The earliest date of a history that is not empty. */
  public LocalDate firstDate() {
    return LocalDate.ofEpochDay(
        allColumns().mapToInt(column -> column.date(0)).min().orElseThrow());
  }

  /** The latest date of a history that is not empty. */
  public LocalDate lastDate() {
    return LocalDate.ofEpochDay(
        allColumns().mapToInt(column -> column.date(column.size() - 1)).max().orElseThrow());
  }

  /** The epoch days that have any value, in order. */
  int[] days() {
    if (isEmpty()) {
      return new int[0];
    }
    int first = epochDay(firstDate());
    BitSet days = new BitSet();
    allColumns()
        .forEach(
            column ->
                IntStream.range(0, column.size()).forEach(i -> days.set(column.date(i) - first)));
    return days.stream().map(day -> day + first).toArray();
  }

  /** Everything stored, by signal, age, date and day of publication. */
  public List<Observation> observations() {
    List<Observation> all = new ArrayList<>();
    forEachColumn(
        (signal, age, column) -> {
          for (int i = 0; i < column.size(); i++) {
            int stamp = column.published(i);
            all.add(
                new Observation(
                    series,
                    age,
                    LocalDate.ofEpochDay(column.date(i)),
                    signal,
                    column.value(i),
                    column.span(i),
                    stamp == Vintages.UNSTAMPED ? null : LocalDate.ofEpochDay(stamp)));
          }
        });
    return all;
  }

  public History copy() {
    return asOf(Integer.MAX_VALUE);
  }

  public byte[] toBytes() {
    int[] size = {1};
    forEachColumn(
        (signal, age, column) ->
            size[0] +=
                2 * Integer.BYTES + utf8(signal).length + utf8(age).length + column.byteCount());
    ByteBuffer out = ByteBuffer.allocate(size[0]).put(FORMAT_VERSION);
    forEachColumn(
        (signal, age, column) -> {
          out.putInt(utf8(signal).length).put(utf8(signal)).putInt(utf8(age).length).put(utf8(age));
          column.write(out);
        });
    return out.array();
  }

  public static History fromBytes(SeriesKey series, byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    byte version = in.get();
    if (version != FORMAT_VERSION) {
      throw new IllegalStateException(
          "the history of " + series + " has format " + version + ", which needs a newer rtstream");
    }
    History history = new History(series);
    while (in.hasRemaining()) {
      history.add(readText(in), readText(in), Vintages.read(in));
    }
    return history;
  }

  /** What had been published by an epoch day, here and in the parent. */
  public History asOf(int day) {
    History known = new History(series);
    forEachColumn((signal, age, column) -> known.add(signal, age, column.asOf(day)));
    return parent == null ? known : known.withParent(parent.asOf(day));
  }

  /** The last epoch day on which a stamped value was published; very early if there is none. */
  public int lastPublication() {
    int last = Integer.MIN_VALUE;
    for (Vintages column : allColumns().toList()) {
      for (int i = 0; i < column.size(); i++) {
        last =
            column.published(i) == Vintages.UNSTAMPED ? last : Math.max(last, column.published(i));
      }
    }
    return last;
  }

  /** The names under which values are stored, such as {@code cases_total}. */
  public List<String> fieldNames() {
    return List.copyOf(columns.keySet());
  }

  /** The signals that have any value, with running totals under their daily name. */
  public List<String> signals() {
    return columns.keySet().stream()
        .filter(signal -> Companion.of(signal) == null)
        .map(
            signal ->
                signal.endsWith(TOTAL)
                    ? signal.substring(0, signal.length() - TOTAL.length())
                    : signal)
        .distinct()
        .sorted()
        .toList();
  }

  public Map<String, Vintages> columnsByAge(String signal) {
    return columns.getOrDefault(signal, new TreeMap<>());
  }

  public static int epochDay(LocalDate date) {
    return Math.toIntExact(date.toEpochDay());
  }

  private void add(String signal, String age, Vintages column) {
    if (column.size() > 0) {
      columns.computeIfAbsent(signal, s -> new TreeMap<>()).put(age, column);
    }
  }

  private Stream<Vintages> allColumns() {
    return columns.values().stream().flatMap(ages -> ages.values().stream());
  }

  private void forEachColumn(ColumnVisitor visitor) {
    columns.forEach(
        (signal, ages) -> ages.forEach((age, column) -> visitor.visit(signal, age, column)));
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  private static String readText(ByteBuffer in) {
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }

  private interface ColumnVisitor {
    void visit(String signal, String age, Vintages column);
  }
}
