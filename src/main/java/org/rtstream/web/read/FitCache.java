package org.rtstream.web.read;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.estimation.StudyRunner;

/**
 * The filter's fit to a series' counts. No topic holds it, since few series are ever looked at so
 * closely: it is replayed from the history when asked for, and kept until the counts or the
 * settings change.
 */
public final class FitCache {
  private static final Request DETAILS = new Request(null, false, true, List.of(), 0);

  /** About 60 MB. */
  private static final int STATES_KEPT = 300_000;

  private static final int SERIES_KEPT = 32;

  private final Supplier<Configuration> configuration;
  private final Cache<SeriesKey, Entry> kept =
      Caffeine.newBuilder()
          .maximumWeight(STATES_KEPT)
          .<SeriesKey, Entry>weigher((series, entry) -> entry.weight())
          .build();

  /** One replay at a time, so that readers take at most one core from the filter. */
  private final Lock replay = new ReentrantLock(true);

  private record Entry(byte[][] histories, String settingsId, Study study) {
    /** The least weight bounds the number of series, and the most lets a huge one be kept alone. */
    int weight() {
      return Math.min(STATES_KEPT, Math.max(STATES_KEPT / SERIES_KEPT, study.states().size()));
    }
  }

  public FitCache(Supplier<Configuration> configuration) {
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
    Settings settings = configuration.get().settingsFor(series.key()).forFilter();
    History parent = history.parent();
    byte[][] bytes = {history.toBytes(), parent == null ? new byte[0] : parent.toBytes()};
    Study known = known(series.key(), bytes, settings);
    if (known != null) {
      return known;
    }
    replay.lock();
    try {
      Study study = known(series.key(), bytes, settings);
      if (study == null) {
        study = StudyRunner.study(settings, history, DETAILS);
        kept.put(series.key(), new Entry(bytes, settings.id(), study));
      }
      return study;
    } catch (ArithmeticException e) {
      throw new InputException(series.key() + " failed: " + e.getMessage(), e);
    } finally {
      replay.unlock();
    }
  }

  private @Nullable Study known(SeriesKey series, byte[][] histories, Settings settings) {
    Entry entry = kept.getIfPresent(series);
    return entry != null
            && entry.settingsId().equals(settings.id())
            && Arrays.deepEquals(entry.histories(), histories)
        ? entry.study()
        : null;
  }
}
