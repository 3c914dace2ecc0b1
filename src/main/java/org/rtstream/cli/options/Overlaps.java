package org.rtstream.cli.options;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;

/** Notices a file that covers dates of an earlier one, as two do that each lack their region. */
final class Overlaps {
  private record Key(SeriesKey series, String signal, String age, @Nullable LocalDate reported) {}

  private record Extent(String file, LocalDate first, LocalDate last) {}

  private final Map<Key, Extent> extents = new HashMap<>();
  private @Nullable String warning;

  /** Takes the observations of one file after another. */
  void add(String file, Observation value) {
    if (warning != null) {
      return;
    }
    Key key = new Key(value.series(), value.signal(), value.age(), value.reportedOn());
    Extent seen = extents.get(key);
    LocalDate date = value.date();
    if (seen == null) {
      extents.put(key, new Extent(file, date, date));
    } else if (date.isBefore(seen.first())) {
      extents.put(key, new Extent(file, date, seen.last()));
    } else if (date.isAfter(seen.last())) {
      extents.put(key, new Extent(file, seen.first(), date));
    } else if (!seen.file().equals(file)) {
      warning =
          "warning: "
              + seen.file()
              + " and "
              + file
              + " both give "
              + value.signal()
              + " of \""
              + value.series()
              + "\" around "
              + date
              + "; on a date that both have, the later file wins";
    }
  }

  /** The first overlap, if there is any. */
  public Optional<String> warning() {
    return Optional.ofNullable(warning);
  }
}
