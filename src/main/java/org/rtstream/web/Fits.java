package org.rtstream.web;

import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.estimation.StudyRunner;

/**
 * The filter's fit to a series' counts. No topic holds it, since few series are ever looked at so
 * closely: it is replayed from the history when asked for, and kept until the counts change.
 */
public final class Fits {
  private static final Request DETAILS = new Request(null, false, true, List.of(), 0);

  /** About 60 MB. */
  private static final int STATES_KEPT = 300_000;

  private static final int SERIES_KEPT = 32;

  private final Configuration configuration;
  private final Map<SeriesKey, Entry> kept = new LinkedHashMap<>(16, 0.75f, true);

  /** One replay at a time, so that readers take at most one core from the filter. */
  private final Lock replay = new ReentrantLock(true);

  private record Entry(byte[] history, Study study) {}

  Fits(Configuration configuration) {
    this.configuration = configuration;
  }

  /**
   * The study of a series, with its states and parameters.
   *
   * @throws InputException if the series cannot be fitted
   */
  public Study of(SeriesView series) {
    History history = series.usableHistory();
    if (history.isEmpty()) {
      throw new InputException(series.key() + " has no counts");
    }
    byte[] bytes = history.toBytes();
    Study known = known(series.key(), bytes);
    if (known != null) {
      return known;
    }
    replay.lock();
    try {
      known = known(series.key(), bytes);
      return known != null ? known : keep(new Entry(bytes, study(history)));
    } finally {
      replay.unlock();
    }
  }

  private Study study(History history) {
    try {
      return StudyRunner.study(
          configuration.settingsFor(history.series()).forFilter(), history, DETAILS);
    } catch (ArithmeticException e) {
      throw new InputException(history.series() + " failed: " + e.getMessage(), e);
    }
  }

  private synchronized @Nullable Study known(SeriesKey series, byte[] history) {
    Entry entry = kept.get(series);
    return entry != null && Arrays.equals(entry.history(), history) ? entry.study() : null;
  }

  private synchronized Study keep(Entry entry) {
    kept.put(entry.study().series(), entry);
    int states = kept.values().stream().mapToInt(one -> one.study().states().size()).sum();
    Iterator<Entry> oldest = kept.values().iterator();
    while (kept.size() > SERIES_KEPT || (kept.size() > 1 && states > STATES_KEPT)) {
      states -= oldest.next().study().states().size();
      oldest.remove();
    }
    return entry.study();
  }
}
