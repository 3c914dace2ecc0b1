package org.rtstream.web.write;

import java.util.HashSet;
import java.util.Set;
import org.rtstream.feed.SeriesKey;

/** Makes this instance's writes to the same series take turns, so that each sees the one before. */
public final class SeriesLocks {
  private final Set<SeriesKey> held = new HashSet<>();

  /** Takes all at once, which cannot deadlock. */
  synchronized void lock(Set<SeriesKey> series) throws InterruptedException {
    while (series.stream().anyMatch(held::contains)) {
      wait();
    }
    held.addAll(series);
  }

  synchronized void unlock(Set<SeriesKey> series) {
    held.removeAll(series);
    notifyAll();
  }
}
