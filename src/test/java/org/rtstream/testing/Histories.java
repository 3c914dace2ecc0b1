package org.rtstream.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.FeedReader;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.tracking.History;

/** Builds the histories that the engine is given. */
public final class Histories {
  public static final SeriesKey SERIES = new SeriesKey("here", "");

  /** A Monday. */
  public static final LocalDate START = LocalDate.of(2024, 1, 1);

  private Histories() {}

  /** Every series of a file, in order of region. */
  public static List<History> read(Path file, FeedOptions options) {
    Map<SeriesKey, History> histories = new TreeMap<>();
    try (InputStream in = Files.newInputStream(file)) {
      FeedReader.read(
          in,
          file.toString(),
          options,
          one -> histories.computeIfAbsent(one.series(), History::new).put(one));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return List.copyOf(histories.values());
  }

  /** One value a day from {@link #START}; NaN leaves the day out. */
  public static History daily(String signal, double... values) {
    return add(new History(SERIES), signal, values);
  }

  public static History add(History history, String signal, double... values) {
    for (int day = 0; day < values.length; day++) {
      history.put(Observation.of(history.series(), START.plusDays(day), signal, values[day]));
    }
    return history;
  }

  public static History select(History history, Predicate<Observation> wanted) {
    History part = new History(history.series());
    history.observations().stream().filter(wanted).forEach(part::put);
    return part;
  }
}
