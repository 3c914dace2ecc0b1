package org.rtstream.stream.store;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.HistoryPieces;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.StoredFormat;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.Configuration;

/**
 * The counts that pass between parents and children: those that this task has received, and a note
 * of what each of its series has sent. A series sends one copy to each partition that holds a
 * relative, however many live there. Only observations pass, never an estimate, whose digits would
 * depend on timing.
 */
public final class HierarchyStore {
  private static final String NOTE = "copies";

  private final KeyValueStore<byte[], byte[]> received;
  private final KeyValueStore<byte[], byte[]> notes;
  private final BiConsumer<Destination, byte @Nullable []> out;
  private final Configuration configuration;
  private final int partitions;
  private final int ownPartition;

  /**
   * What one series has on the topic.
   *
   * @param settingsId of the whole configuration, which decides who gets what
   * @param hashes by partition and part
   */
  record Sent(int version, String settingsId, Map<String, Long> hashes) {}

  public HierarchyStore(
      DaemonContext shared,
      ProcessorContext<?, ?> context,
      BiConsumer<Destination, byte @Nullable []> out) {
    this.out = out;
    received = context.getStateStore(StoreNames.HIERARCHY);
    notes = context.getStateStore(StoreNames.PUBLISHED);
    configuration = shared.configuration();
    partitions = shared.partitions(Topic.HIERARCHY);
    ownPartition = context.taskId().partition();
  }

  public @Nullable SeriesKey parent(SeriesKey series) {
    String parent = configuration.geography().parent(series.region());
    return parent == null ? null : new SeriesKey(parent, series.disease());
  }

  public List<SeriesKey> children(SeriesKey series) {
    return configuration.geography().children(series.region()).stream()
        .map(region -> new SeriesKey(region, series.disease()))
        .toList();
  }

  public int childCount(SeriesKey series) {
    return configuration.geography().children(series.region()).size();
  }

  public boolean hasRelatives(SeriesKey series) {
    return parent(series) != null || childCount(series) > 0;
  }

  /** Whether a series belongs to this task. */
  public boolean holds(SeriesKey series) {
    return RecordKeys.partition(series, partitions) == ownPartition;
  }

  public void receive(byte[] key, byte @Nullable [] piece) {
    received.put(key, piece);
  }

  /** The series of which anything has been received. */
  public List<SeriesKey> senders() {
    return RangeCursor.series(received);
  }

  /** The pieces of one kind, {@link HistoryPieces#COPY} or {@link HistoryPieces#SUM}. */
  public RangeCursor pieces(SeriesKey series, String kind) {
    byte[] from = RecordKeys.partPrefix(series, kind);
    byte[] to = from.clone();
    to[to.length - 1]++;
    return new RangeCursor(received, from, to);
  }

  /** Whether what a series has sent is what this configuration calls for. */
  public boolean sentUnderTheseSettings(SeriesKey series) {
    Sent sent = sent(series);
    return sent == null ? !hasRelatives(series) : sent.settingsId().equals(configuration.id());
  }

  /**
   * Sends the pieces that have changed, and tombstones for those that have ended.
   *
   * @param summed whether they are a sum of children, which the series' own task then gets too
   * @return whether its own task has been sent anything
   */
  public boolean send(SeriesKey series, Map<String, byte[]> pieces, boolean summed) {
    Sent before = sent(series);
    Map<String, Long> ended = before == null ? new HashMap<>() : new HashMap<>(before.hashes());
    Map<String, Long> hashes = new TreeMap<>();
    Map<String, byte @Nullable []> changes = new LinkedHashMap<>();
    List<String> places = places(series, summed);
    pieces.forEach(
        (name, piece) -> {
          Long hash = Json.hash(piece);
          for (String place : places) {
            hashes.put(place + name, hash);
            if (!hash.equals(ended.remove(place + name))) {
              changes.put(place + name, piece);
            }
          }
        });
    ended.keySet().forEach(place -> changes.put(place, null));
    changes.forEach(
        (place, piece) -> {
          int gap = place.indexOf(' ');
          byte[] key = RecordKeys.part(series, place.substring(gap + 1));
          out.accept(
              new Destination(Topic.HIERARCHY, series, key, Integer.parseInt(place, 0, gap, 10)),
              piece);
        });
    Sent now =
        hashes.isEmpty()
            ? null
            : new Sent(StoredFormat.SENT_COPIES.version(), configuration.id(), hashes);
    if (!Objects.equals(now, before)) {
      notes.put(RecordKeys.part(series, NOTE), now == null ? null : Json.write(now));
    }
    return changes.keySet().stream().anyMatch(place -> place.contains(HistoryPieces.SUM));
  }

  /** Each partition that needs the series' counts, with the kind under which it gets them. */
  private List<String> places(SeriesKey series, boolean summed) {
    Stream<String> copies =
        Stream.concat(Stream.ofNullable(parent(series)), children(series).stream())
            .map(relative -> RecordKeys.partition(relative, partitions))
            .distinct()
            .map(partition -> partition + " " + HistoryPieces.COPY);
    return Stream.concat(
            summed ? Stream.of(ownPartition + " " + HistoryPieces.SUM) : Stream.empty(), copies)
        .toList();
  }

  private @Nullable Sent sent(SeriesKey series) {
    byte[] note = notes.get(RecordKeys.part(series, NOTE));
    if (note == null) {
      return null;
    }
    Sent sent = Json.read(note, Sent.class);
    StoredFormat.SENT_COPIES.check(sent.version());
    return sent;
  }
}
