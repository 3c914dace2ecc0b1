package org.rtstream.web.page;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.forecasts.ForecastReplay;
import org.rtstream.tracking.forecasts.TrackRecord;

/** Track records, replayed when asked for and kept until the counts or the settings change. */
final class TrackRecordCache {
  private static final int SERIES_KEPT = 64;

  private record Key(SeriesKey series, String settingsId, String countsId) {}

  private final Cache<Key, TrackRecord> kept =
      Caffeine.newBuilder().maximumSize(SERIES_KEPT).build();

  /** One replay at a time, so that readers cannot crowd out the filter. */
  private final Lock replay = new ReentrantLock(true);

  TrackRecord of(Settings settings, History history) {
    if (history.isEmpty()) {
      throw new InputException(history.series() + " has no counts");
    }
    return kept.get(
        new Key(history.series(), settings.id(), PageRoutes.countsId(history)),
        key -> {
          replay.lock();
          try {
            return ForecastReplay.run(settings, history);
          } catch (ArithmeticException e) {
            throw new InputException(history.series() + " failed: " + e.getMessage(), e);
          } finally {
            replay.unlock();
          }
        });
  }
}
