package org.rtstream.stream.filter;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.util.function.BiConsumer;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.store.HistoryStore;
import org.rtstream.stream.store.StoreNames;
import org.rtstream.stream.update.SeriesState;
import org.rtstream.stream.update.SeriesTable;
import org.rtstream.stream.update.UpdateScheduler;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.InboxRecord;
import org.rtstream.stream.wire.ResultRecords;
import org.rtstream.stream.wire.StoredFormat;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.Alert;

/**
 * Stores records as they come, and does all other work in ticks that are bounded in time.
 *
 * <p>A change and its series' pending mark are written in one transaction, and the results and the
 * cleared mark in another, so the queue of updates is rebuilt after any crash.
 */
final class SeriesProcessor extends ContextualProcessor<byte[], byte[], Destination, byte[]> {
  private static final Duration TICK = Duration.ofMillis(5);

  private final DaemonContext shared;
  private final String hierarchyTopic;
  private final Counter announced;
  private @Nullable Task task;

  SeriesProcessor(DaemonContext shared) {
    this.shared = shared;
    hierarchyTopic = shared.cluster().name(Topic.HIERARCHY);
    announced =
        Counter.builder("rtstream.alerts.announced")
            .description("Alerts sent")
            .register(shared.meters());
  }

  @Override
  public void init(ProcessorContext<Destination, byte[]> context) {
    super.init(context);
    // Streams calls this again after an aborted transaction, and then memory must start afresh.
    task = new Task();
    task.wake();
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    requireNonNull(task).take(record);
  }

  @Override
  public void close() {
    if (task != null) {
      task.stop();
    }
    task = null;
  }

  private void send(Destination destination, byte @Nullable [] value) {
    context().forward(new Record<>(destination, value, context().currentSystemTimeMs()));
  }

  /** One partition's series, from one start to the next. */
  private final class Task {
    private final BiConsumer<Destination, byte @Nullable []> out = SeriesProcessor.this::send;
    private final SeriesTable table = new SeriesTable(shared, context(), out);
    private final HistoryStore histories =
        new HistoryStore(context().getStateStore(StoreNames.HISTORY), out);
    private final HistoryWriter writer =
        new HistoryWriter(shared, context(), table, histories, out, this::outdated);
    private final UpdateScheduler scheduler =
        new UpdateScheduler(
            shared, context(), table, histories, out, writer.unfinished()::contains);
    private final WaitingAlerts alerts = new WaitingAlerts(shared.load(), scheduler::busy);
    private final PromptCommit commit = new PromptCommit(context(), shared.load());
    private @Nullable Cancellable ticking;

    private boolean resumed;

    void take(Record<byte[], byte[]> record) {
      long nowMs = context().currentSystemTimeMs();
      resume(nowMs);
      RecordMetadata origin = context().recordMetadata().orElseThrow();
      if (origin.topic().equals(hierarchyTopic)) {
        scheduler.receive(record.key(), record.value(), nowMs);
        wake();
        return;
      }
      shared.load().arrived(nowMs);
      InboxRecord keyed;
      try {
        keyed = InboxRecord.fromBytes(requireNonNullElse(record.value(), new byte[0]));
      } catch (StoredFormat.TooNewException e) {
        throw e;
      } catch (RuntimeException e) {
        writer.reject(
            new InboxRecord(
                origin.partition(),
                origin.offset(),
                record.timestamp(),
                InboxRecord.Kind.ORDINARY,
                record.value()),
            origin.topic(),
            e);
        return;
      }
      writer.take(record.key(), keyed, nowMs);
    }

    /** No tick may outlive the memory that it works on. */
    void stop() {
      rest();
      commit.close();
      scheduler.close();
    }

    /** Not in {@code init}, where nothing may be sent yet. */
    private void resume(long nowMs) {
      if (!resumed) {
        resumed = true;
        writer.unfinished().forEach(table::get);
        scheduler.resume(nowMs);
        table.all().forEach(alerts::note);
      }
    }

    private void outdated(SeriesState series) {
      scheduler.countsChanged(series, context().currentSystemTimeMs());
      wake();
    }

    /** Every tick costs a transaction, so an idle task has none. */
    void wake() {
      if (ticking == null) {
        ticking = context().schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
      }
    }

    private void tick(long nowMs) {
      resume(nowMs);
      writer.catchUp(nowMs, shared.load().budget());
      if (scheduler.run(nowMs, shared.load().budget(), alerts::note)) {
        commit.request();
      }
      alerts.release(nowMs, this::announce);
      if (scheduler.idle() && alerts.isEmpty() && writer.unfinished().isEmpty()) {
        rest();
      }
    }

    private void rest() {
      if (ticking != null) {
        ticking.cancel();
        ticking = null;
      }
    }

    private void announce(SeriesState series, Alert alert) {
      if (series.status.worthAnnouncing(alert)) {
        send(Destination.of(Topic.ALERTS, series.key), ResultRecords.alert(alert));
        announced.increment();
        commit.request();
      }
      table.save(series, series.status.afterSettling(alert));
    }
  }
}
