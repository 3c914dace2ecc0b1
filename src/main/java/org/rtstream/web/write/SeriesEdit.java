package org.rtstream.web.write;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.archive.SeriesChange;
import org.rtstream.stream.archive.Tally;
import org.rtstream.tracking.History;
import org.rtstream.web.upload.SentCounts;

/** One series' stored counts, and what a write makes of them. */
public final class SeriesEdit {
  private final History before;
  private final History after;

  /** By count, so that one which is set twice is sent and tallied once. */
  private final Map<Observation, Observation> sent = new LinkedHashMap<>();

  public SeriesEdit(History stored) {
    before = stored;
    after = stored.copy();
  }

  /** Names a count, whatever its value. */
  static Observation keyOf(Observation count) {
    return SentCounts.withValue(count, Double.NaN);
  }

  public SeriesKey series() {
    return before.series();
  }

  History before() {
    return before;
  }

  History after() {
    return after;
  }

  /** Stores, replaces or withdraws a count. */
  public void put(Observation count) {
    after.put(count);
    sent.put(keyOf(count), count);
  }

  /** Withdraws the stored counts between two dates, both included, that have not been put. */
  void withdrawTheRest(LocalDate from, LocalDate to) {
    for (Observation old : before.observations()) {
      if (!old.date().isBefore(from) && !old.date().isAfter(to) && !sent.containsKey(keyOf(old))) {
        put(keyOf(old));
      }
    }
  }

  /** Also those that seem unchanged, since a record may have come through Kafka meanwhile. */
  Collection<Observation> sent() {
    return sent.values();
  }

  SeriesChange change(String writeId) {
    Map<Observation, Observation> stored = byKey(before);
    List<Observation> old = new ArrayList<>();
    List<Observation> changed = new ArrayList<>();
    sent.forEach(
        (key, count) -> {
          Observation was = stored.getOrDefault(key, key);
          if (!same(was, count)) {
            changed.add(count);
            if (!was.withdrawn()) {
              old.add(was);
            }
          }
        });
    return new SeriesChange(writeId, old, changed);
  }

  Tally tally(SeriesChange change) {
    long withdrawn = change.after().stream().filter(Observation::withdrawn).count();
    return new Tally(
        change.after().size() - change.before().size(),
        change.before().size() - withdrawn,
        withdrawn,
        sent.size() - change.after().size());
  }

  static Map<Observation, Observation> byKey(History history) {
    Map<Observation, Observation> counts = new HashMap<>();
    history.observations().forEach(count -> counts.put(keyOf(count), count));
    return counts;
  }

  /** Whether two versions of one count store the same. */
  static boolean same(Observation one, Observation other) {
    return one.withdrawn()
        ? other.withdrawn()
        : one.value() == other.value() && one.days() == other.days();
  }
}
