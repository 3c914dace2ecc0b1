package org.rtstream.stream.archive;

import java.util.LinkedHashMap;
import java.util.Map;

/** How many counts a write added, changed, withdrew, and left as they were. */
public record Tally(long added, long changed, long withdrawn, long unchanged) {
  public static final Tally NONE = new Tally(0, 0, 0, 0);

  public boolean changesAnything() {
    return added + changed + withdrawn > 0;
  }

  public Tally plus(Tally other) {
    return new Tally(
        added + other.added,
        changed + other.changed,
        withdrawn + other.withdrawn,
        unchanged + other.unchanged);
  }

  /** Under their public names, in order. */
  public Map<String, Long> fields() {
    Map<String, Long> fields = new LinkedHashMap<>();
    fields.put("new", added);
    fields.put("changed", changed);
    fields.put("withdrawn", withdrawn);
    fields.put("unchanged", unchanged);
    return fields;
  }
}
