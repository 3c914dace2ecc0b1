package org.rtstream.stream.view;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.runtime.RocksLibrary;
import org.rtstream.stream.wire.HistoryPieces;
import org.rtstream.stream.wire.HistoryRecord;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.ResultRecords;
import org.rtstream.stream.wire.Smoothed;
import org.rtstream.stream.wire.Status;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.History;
import org.rtstream.tracking.geography.Geography;

/**
 * This instance's copy of the history and the results of every series. It lies on disk, with the
 * offsets that it has reached, so a restart reads on from there.
 */
public final class View implements AutoCloseable {
  /** A store of another layout is not migrated, but read again from the topics. */
  private static final byte[] LAYOUT = {1};

  private static final byte[] LAYOUT_KEY = ViewKeys.of("", "layout");
  private static final String ALERTS = "alerts";
  private static final String ALERTS_BY_SERIES = "alerts by series";
  private static final String POSITIONS = "positions";

  private final ViewStore store;
  private final Supplier<Geography> geography;
  private final Map<SeriesKey, StoredSeries> series = new ConcurrentHashMap<>();

  /** From the clock, so that a page which outlives a restart does not meet an old number again. */
  private final AtomicLong revision = new AtomicLong(System.currentTimeMillis() * 1000);

  private volatile int alertCount;

  /** Opens the store in a directory, or begins one. */
  public View(Path directory, Supplier<Geography> geography) {
    this.geography = geography;
    RocksLibrary.load(requireNonNull(directory.getParent()));
    store = new ViewStore(directory);
    if (Arrays.equals(store.get(LAYOUT_KEY), LAYOUT)) {
      load();
    } else {
      clear();
    }
  }

  /** Rises with every change to any series. */
  public long revision() {
    return revision.get();
  }

  /** The series that have observations or a sum of their children, by region and disease. */
  public List<SeriesView> all() {
    return select(key -> true);
  }

  public List<SeriesView> select(Predicate<SeriesKey> wanted) {
    return series.values().stream()
        .filter(one -> wanted.test(one.key()) && one.observed())
        .sorted(Comparator.comparing(SeriesView::key))
        .map(SeriesView.class::cast)
        .toList();
  }

  /** Null unless the series has observations. */
  public @Nullable SeriesView get(SeriesKey key) {
    StoredSeries found = series.get(key);
    return found != null && found.observed() ? found : null;
  }

  public int size() {
    return series.size();
  }

  /**
   * Every announcement so far, oldest first, as cells in the order of {@code Alert.COLUMNS}. Each
   * is read from disk when it is reached.
   */
  public List<List<String>> alerts() {
    int count = alertCount;
    return new AbstractList<>() {
      @Override
      public List<String> get(int index) {
        byte[] key = ViewKeys.of("", ALERTS, ViewKeys.ordinal(Objects.checkIndex(index, count)));
        return alertCells(requireNonNull(store.get(key)));
      }

      @Override
      public int size() {
        return count;
      }
    };
  }

  /** Those of one series, which outlast its deletion. */
  public List<List<String>> alerts(SeriesKey key) {
    List<List<String>> found = new ArrayList<>();
    byte[] all = ViewKeys.of("", ALERTS_BY_SERIES, key.region(), key.disease());
    store.scan(all, ViewKeys.after(all), (place, alert) -> found.add(alertCells(alert)));
    return found;
  }

  /** Also those that are deleted but still have results. */
  public Collection<StoredSeries> everyTrace() {
    return series.values();
  }

  /** Only one thread may write batches, and one at a time. */
  public Batch batch() {
    return new Batch();
  }

  @Override
  public void close() {
    store.close();
  }

  /** What {@link Batch#position} last stored for a partition. */
  byte @Nullable [] position(TopicPartition partition) {
    return store.get(positionKey(partition));
  }

  void flush() {
    store.flush();
  }

  void clear() {
    series.clear();
    alertCount = 0;
    store.clear();
    store.write(List.of(new ViewStore.Entry(LAYOUT_KEY, LAYOUT)));
    revision.incrementAndGet();
  }

  private void load() {
    byte[] end = {(byte) 0xff};
    for (ViewStore.Entry next = store.first(new byte[] {1}, end); next != null; ) {
      SeriesKey key = new SeriesKey(ViewKeys.field(next.key(), 0), ViewKeys.field(next.key(), 1));
      trace(key).load();
      next = store.first(ViewKeys.after(ViewKeys.of(key.region(), key.disease())), end);
    }
    byte[] alerts = ViewKeys.of("", ALERTS);
    ViewStore.Entry last = store.last(alerts, ViewKeys.after(alerts));
    alertCount = last == null ? 0 : ViewKeys.number(ViewKeys.field(last.key(), 2)) + 1;
  }

  private StoredSeries trace(SeriesKey key) {
    return series.computeIfAbsent(key, absent -> new StoredSeries(key, store, this::parent));
  }

  private @Nullable StoredSeries parent(SeriesKey child) {
    String parent = geography.get().parent(child.region());
    return parent == null ? null : series.get(new SeriesKey(parent, child.disease()));
  }

  private static byte[] positionKey(TopicPartition partition) {
    return ViewKeys.of("", POSITIONS, partition.toString());
  }

  private static List<String> alertCells(byte[] alert) {
    try {
      return ResultRecords.ALERT.cells(alert);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Records that are stored together with the offsets that follow them. */
  public final class Batch {
    private final List<ViewStore.Entry> entries = new ArrayList<>();
    private final List<Runnable> summaries = new ArrayList<>();
    private final Set<SeriesKey> shrunk = new HashSet<>();
    private int alerts = alertCount;

    private Batch() {}

    /** Throws for a record that cannot be read, which then leaves no trace. */
    public Batch add(Topic topic, byte[] key, byte @Nullable [] value) {
      if (topic == Topic.ALERTS) {
        addAlert(requireNonNull(value));
        return this;
      }
      RecordKeys.Key fields = RecordKeys.parse(key);
      SeriesKey owner = fields.series();
      if (owner.region().isEmpty() || (owner.region() + owner.disease()).indexOf('\0') >= 0) {
        throw new IllegalArgumentException("its key names no series");
      }
      switch (topic) {
        case ESTIMATES -> {
          String date = fields.date().toString();
          if (value != null) {
            Json.checkObject(value);
          }
          put(
              owner,
              topic,
              value,
              one -> one.estimateStored(fields.method(), date, value),
              fields.method(),
              date);
        }
        case HISTORY -> {
          LocalDate date = fields.date();
          boolean deleted = HistoryRecord.decode(value).isEmpty();
          put(
              owner,
              topic,
              value,
              one -> one.dayStored(date, deleted),
              date.toString(),
              fields.reportedOn());
        }
        case HIERARCHY -> {
          if (fields.part().startsWith(HistoryPieces.SUM)) {
            if (value != null) {
              History.fromBytes(owner, value);
            }
            put(owner, topic, value, StoredSeries::sumStored, fields.part());
          }
        }
        case FORECASTS -> {
          if (value != null) {
            Json.checkObject(value);
          }
          put(owner, topic, value, one -> {});
        }
        case STATUS -> {
          Status status = value == null ? Status.NEW : Status.fromBytes(value);
          put(owner, topic, value, one -> one.statusStored(status));
        }
        case SMOOTHED -> {
          Smoothed smoothed = value == null ? Smoothed.NONE : Smoothed.fromBytes(value);
          requireNonNull(smoothed.windows());
          put(owner, topic, value, one -> one.smoothedStored(smoothed));
        }
        default -> throw new IllegalArgumentException(topic + " is no part of the view");
      }
      return this;
    }

    public void write() {
      store.write(entries);
      summaries.forEach(Runnable::run);
      shrunk.stream().filter(key -> trace(key).isEmpty()).forEach(series::remove);
      if (alertCount != alerts) {
        alertCount = alerts;
        revision.incrementAndGet();
      }
    }

    void position(TopicPartition partition, byte[] position) {
      entries.add(new ViewStore.Entry(positionKey(partition), position));
    }

    /** Has the next start read the topics from their beginning. */
    void markIncomplete() {
      entries.add(new ViewStore.Entry(LAYOUT_KEY, null));
    }

    private void addAlert(byte[] alert) {
      List<String> cells = alertCells(alert);
      if (cells.get(Alert.COLUMNS.indexOf("as_of")).isEmpty()) {
        throw new IllegalArgumentException("it is no alert");
      }
      String place = ViewKeys.ordinal(alerts++);
      String region = cells.get(Alert.COLUMNS.indexOf("region"));
      String disease = cells.get(Alert.COLUMNS.indexOf("disease"));
      entries.add(new ViewStore.Entry(ViewKeys.of("", ALERTS, place), alert));
      entries.add(
          new ViewStore.Entry(ViewKeys.of("", ALERTS_BY_SERIES, region, disease, place), alert));
    }

    private void put(
        SeriesKey owner,
        Topic topic,
        byte @Nullable [] value,
        Consumer<StoredSeries> summary,
        String... fields) {
      entries.add(new ViewStore.Entry(ViewKeys.of(owner, topic, fields), value));
      summaries.add(
          () -> {
            StoredSeries one = trace(owner);
            summary.accept(one);
            one.revise(revision.incrementAndGet(), topic);
          });
      if (value == null) {
        shrunk.add(owner);
      }
    }
  }
}
