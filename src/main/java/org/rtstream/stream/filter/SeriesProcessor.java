package org.rtstream.stream.filter;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.InboxRecord;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Results;
import org.rtstream.stream.wire.Status;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Span;

/**
 * Stores records as they come, and advances the changed series in batches that are bounded in time.
 *
 * <p>A change and its series' pending mark are written in one transaction, and the results and the
 * cleared mark in another, so the queue here is rebuilt after any crash. During a flood only series
 * that have come to rest are advanced, so a backfill publishes most rows once.
 */
final class SeriesProcessor extends ContextualProcessor<byte[], byte[], Destination, byte[]> {
  private static final Duration TICK = Duration.ofMillis(5);
  private static final long BATCH_MS = 30;
  private static final int MAX_ADVANCING = 16;
  private static final long REST_IN_FLOOD_MS = 5_000;
  private static final long MAX_DELAY_MS = 120_000;
  private static final long END_BYTES = Runtime.getRuntime().maxMemory() / 6;

  private final DaemonContext shared;
  private final Messages messages;
  private final Counter accepted;
  private final Counter rejected;
  private final Counter rowsSent;
  private final Counter announced;
  private final Timer updates;
  private @Nullable Task task;

  SeriesProcessor(DaemonContext shared) {
    this.shared = shared;
    messages = new Messages(shared.configuration().extraSignals());
    accepted = shared.records("accepted");
    rejected = shared.records("rejected");
    rowsSent =
        Counter.builder("rtstream.estimates.published")
            .description("Rows sent by the filter")
            .register(shared.meters());
    announced =
        Counter.builder("rtstream.alerts.announced")
            .description("Alerts sent")
            .register(shared.meters());
    updates =
        Timer.builder("rtstream.update")
            .description("Time to advance one series")
            .publishPercentileHistogram()
            .maximumExpectedValue(Duration.ofSeconds(30))
            .register(shared.meters());
  }

  @Override
  public void init(ProcessorContext<Destination, byte[]> context) {
    super.init(context);
    // Streams calls this again after an aborted transaction, and then memory must start afresh.
    task = new Task();
    task.resume();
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

  private void send(Destination address, byte @Nullable [] value) {
    context().forward(new Record<>(address, value, context().currentSystemTimeMs()));
  }

  /** One partition's series, from one start to the next. */
  private final class Task {
    private final HistoryStore histories =
        new HistoryStore(
            context().getStateStore(FilterTopology.HISTORY), SeriesProcessor.this::send);
    private final KeyValueStore<byte[], byte[]> statuses =
        context().getStateStore(FilterTopology.STATUS);
    private final KeyValueStore<byte[], byte[]> ensembles =
        context().getStateStore(FilterTopology.ENSEMBLES);
    private final Publisher publisher =
        new Publisher(
            context().getStateStore(FilterTopology.PUBLISHED), SeriesProcessor.this::send);
    private final @Nullable ArrivalOrder arrivals =
        shared.partitions(Topic.OBSERVATIONS) > 1
            ? new ArrivalOrder(context().getStateStore(FilterTopology.ARRIVALS))
            : null;
    private final Map<SeriesKey, SeriesState> all = new HashMap<>();
    private final Set<SeriesState> queue = new LinkedHashSet<>();
    private final WaitingAlerts alerts =
        new WaitingAlerts(shared.pace(), series -> series.advancing || queue.contains(series));
    private final Queue<Update> finished = new ConcurrentLinkedQueue<>();
    private final PromptCommit commit = new PromptCommit(context(), shared.pace());
    private long roomForEnds = END_BYTES / shared.partitions(Topic.KEYED);
    private int advancing;
    private @Nullable Cancellable ticking;

    /** Queues what was left pending, what has other settings now, and what has only a history. */
    void resume() {
      try (var stored = statuses.all()) {
        stored.forEachRemaining(
            entry -> add(RecordKeys.seriesOf(entry.key), Status.fromBytes(entry.value)));
      }
      histories.series().stream()
          .filter(key -> !all.containsKey(key))
          .forEach(key -> add(key, Status.NEW));
      for (SeriesState series : all.values()) {
        if (series.status.pending() || series.status.published() == null || outdated(series)) {
          queue.add(series);
        }
        alerts.note(series);
      }
      wake();
    }

    void take(Record<byte[], byte[]> record) {
      long nowMs = context().currentSystemTimeMs();
      shared.pace().arrived(nowMs);
      InboxRecord envelope = InboxRecord.fromBytes(record.value());
      byte[] message = envelope.message();
      try {
        if (message == null) {
          delete(RecordKeys.seriesOf(record.key()), envelope, nowMs);
        } else {
          List<Observation> observations = messages.parse(message, LocalDate.MAX);
          SeriesState series = admit(observations.get(0).series());
          checkSpan(series, observations);
          merge(series, current(series, observations, envelope), nowMs);
        }
        accepted.increment();
      } catch (InputException e) {
        rejected.increment();
        send(
            Destination.REJECTED,
            envelope.rejection(
                shared.cluster().name(Topic.OBSERVATIONS), String.valueOf(e.getMessage())));
      }
    }

    private void delete(SeriesKey key, InboxRecord envelope, long nowMs) {
      SeriesState series =
          all.containsKey(key)
              ? admit(key)
              : new SeriesState(key, Status.NEW, new AlertDebouncer(Duration.ZERO, nowMs));
      List<Observation> withdrawals =
          history(series).observations().stream().map(HistoryStore::withdrawal).toList();
      for (Observation withdrawal : current(series, withdrawals, envelope)) {
        merge(series, List.of(withdrawal), nowMs);
      }
    }

    private List<Observation> current(
        SeriesState series, List<Observation> observations, InboxRecord envelope) {
      return arrivals == null ? observations : arrivals.current(series.key, observations, envelope);
    }

    private SeriesState admit(SeriesKey key) {
      SeriesState known = all.get(key);
      if (known != null) {
        return known;
      }
      // A task sees only its own partition. Twice its share leaves room for an uneven spread.
      int limit = shared.service().maxSeries();
      if (all.size() >= Math.min(limit, 100 + 2L * limit / shared.partitions(Topic.KEYED))) {
        throw new InputException(
            key + " would be one series too many; service.max-series is " + limit);
      }
      SeriesState series = add(key, Status.NEW);
      series.history = new History(key);
      // If nothing comes to be stored, its update forgets it again.
      enqueue(series, context().currentSystemTimeMs());
      return series;
    }

    private SeriesState add(SeriesKey key, Status status) {
      SeriesState series =
          new SeriesState(
              key,
              status,
              new AlertDebouncer(shared.service().settle(), context().currentSystemTimeMs()));
      all.put(key, series);
      return series;
    }

    private void checkSpan(SeriesState series, List<Observation> message) {
      History history = history(series);
      String fault =
          history.isEmpty()
              ? null
              : Span.fault(message.get(0).date(), history.firstDate(), history.lastDate());
      if (fault != null && !message.stream().allMatch(Observation::withdrawn)) {
        throw new InputException(fault);
      }
    }

    private void merge(SeriesState series, List<Observation> message, long nowMs) {
      if (histories.merge(history(series), message)) {
        series.settling.changed(nowMs, message.get(0).date(), series::lastPublished);
        if (!series.status.pending()) {
          save(series, series.status.asPending());
        }
        enqueue(series, nowMs);
      }
    }

    /** In a flood the queue is kept in order of the last change, so its head has rested longest. */
    private void enqueue(SeriesState series, long nowMs) {
      if (queue.add(series)) {
        series.queuedAtMs = nowMs;
      } else if (nowMs - series.queuedAtMs < MAX_DELAY_MS && shared.pace().flooded(nowMs)) {
        queue.remove(series);
        queue.add(series);
      }
      wake();
    }

    /** Every tick costs a transaction, so an idle task has none. */
    private void wake() {
      if (ticking == null) {
        ticking = context().schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
      }
    }

    /** Never waits for an update: Streams would then take in only a few records between ticks. */
    private void tick(long nowMs) {
      long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(BATCH_MS);
      startUpdates(nowMs);
      boolean applied = false;
      while (!finished.isEmpty() && System.nanoTime() < deadline) {
        apply(finished.remove());
        applied = true;
        startUpdates(nowMs);
      }
      if (applied && queue.isEmpty() && advancing == 0) {
        commit.request();
      }
      alerts.release(nowMs, this::announce);
      if (queue.isEmpty() && advancing == 0 && alerts.isEmpty()) {
        rest();
      }
    }

    /** No tick may outlive the memory that it works on. */
    void stop() {
      rest();
      commit.close();
    }

    private void rest() {
      if (ticking != null) {
        ticking.cancel();
        ticking = null;
      }
    }

    private void startUpdates(long nowMs) {
      boolean flooded = shared.pace().flooded(nowMs);
      for (Iterator<SeriesState> waiting = queue.iterator();
          waiting.hasNext() && advancing < MAX_ADVANCING; ) {
        SeriesState series = waiting.next();
        if (flooded
            && nowMs - series.settling.changedAtMs() < REST_IN_FLOOD_MS
            && nowMs - series.queuedAtMs < MAX_DELAY_MS) {
          break;
        }
        if (!series.advancing) {
          waiting.remove();
          start(series);
        }
      }
    }

    private void start(SeriesState series) {
      History history = history(series).copy();
      Status.Published before = series.status.published();
      byte[] ensemble = ensembles.get(RecordKeys.series(series.key));
      byte[] end = series.end;
      series.advancing = true;
      advancing++;
      Supplier<Update> work =
          () -> Update.of(shared.configuration(), history, before, ensemble, end);
      shared.pace().updateQueued();
      shared
          .workers()
          .execute(
              () -> {
                finished.add(updates.record(work));
                shared.pace().updateDone(System.currentTimeMillis());
              });
    }

    private void apply(Update update) {
      SeriesState series = requireNonNull(all.get(update.series()));
      series.advancing = false;
      advancing--;
      rowsSent.increment(publisher.publish(update, series.status.published()));
      byte[] key = RecordKeys.series(series.key);
      if (update.checkpoint() != null || update.published() == null) {
        ensembles.put(key, update.checkpoint());
      }
      keepEnd(series, update.end());
      boolean stillPending = queue.contains(series);
      if (stillPending || !history(series).isEmpty()) {
        Status status =
            series.status.after(update.settingsId(), update.published(), update.problem());
        save(series, stillPending ? status.asPending() : status);
        alerts.note(series);
      } else {
        storeStatus(series.key, null);
        all.remove(series.key);
        alerts.forget(series);
      }
    }

    private void keepEnd(SeriesState series, byte @Nullable [] end) {
      roomForEnds += series.end == null ? 0 : series.end.length;
      series.end = end != null && end.length <= roomForEnds ? end : null;
      roomForEnds -= series.end == null ? 0 : series.end.length;
    }

    private void announce(SeriesState series, Alert alert) {
      if (series.status.worthAnnouncing(alert)) {
        send(Destination.of(Topic.ALERTS, series.key), Results.alert(alert));
        announced.increment();
        commit.request();
      }
      save(series, series.status.afterSettling(alert));
    }

    private boolean outdated(SeriesState series) {
      try {
        return !shared
            .configuration()
            .settingsFor(series.key)
            .forFilter()
            .id()
            .equals(series.status.settingsId());
      } catch (InputException e) {
        return true;
      }
    }

    private History history(SeriesState series) {
      if (series.history == null) {
        series.history = histories.load(series.key);
      }
      return series.history;
    }

    private void save(SeriesState series, Status status) {
      series.status = status;
      storeStatus(series.key, Json.write(status));
    }

    private void storeStatus(SeriesKey key, byte @Nullable [] status) {
      Destination address = Destination.of(Topic.STATUS, key);
      statuses.put(address.key(), status);
      send(address, status);
    }
  }
}
