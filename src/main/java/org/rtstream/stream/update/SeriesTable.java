package org.rtstream.stream.update;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.runtime.Faults;
import org.rtstream.stream.store.StoreNames;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Status;
import org.rtstream.stream.wire.StoredFormat;
import org.rtstream.stream.wire.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The series of one task, each with its stored status. */
public final class SeriesTable {
  private static final Logger LOG = LoggerFactory.getLogger(SeriesTable.class);

  private final DaemonContext shared;
  private final ProcessorContext<?, ?> context;
  private final KeyValueStore<byte[], byte[]> statuses;
  private final BiConsumer<Destination, byte @Nullable []> out;
  private final Map<SeriesKey, SeriesState> all = new HashMap<>();
  private long numbered;

  public SeriesTable(
      DaemonContext shared,
      ProcessorContext<?, ?> context,
      BiConsumer<Destination, byte @Nullable []> out) {
    this.shared = shared;
    this.context = context;
    this.out = out;
    statuses = context.getStateStore(StoreNames.STATUS);
    try (var stored = statuses.all()) {
      stored.forEachRemaining(entry -> load(entry.key, entry.value));
    }
  }

  public Collection<SeriesState> all() {
    return all.values();
  }

  public @Nullable SeriesState find(SeriesKey key) {
    return all.get(key);
  }

  /** Adds the series if it is new, whatever the limit. */
  public SeriesState get(SeriesKey key) {
    SeriesState known = all.get(key);
    return known != null ? known : add(key, Status.NEW);
  }

  /** Throws if a new series would be one too many. */
  public void checkRoom(SeriesKey key) {
    // A task sees only its own partition. Twice its share leaves room for an uneven spread.
    int limit = shared.service().maxSeries();
    if (all.size() >= Math.min(limit, 100 + 2L * limit / shared.partitions(Topic.KEYED))) {
      throw new InputException(
          key + " would be one series too many; service.max-series is " + limit);
    }
  }

  void markPending(SeriesState series) {
    if (!series.status.pending()) {
      save(series, series.status.asPending());
    }
  }

  public void save(SeriesState series, Status status) {
    series.status = status;
    store(series.key, Json.write(status));
  }

  void remove(SeriesState series) {
    store(series.key, null);
    all.remove(series.key);
  }

  private void load(byte[] key, byte[] value) {
    SeriesKey series = RecordKeys.ownerOf(key);
    if (series == null) {
      return;
    }
    try {
      add(series, Status.fromBytes(value));
    } catch (StoredFormat.TooNewException e) {
      throw e;
    } catch (RuntimeException e) {
      LOG.warn(
          "The status of {} cannot be read, and is worked out again: {}", series, Faults.causes(e));
      add(series, Status.NEW);
    }
  }

  private SeriesState add(SeriesKey key, Status status) {
    var debouncer = new AlertDebouncer(shared.service().settle(), context.currentSystemTimeMs());
    SeriesState series = new SeriesState(key, numbered++, status, debouncer);
    all.put(key, series);
    return series;
  }

  private void store(SeriesKey key, byte @Nullable [] status) {
    Destination destination = Destination.of(Topic.STATUS, key);
    statuses.put(destination.key(), status);
    out.accept(destination, status);
  }
}
