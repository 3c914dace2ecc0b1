package org.rtstream.stream.update;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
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
import org.rtstream.stream.store.HierarchyStore;
import org.rtstream.stream.store.HistoryStore;
import org.rtstream.stream.store.ScratchFiles;
import org.rtstream.stream.store.StoreNames;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.HistoryPieces;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Status;
import org.rtstream.tracking.History;

/**
 * Has the workers bring a task's changed series up to date, and publishes what they return.
 *
 * <p>With a geography a change takes three steps, each through the hierarchy topic: a child shares
 * its counts, its parent shares their sum, and the children are fitted again beside it.
 */
public final class UpdateScheduler implements AutoCloseable {
  /** A parent shares at most once in this time for each of its children. */
  private static final long SHARE_MS_PER_CHILD = 5;

  private final DaemonContext shared;
  private final SeriesTable table;
  private final HistoryStore histories;
  private final HierarchyStore hierarchy;
  private final KeyValueStore<byte[], byte[]> ensembles;
  private final Publisher publisher;
  private final ScratchFiles scratch;
  private final UpdateQueue queue;
  private final Counter rowsSent;
  private final Timer updates;
  private final Queue<SeriesJob> finished = new ConcurrentLinkedQueue<>();
  private @Nullable SeriesJob reading;
  private volatile boolean closed;

  /** A series is {@code unfinished} while some of its records have not been merged. */
  public UpdateScheduler(
      DaemonContext shared,
      ProcessorContext<?, ?> context,
      SeriesTable table,
      HistoryStore histories,
      BiConsumer<Destination, byte @Nullable []> out,
      Predicate<SeriesKey> unfinished) {
    this.shared = shared;
    this.table = table;
    this.histories = histories;
    hierarchy = new HierarchyStore(shared, context, out);
    ensembles = context.getStateStore(StoreNames.ENSEMBLES);
    publisher = new Publisher(context.getStateStore(StoreNames.PUBLISHED), out);
    scratch = new ScratchFiles(context.stateDir().toPath());
    queue = new UpdateQueue(shared.load(), unfinished);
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

  /** Queues what was left pending, what has other settings now, and what has only counts. */
  public void resume(long nowMs) {
    histories.series().forEach(table::get);
    for (SeriesKey sender : hierarchy.senders()) {
      SeriesKey parent = hierarchy.parent(sender);
      if (parent != null && hierarchy.holds(parent)) {
        table.get(parent);
      }
    }
    // Siblings in a row share their parent's run.
    List<SeriesState> byFamily = new ArrayList<>(table.all());
    byFamily.sort(
        Comparator.comparing(
            series -> requireNonNullElse(hierarchy.parent(series.key), series.key)));
    for (SeriesState series : byFamily) {
      if (!upToDate(series)) {
        table.markPending(series);
        series.fitDue = true;
      }
      if (!hierarchy.sentUnderTheseSettings(series.key)) {
        share(series, nowMs);
      } else if (series.fitDue) {
        countsChanged(series, nowMs);
      }
    }
  }

  public void countsChanged(SeriesState series, long nowMs) {
    table.markPending(series);
    series.fitDue = true;
    if (hierarchy.hasRelatives(series.key)) {
      share(series, nowMs);
    } else {
      queue.add(series, UpdateQueue.Step.FIT, nowMs);
    }
  }

  /** Takes a record of the hierarchy topic, and queues the series that depend on it. */
  public void receive(byte @Nullable [] key, byte @Nullable [] piece, long nowMs) {
    SeriesKey sender = key == null ? null : RecordKeys.ownerOf(key);
    if (key == null || sender == null) {
      return;
    }
    hierarchy.receive(key, piece);
    if (RecordKeys.parse(key).part().startsWith(HistoryPieces.SUM)) {
      SeriesState series = table.get(sender);
      series.sumChanged(piece, nowMs);
      table.markPending(series);
      queue.add(series, UpdateQueue.Step.FIT, nowMs);
      return;
    }
    SeriesKey parent = hierarchy.parent(sender);
    if (parent != null && hierarchy.holds(parent) && !hasCounts(table.get(parent))) {
      shared.load().shared(nowMs);
      table.get(parent).debouncer.touched(nowMs);
      countsChanged(table.get(parent), nowMs);
    }
    for (SeriesKey relative : hierarchy.children(sender)) {
      SeriesState child = table.find(relative);
      if (child != null) {
        child.debouncer.touched(nowMs);
        table.markPending(child);
        queue.add(child, UpdateQueue.Step.FIT_FOR_PARENT, nowMs);
      }
    }
  }

  /** Whether a series' results lag its counts. */
  public boolean busy(SeriesState series) {
    return series.advancing || series.status.pending() || queue.contains(series);
  }

  public boolean idle() {
    return queue.idle();
  }

  /**
   * Starts and publishes jobs while there is time, and names each series that has been fitted. It
   * never waits for a worker: Streams would take in only a few records meanwhile.
   *
   * @return whether anything was sent that should be committed without delay
   */
  public boolean run(long nowMs, BooleanSupplier inTime, Consumer<SeriesState> fitted) {
    boolean urgent = false;
    start(nowMs, inTime);
    while (!finished.isEmpty()) {
      SeriesJob job = finished.remove();
      queue.done(job.series);
      if (!job.own.copied()) {
        job.series.copiedBefore = null;
      }
      if (job.own.lost()) {
        countsChanged(job.series, nowMs);
      } else if (job instanceof ShareJob share) {
        publish(share, nowMs);
        urgent |= !job.series.fitDue && queue.isEmpty(UpdateQueue.Step.SHARE);
      } else {
        publish((FitJob) job);
        fitted.accept(job.series);
        // A new count does not wait for the refits of other series.
        urgent |= job.step == UpdateQueue.Step.FIT && queue.isEmpty(job.step);
      }
      urgent |= queue.idle();
      start(nowMs, inTime);
      if (!inTime.getAsBoolean()) {
        break;
      }
    }
    return urgent;
  }

  @Override
  public void close() {
    closed = true;
    table.all().forEach(series -> shared.health().clear(part(series)));
    scratch.close();
  }

  private boolean upToDate(SeriesState series) {
    Status.Published published = series.status.published();
    try {
      String settingsId = shared.configuration().settingsFor(series.key).forFilter().id();
      return !series.status.pending()
          && published != null
          && settingsId.equals(series.status.settingsId())
          && publisher.remembers(series.key, published);
    } catch (InputException e) {
      return false;
    }
  }

  private void share(SeriesState series, long nowMs) {
    queue.add(
        series,
        hierarchy.childCount(series.key) > 0
            ? UpdateQueue.Step.SHARE_AS_PARENT
            : UpdateQueue.Step.SHARE,
        nowMs);
  }

  private boolean hasCounts(SeriesState series) {
    if (series.dates == null) {
      series.dates = histories.dates(series.key);
    }
    return !series.dates.isEmpty();
  }

  private void start(long nowMs, BooleanSupplier inTime) {
    do {
      SeriesJob job = reading != null ? reading : job(queue.next(nowMs));
      if (job == null) {
        return;
      }
      reading = job.read() ? null : job;
      if (reading == null) {
        shared.load().updateQueued();
        shared.workers().execute(() -> work(job));
      }
    } while (inTime.getAsBoolean());
  }

  private @Nullable SeriesJob job(UpdateQueue.@Nullable Turn turn) {
    if (turn == null) {
      return null;
    }
    SeriesState series = turn.series();
    HistoryLoad own = new HistoryLoad(series, histories, scratch);
    if (UpdateQueue.shares(turn.step())) {
      boolean hasCounts = turn.step() == UpdateQueue.Step.SHARE || hasCounts(series);
      return new ShareJob(turn, own, shared.configuration(), hierarchy, hasCounts);
    }
    series.fitDue = queue.willShare(series);
    Status.Published before = series.status.published();
    boolean afresh = before == null || !publisher.remembers(series.key, before);
    byte[] checkpoint = afresh ? null : ensembles.get(RecordKeys.series(series.key));
    return new FitJob(turn, own, shared.configuration(), hierarchy, scratch, afresh, checkpoint);
  }

  private void work(SeriesJob job) {
    long startNs = System.nanoTime();
    try {
      History counts = closed ? null : job.own.history();
      if (counts != null) {
        job.run(counts);
      }
    } catch (RuntimeException | VirtualMachineError | AssertionError | LinkageError e) {
      job.fail(e);
    } finally {
      if (job instanceof FitJob) {
        updates.record(System.nanoTime() - startNs, TimeUnit.NANOSECONDS);
      }
      finished.add(job);
      shared.load().updateDone(System.currentTimeMillis());
    }
  }

  private void publish(ShareJob job, long nowMs) {
    SeriesState series = job.series;
    series.nextShareMs = nowMs + SHARE_MS_PER_CHILD * hierarchy.childCount(series.key);
    shared.load().shared(nowMs);
    if (job.pieces != null && hierarchy.send(series.key, job.pieces, job.summed)) {
      // It is fitted when its sum has come back.
      table.markPending(series);
      series.fitDue = queue.willShare(series);
    } else if (series.fitDue) {
      boolean flood = shared.load().flooded(nowMs) || shared.load().copiesFlood(nowMs);
      boolean await = flood && hierarchy.parent(series.key) != null;
      queue.add(series, await ? UpdateQueue.Step.AWAIT_PARENT : UpdateQueue.Step.FIT, nowMs);
    }
  }

  private void publish(FitJob job) {
    SeriesState series = job.series;
    Update update = requireNonNull(job.update);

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

    Status status = series.status.after(update.settingsId(), update.published(), update.problem());
    if (queue.contains(series)) {
      table.save(series, status.asPending());
    } else if (!job.empty) {
      table.save(series, status);
    } else {
      table.remove(series);
      series.status = Status.NEW;
      scratch.remove(HistoryLoad.file(series));
      series.ends.delete(scratch);
    }
  }

  private static String part(SeriesState series) {
    return "the series " + series.key;
  }
}
