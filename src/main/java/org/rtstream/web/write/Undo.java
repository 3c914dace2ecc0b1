package org.rtstream.web.write;

import io.javalin.http.HttpResponseException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.rtstream.feed.Limits;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.archive.SeriesChange;
import org.rtstream.stream.archive.WriteLog;

/** Puts back what one write changed, unless any of those counts has changed again. */
record Undo(WriteLog log, Write write, String id) {
  private static final int CONFLICTS_NAMED = 5;

  /** All is checked before anything is sent. */
  void run(Collection<SeriesKey> series) {
    Map<String, String> conflicts = new LinkedHashMap<>();
    series.forEach(key -> edit(key, conflicts));
    if (!conflicts.isEmpty()) {
      throw new HttpResponseException(
          409,
          "the write "
              + id
              + " cannot be undone, since its counts were changed again by "
              + conflicts.entrySet().stream()
                  .limit(CONFLICTS_NAMED)
                  .map(conflict -> conflict.getKey() + " (" + conflict.getValue() + ")")
                  .collect(Collectors.joining(", "))
              + "; undo that first, or push the right counts");
    }
    series.forEach(key -> write.add(edit(key, conflicts)));
  }

  /** Notes in {@code conflicts} an example of what each later writer has changed. */
  private SeriesEdit edit(SeriesKey key, Map<String, String> conflicts) {
    Map<Observation, Observation> before = new HashMap<>();
    Map<Observation, Observation> after = new LinkedHashMap<>();
    Map<Observation, String> lastWriter = new HashMap<>();
    for (SeriesChange change : log.changesSince(key, id)) {
      change.after().forEach(count -> lastWriter.put(SeriesEdit.keyOf(count), change.writeId()));
      if (change.writeId().equals(id)) {
        change.before().forEach(count -> before.putIfAbsent(SeriesEdit.keyOf(count), count));
        change.after().forEach(count -> after.put(SeriesEdit.keyOf(count), count));
      }
    }
    if (after.isEmpty()) {
      throw new HttpResponseException(
          409,
          "the counts that the write "
              + id
              + " changed are older than service.archive-retention-days, and no longer kept");
    }
    SeriesEdit edit = new SeriesEdit(write.stored(key, Limits.EARLIEST_DATE));
    Map<Observation, Observation> stored = SeriesEdit.byKey(edit.before());
    after.forEach(
        (count, written) -> {
          Observation now = stored.getOrDefault(count, count);
          Observation old = before.getOrDefault(count, count);
          boolean own = id.equals(lastWriter.get(count));
          // A write that broke off may not have reached this count.
          if (!SeriesEdit.same(now, written) && !(own && SeriesEdit.same(now, old))) {
            conflicts.putIfAbsent(
                own ? "a record sent straight to Kafka" : "the write " + lastWriter.get(count),
                count.signal() + " of " + key + " on " + count.date());
          }
          edit.put(old);
        });
    return edit;
  }
}
