package org.rtstream.web.upload;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Span;

/** What a feed says of one series, held compactly. Of two values for one count, the later stays. */
public final class SentCounts {
  private final History values;

  /** A zero for each count that is withdrawn. */
  private final History withdrawals;

  public SentCounts(SeriesKey series) {
    values = new History(series);
    withdrawals = new History(series);
  }

  /** A sink that sorts observations into their series. */
  public static Consumer<Observation> into(Map<SeriesKey, SentCounts> all) {
    return one -> all.computeIfAbsent(one.series(), SentCounts::new).add(one);
  }

  /** The same count with another value; NaN withdraws it. */
  public static Observation withValue(Observation one, double value) {
    return new Observation(
        one.series(), one.age(), one.date(), one.signal(), value, 0, one.reportedOn());
  }

  public void add(Observation one) {
    values.put(one);
    if (one.withdrawn() || !withdrawals.isEmpty()) {
      withdrawals.put(withValue(one, one.withdrawn() ? 0 : Double.NaN));
    }
  }

  /** Without the withdrawals. */
  public History values() {
    return values;
  }

  /** The values, and then the withdrawals. */
  public List<Observation> observations() {
    List<Observation> all = new ArrayList<>(values.observations());
    withdrawals.observations().forEach(one -> all.add(withValue(one, Double.NaN)));
    return all;
  }

  /** Whether it speaks of a field, such as {@code cases_total}. */
  public boolean has(String field) {
    return !values.columnsByAge(field).isEmpty() || !withdrawals.columnsByAge(field).isEmpty();
  }

  /** Why its dates cannot all be right, or null. */
  public @Nullable String spanFault() {
    return values.isEmpty() ? null : Span.fault(values.firstDate(), values.lastDate());
  }
}
