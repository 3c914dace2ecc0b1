package org.rtstream.stream.archive;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.archive.ArchivedBatch.Change;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.wire.StoredFormat;
import org.rtstream.stream.wire.Topic;

/**
 * Every series as it stood at any time since the archive's start.
 *
 * <p>A lineage is one daemon's topics, with their offsets and their own start. Restoring a backup
 * adds the lineages that it holds. At any time a series follows the lineage in which it had changed
 * last, so what an old daemon published does not linger beside what the new one publishes.
 */
public final class ResultsArchive {
  private static final String STARTS = TopicReplica.key("", "start");
  private static final String HORIZONS = TopicReplica.key("", "horizon");
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  /** A record shows only when its transaction ends, up to about this long after its time. */
  private static final long IN_FLIGHT_MS = 10_000;

  private final TopicReplica replica;
  private final GroupProgress progress;
  private volatile long completeUpToMs;

  ResultsArchive(TopicReplica replica, GroupProgress progress) {
    this.replica = replica;
    this.progress = progress;
  }

  /** The note that a lineage is archived from a time on. Its earliest such note counts. */
  static TopicReplica.Entry start(String lineage, long timeMs) {
    return note(STARTS + TopicReplica.key(lineage, timeMs));
  }

  public TopicReplica records() {
    return replica;
  }

  /**
   * Waits until all that was published by a past time has been archived and loaded.
   *
   * @throws NotReadyException if that takes long
   */
  public void awaitComplete(Instant time) throws InterruptedException {
    long nowMs = System.currentTimeMillis();
    if (time.toEpochMilli() > completeUpToMs) {
      if (!progress.await(
          Archiver.GROUP, Archiver.SOURCES, 0, System.nanoTime() + PATIENCE.toNanos())) {
        throw new NotReadyException("the archive has not yet caught up with the results");
      }
      replica.catchUp();
      completeUpToMs = nowMs - IN_FLIGHT_MS;
    }
  }

  /** The earliest time that can be asked for. */
  public Instant start() {
    long first =
        lineages().values().stream().min(Long::compare).orElseGet(System::currentTimeMillis);
    return Instant.ofEpochMilli(Math.max(first, horizonMs()));
  }

  /** The series that had observations then, by region and disease. */
  public List<SeriesView> select(Predicate<SeriesKey> wanted, Instant time) {
    Map<String, Long> lineages = lineages();
    return replica
        .series()
        .filter(wanted)
        .sorted()
        .flatMap(key -> current(key, lineages, time.toEpochMilli()).stream())
        .map(SeriesView.class::cast)
        .filter(series -> series.lastDate() != null)
        .toList();
  }

  /** Before this time, values that had been replaced are gone. */
  long horizonMs() {
    return replica
        .descending(HORIZONS)
        .mapToLong(entry -> HexFormat.fromHexDigitsToLong(entry.field(2)))
        .findFirst()
        .orElse(0);
  }

  /** Drops every value that had been replaced by a time. Any instance may, also twice. */
  void forgetBefore(Instant horizon) throws InterruptedException {
    awaitComplete(horizon);
    long horizonMs = horizon.toEpochMilli();
    if (horizonMs <= horizonMs()) {
      return;
    }
    List<TopicReplica.Entry> notes =
        new ArrayList<>(
            List.of(note(HORIZONS + TopicReplica.key(TopicReplica.ordinal(horizonMs)))));
    replica.ascending(HORIZONS).forEach(old -> notes.add(new TopicReplica.Entry(old.key(), null)));
    replica.send(notes);
    Map<String, Long> lineages = lineages();
    for (SeriesKey series : replica.series().toList()) {
      List<TopicReplica.Entry> rewritten = new ArrayList<>();
      for (String lineage : lineages.keySet()) {
        for (Topic topic : Archiver.SOURCES) {
          rewritten.addAll(compact(ArchivedBatch.prefix(series, lineage, topic), horizonMs));
        }
      }
      replica.send(rewritten);
    }
    replica.catchUp();
  }

  /** Each record is rewritten under its own key, so any part of this may be lost in a crash. */
  private List<TopicReplica.Entry> compact(String prefix, long horizonMs) {
    List<TopicReplica.Entry> rewritten = new ArrayList<>();
    Set<String> replaced = new HashSet<>();
    replica
        .descending(prefix)
        .map(ArchivedBatch::new)
        .filter(batch -> batch.firstMs() <= horizonMs)
        .forEach(
            batch -> {
              List<Change> all = batch.changes();
              Deque<Change> kept = new ArrayDeque<>();
              for (int i = all.size() - 1; i >= 0; i--) {
                Change change = all.get(i);
                if (change.timeMs() > horizonMs || replaced.add(change.key())) {
                  kept.addFirst(change);
                }
              }
              if (kept.size() < all.size()) {
                rewritten.add(batch.keeping(List.copyOf(kept)));
              }
            });
    return rewritten;
  }

  private Optional<ArchivedSeries> current(SeriesKey key, Map<String, Long> lineages, long timeMs) {
    return lineages.entrySet().stream()
        .filter(lineage -> lineage.getValue() <= timeMs)
        .map(lineage -> new ArchivedSeries(replica, key, lineage.getKey(), timeMs))
        .max(Comparator.comparingLong(ArchivedSeries::changedAtMs));
  }

  /** Each with the time of its start. */
  private Map<String, Long> lineages() {
    return replica
        .ascending(STARTS)
        .collect(
            Collectors.toMap(
                entry -> entry.field(2), entry -> Long.parseLong(entry.field(3)), Math::min));
  }

  /** Its key says it all. */
  private static TopicReplica.Entry note(String key) {
    return new TopicReplica.Entry(key, Compression.pack(StoredFormat.ARCHIVE, new byte[0]));
  }
}
