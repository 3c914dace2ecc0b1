package org.rtstream.stream.filter;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.runtime.Faults;
import org.rtstream.stream.store.HistoryStore;
import org.rtstream.stream.store.ScratchFiles;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Status;
import org.rtstream.tracking.History;

/**
 * Advances a task's changed series on the workers, and publishes what they return. During a flood
 * only series that have come to rest are advanced, so a backfill publishes most rows once.
 */
final class UpdateScheduler implements AutoCloseable {
  private static final int MAX_ADVANCING = 16;
  private static final long REST_IN_FLOOD_MS = 5_000;
  private static final long MAX_DELAY_MS = 120_000;

  private final DaemonContext shared;
  private final SeriesTable table;
  private final HistoryStore histories;
  private final Predicate<SeriesKey> unfinished;
  private final KeyValueStore<byte[], byte[]> ensembles;
  private final Publisher publisher;
  private final ScratchFiles scratch;
  private final Counter rowsSent;
  private final Timer updates;
  private final Set<SeriesState> queue = new LinkedHashSet<>();
  private final Queue<Job> finished = new ConcurrentLinkedQueue<>();
  private @Nullable Job loading;
  private int advancing;
  private volatile boolean closed;

  /** A series is {@code unfinished} while some of its records have not been merged. */
  UpdateScheduler(
      DaemonContext shared,
      ProcessorContext<?, ?> context,
      SeriesTable table,
      HistoryStore histories,
      BiConsumer<Destination, byte @Nullable []> out,
      Predicate<SeriesKey> unfinished) {
    this.shared = shared;
    this.table = table;
    this.histories = histories;
    this.unfinished = unfinished;
    ensembles = context.getStateStore(FilterTopology.ENSEMBLES);
    publisher = new Publisher(context.getStateStore(FilterTopology.PUBLISHED), out);
    scratch = new ScratchFiles(context.stateDir().toPath());
    rowsSent =
        Counter.builder("rtstream.estimates.published")
            .description("Rows sent by the filter")
            .register(shared.meters());
    updates =
        Timer.builder("rtstream.update")
            .description("Time to advance one series")
            .publishPercentileHistogram()
            .maximumExpectedValue(Duration.ofSeconds(30))
            .register(shared.meters());
  }

  /** Whether a series' results are known to be on the topics, for the settings of today. */
  boolean upToDate(SeriesState series) {
    Status.Published published = series.status.published();
    try {
      return !series.status.pending()
          && published != null
          && shared
              .configuration()
              .settingsFor(series.key)
              .forFilter()
              .id()
              .equals(series.status.settingsId())
          && publisher.remembers(series.key, published);
    } catch (InputException e) {
      return false;
    }
  }

  /** In a flood the queue is kept in order of the last change, so its head has rested longest. */
  void enqueue(SeriesState series, long nowMs) {
    if (queue.add(series)) {
      series.queuedAtMs = nowMs;
    } else if (nowMs - series.queuedAtMs < MAX_DELAY_MS && shared.load().flooded(nowMs)) {
      queue.remove(series);
      queue.add(series);
    }
  }

  /** Whether a series' results lag its counts. */
  boolean busy(SeriesState series) {
    return series.advancing || queue.contains(series);
  }

  boolean idle() {
    return queue.isEmpty() && advancing == 0;
  }

  /**
   * Starts and publishes updates while there is time, and names each series whose status that has
   * changed. It never waits for a worker: Streams would take in only a few records meanwhile.
   */
  void run(long nowMs, BooleanSupplier inTime, Consumer<SeriesState> updated) {
    start(nowMs, inTime);
    while (!finished.isEmpty()) {
      Job job = finished.remove();
      apply(job, nowMs);
      updated.accept(job.series);
      start(nowMs, inTime);
      if (!inTime.getAsBoolean()) {
        return;
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    table.all().forEach(series -> shared.health().clear(part(series)));
    scratch.close();
  }

  private void start(long nowMs, BooleanSupplier inTime) {
    do {
      Job job = loading != null ? loading : next(nowMs);
      if (job == null) {
        return;
      }
      loading = job.load.read() ? null : job;
      if (loading == null) {
        shared.load().updateQueued();
        shared.workers().execute(job);
      }
    } while (inTime.getAsBoolean());
  }

  private @Nullable Job next(long nowMs) {
    boolean flooded = shared.load().flooded(nowMs);
    for (Iterator<SeriesState> waiting = queue.iterator();
        waiting.hasNext() && advancing < MAX_ADVANCING; ) {
      SeriesState series = waiting.next();
      if (flooded
          && nowMs - series.debouncer.changedAtMs() < REST_IN_FLOOD_MS
          && nowMs - series.queuedAtMs < MAX_DELAY_MS) {
        break;
      }
      if (!series.advancing && !unfinished.test(series.key)) {
        waiting.remove();
        series.advancing = true;
        advancing++;
        return new Job(series);
      }
    }
    return null;
  }

  private void apply(Job job, long nowMs) {
    SeriesState series = job.series;
    series.advancing = false;
    advancing--;
    if (!job.load.copied()) {
      series.copiedBefore = null;
    }
    Update update = job.update;
    if (update == null) {
      enqueue(series, nowMs);
      return;
    }
    if (job.unreadable) {
      shared
          .health()
          .fail(part(series), update.problem() + "; send that date again, or delete the series");
    } else {
      shared.health().clear(part(series));
    }
    rowsSent.increment(publisher.publish(update, series.status.published(), job.afresh));
    if (update.checkpoint() != null || update.published() == null) {
      ensembles.put(RecordKeys.series(series.key), update.checkpoint());
    }
    series.endKept = job.endKept;
    Status status = series.status.after(update.settingsId(), update.published(), update.problem());
    if (queue.contains(series)) {
      table.save(series, status.asPending());
    } else if (!job.empty) {
      table.save(series, status);
    } else {
      table.remove(series);
      series.status = Status.NEW;
      scratch.remove(HistoryLoad.file(series));
      scratch.remove(job.endFile);
    }
  }

  private static String part(SeriesState series) {
    return "the series " + series.key;
  }

  /** One update. The stream thread makes it, a worker runs it, and the stream thread applies it. */
  private final class Job implements Runnable {
    final SeriesState series;
    final HistoryLoad load;
    final String endFile;

    /** Whether all must be sent, as nothing is known to be on the topics. */
    final boolean afresh;

    private final Status.@Nullable Published before;
    private final byte @Nullable [] checkpoint;
    boolean endKept;
    boolean empty;
    boolean unreadable;

    /** Null if the job must be repeated. */
    @Nullable Update update;

    Job(SeriesState series) {
      this.series = series;
      load = new HistoryLoad(series, histories, scratch);
      endFile = series.number + ".end";
      before = series.status.published();
      afresh = before == null || !publisher.remembers(series.key, before);
      checkpoint = afresh ? null : ensembles.get(RecordKeys.series(series.key));
      endKept = series.endKept && !afresh;
    }

    @Override
    public void run() {
      try {
        if (!closed) {
          updates.record(this::advance);
        }
      } catch (RuntimeException | OutOfMemoryError e) {
        unreadable = e instanceof HistoryLoad.UnreadableException;
        update = Update.failed(series.key, "", unreadable ? Faults.causes(e) : Faults.describe(e));
        endKept = false;
      } finally {
        finished.add(this);
        shared.load().updateDone(System.currentTimeMillis());
      }
    }

    private void advance() {
      History history = load.history();
      if (history != null) {
        empty = history.isEmpty();
        update =
            Update.of(
                shared.configuration(),
                history,
                before,
                checkpoint,
                endKept ? scratch.read(endFile) : null);
        byte[] end = update.end();
        endKept = end != null && scratch.write(endFile, end);
      }
    }
  }
}
