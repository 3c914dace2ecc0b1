package org.rtstream.stream.archive;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.filter.FilterService;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.runtime.Loop;
import org.rtstream.stream.runtime.Parts;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.view.View;
import org.rtstream.stream.view.ViewReader;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.History;

/** Runs one instance's share of the archive and the write log. */
public final class ArchiveService implements AutoCloseable {
  private static final long IDLE_MS = 100;
  private static final Duration LONGEST_BETWEEN_PRUNINGS = Duration.ofDays(1);
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  /** A write this old is taken to be in the view, whatever the filter's offsets say. */
  private static final long LONGEST_PENDING_MS = Duration.ofDays(1).toMillis();

  private final Parts parts = new Parts();
  private final View view;
  private final ViewReader reader;
  private final GroupProgress progress;
  private final ResultsArchive archive;
  private final WriteLog writes;
  private final Supplier<@Nullable Duration> retention;

  /** All that reached the inbox by this time is in the view, for a series that is not pending. */
  private final AtomicLong storedUpToMs = new AtomicLong();

  /**
   * The same for every series. The filter may defer a record, such as a deletion, while pending.
   */
  private volatile long restedUpToMs;

  private long followedPosition = -1;

  /**
   * Starts the reading side, which the web role needs.
   *
   * @param retention gives null to keep everything
   */
  public ArchiveService(
      DaemonContext shared,
      Admin admin,
      Path state,
      View view,
      ViewReader reader,
      Supplier<@Nullable Duration> retention) {
    this.view = view;
    this.reader = reader;
    this.retention = retention;
    progress = new GroupProgress(shared, admin);
    try {
      archive = new ResultsArchive(replicate(shared, admin, Topic.ARCHIVE, state), progress);
      writes = new WriteLog(replicate(shared, admin, Topic.WRITES, state));
      parts.add(new Loop("write-follower", this::followWrites, shared.health()).start());
      parts.add(new Loop("retention", this::prune, shared.health()).start());
    } catch (RuntimeException e) {
      parts.close();
      throw e;
    }
  }

  /** Starts the writing side, which belongs beside the filter. */
  public static AutoCloseable startArchiver(DaemonContext shared) {
    Parts parts = new Parts();
    parts.add(
        new Loop("archiver", parts.add(new Archiver(shared))::round, shared.health()).start());
    return parts;
  }

  public ResultsArchive archive() {
    return archive;
  }

  public WriteLog writes() {
    return writes;
  }

  /**
   * A series' counts from a date on, as they will be once the filter has stored every logged write.
   * So a write need not wait for the one before it, nor for a filter that is behind or away.
   */
  public History stored(SeriesKey series, LocalDate from) {
    // Read before the view, which can only be further on. Applying a change twice is harmless.
    long takenMs = storedUpToMs.get();
    long restedMs = pendingAfterMs();
    SeriesView known = view.get(series);
    long upToMs =
        known == null || known.status().pending() ? restedMs : Math.max(takenMs, restedMs);
    History history = known == null ? new History(series) : known.history(from);
    for (SeriesChange change : writes.sentAfter(series, upToMs)) {
      change.after().stream().filter(one -> !one.date().isBefore(from)).forEach(history::put);
    }
    return history;
  }

  /** The series that have counts, and those to which a logged write is on its way. */
  public SortedSet<SeriesKey> storedSeries() {
    SortedSet<SeriesKey> series = new TreeSet<>(writes.seriesSentAfter(pendingAfterMs()));
    view.all().forEach(one -> series.add(one.key()));
    return series;
  }

  /** Waits a while for all that the inbox holds now to be in the view, and says whether it is. */
  public boolean awaitStored() throws InterruptedException {
    long nowMs = System.currentTimeMillis();
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    if (!progress.await(FilterService.GROUP, List.of(Topic.OBSERVATIONS), 0, deadline)
        || !progress.await(FilterService.GROUP, List.of(Topic.KEYED), 1, deadline)) {
      return false;
    }
    reader.catchUp();
    storedUpToMs.accumulateAndGet(nowMs, Math::max);
    return true;
  }

  /**
   * Waits a while for each of some series to have no work pending, and says whether they had none.
   */
  public boolean awaitRest(Collection<SeriesKey> series) throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    for (SeriesKey key : series) {
      for (SeriesView one = view.get(key);
          one != null && one.status().pending();
          one = view.get(key)) {
        if (System.nanoTime() - deadline > 0) {
          return false;
        }
        Thread.sleep(IDLE_MS);
      }
    }
    return true;
  }

  @Override
  public void close() {
    parts.close();
  }

  private long pendingAfterMs() {
    return Math.max(restedUpToMs, System.currentTimeMillis() - LONGEST_PENDING_MS);
  }

  private TopicReplica replicate(DaemonContext shared, Admin admin, Topic topic, Path state) {
    TopicReplica replica = parts.add(new TopicReplica(shared, admin, topic, state));
    parts.add(new Loop(topic.label(), replica::round, shared.health()).start());
    return replica;
  }

  private void followWrites() throws InterruptedException {
    long position = writes.records().position();
    long nowMs = System.currentTimeMillis();
    if (position != followedPosition) {
      List<SeriesKey> written = writes.seriesSentAfter(pendingAfterMs());
      if (awaitStored() && awaitRest(written)) {
        restedUpToMs = nowMs;
        followedPosition = position;
      }
    }
    Thread.sleep(IDLE_MS);
  }

  private void prune() throws InterruptedException {
    Thread.sleep(10 * IDLE_MS);
    Duration kept = retention.get();
    if (kept == null) {
      return;
    }
    Instant horizon = Instant.now().minus(kept);
    Duration interval = Collections.min(List.of(kept, LONGEST_BETWEEN_PRUNINGS));
    try {
      if (horizon.minus(interval).isAfter(archive.start())) {
        archive.forgetBefore(horizon);
        writes.forgetBefore(horizon);
      }
    } catch (NotReadyException e) {
      Thread.sleep(PATIENCE.toMillis());
    }
  }
}
