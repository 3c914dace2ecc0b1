package org.rtstream.stream.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.kafka.AcknowledgedSends;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.runtime.DiskSpace;
import org.rtstream.stream.runtime.RocksLibrary;
import org.rtstream.stream.view.ViewStore;
import org.rtstream.stream.wire.Topic;

/**
 * A compacted topic of one partition, and its copy on the local disk. A key is a list of fields,
 * each followed by a tab, so records that share their first fields lie together and in order.
 */
public final class TopicReplica implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private static final int LARGEST_PAGE = 64;

  /** It sorts before every key of the topic. */
  private static final byte[] POSITION = {0};

  private final Cluster cluster;
  private final Admin admin;
  private final DiskSpace disk;
  private final TopicPartition partition;
  private final String topicId;
  private final ViewStore store;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final KafkaProducer<byte[], byte[]> producer;
  private volatile long position;
  private boolean positioned;

  /** A record; without a value, a tombstone. */
  public record Entry(String key, byte @Nullable [] value) {
    String field(int index) {
      return key.split("\t", -1)[index];
    }

    /** The value of an entry that was read from the copy, which holds no tombstones. */
    public byte[] bytes() {
      return requireNonNull(value);
    }
  }

  TopicReplica(DaemonContext shared, Admin admin, Topic topic, Path state) {
    this.admin = admin;
    cluster = shared.cluster();
    disk = shared.disk();
    partition = new TopicPartition(cluster.name(topic), 0);
    topicId = String.valueOf(shared.layout().ids().get(topic));
    RocksLibrary.load(state);
    store = new ViewStore(state.resolve(partition.topic()));
    byte[] stored = store.get(POSITION);
    String[] noted = stored == null ? new String[] {""} : new String(stored, UTF_8).split(" ");
    if (noted[0].equals(topicId)) {
      position = Long.parseLong(noted[1]);
    } else if (stored != null) {
      store.clear();
    }
    consumer = cluster.consumer(Map.of("auto.offset.reset", "none", "max.poll.records", 5000));
    consumer.assign(List.of(partition));
    producer = cluster.producer();
  }

  static String key(Object... fields) {
    StringBuilder key = new StringBuilder();
    for (Object field : fields) {
      key.append(field).append('\t');
    }
    return key.toString();
  }

  /** A field that sorts as its number does. */
  static String ordinal(long number) {
    return HexFormat.of().toHexDigits(number);
  }

  /** Returns once Kafka has them all. The copy has them after the next {@link #catchUp}. */
  public void send(List<Entry> entries) {
    send(cluster, producer, partition.topic(), entries);
  }

  static void send(
      Cluster cluster, KafkaProducer<byte[], byte[]> producer, String topic, List<Entry> entries) {
    AcknowledgedSends sends = new AcknowledgedSends(cluster, producer);
    for (Entry entry : entries) {
      sends.add(new ProducerRecord<>(topic, 0, entry.key().getBytes(UTF_8), entry.value()));
    }
    sends.finish();
  }

  /** Waits until the copy holds all that the topic holds now, or throws. */
  public void catchUp() throws InterruptedException {
    long end =
        cluster
            .answer(
                admin
                    .listOffsets(Map.of(partition, OffsetSpec.latest()))
                    .partitionResult(partition))
            .offset();
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    synchronized (this) {
      while (position < end) {
        long left = deadline - System.nanoTime();
        if (left <= 0) {
          throw new NotReadyException(partition.topic() + " is being loaded");
        }
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
    }
  }

  long position() {
    return position;
  }

  @Nullable Entry get(String key) {
    byte[] value = store.get(key.getBytes(UTF_8));
    return value == null ? null : new Entry(key, value);
  }

  /** The entries whose keys begin so. Each is read when it is reached. */
  public Stream<Entry> ascending(String prefix) {
    byte[] end = end(prefix);
    byte[] start = prefix.isEmpty() ? new byte[] {1} : prefix.getBytes(UTF_8);
    return entries(
        store.first(start, end),
        last -> store.first(Arrays.copyOf(last.key(), last.key().length + 1), end));
  }

  Stream<Entry> descending(String prefix) {
    byte[] start = prefix.getBytes(UTF_8);
    // Most readers stop at the first, and some go through all: so each page is twice the last.
    return Stream.iterate(
            store.lastOnes(start, end(prefix), 1),
            page -> !page.isEmpty(),
            page ->
                store.lastOnes(
                    start,
                    page.get(page.size() - 1).key(),
                    Math.min(2 * page.size(), LARGEST_PAGE)))
        .flatMap(List::stream)
        .map(TopicReplica::entry);
  }

  /** The series whose region and disease begin a key, found with one seek each. */
  Stream<SeriesKey> series() {
    return entries(
            store.first(end(key("")), end("")),
            last -> {
              String[] fields = new String(last.key(), UTF_8).split("\t", -1);
              return store.first(end(key(fields[0], fields[1])), end(""));
            })
        .map(entry -> new SeriesKey(entry.field(0), entry.field(1)));
  }

  void round() throws InterruptedException {
    if (disk.exhausted()) {
      Thread.sleep(POLL.toMillis());
      return;
    }
    List<ViewStore.Entry> batch = new ArrayList<>();
    try {
      if (!positioned) {
        consumer.seek(partition, position);
      }
      // Until this batch is written, any fault must lead back to its start.
      positioned = false;
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        if (record.key() != null) {
          batch.add(new ViewStore.Entry(record.key(), record.value()));
        }
      }
    } catch (OffsetOutOfRangeException e) {
      // The topic has been put back to an earlier time.
      store.clear();
      position = consumer.beginningOffsets(List.of(partition)).getOrDefault(partition, 0L);
      return;
    }
    long reached = consumer.position(partition);
    if (reached != position) {
      batch.add(new ViewStore.Entry(POSITION, (topicId + " " + reached).getBytes(UTF_8)));
      store.write(batch);
      synchronized (this) {
        position = reached;
        notifyAll();
      }
    }
    positioned = true;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
    producer.close(Duration.ofSeconds(2));
    store.close();
  }

  /** No UTF-8 holds this byte. */
  private static byte[] end(String prefix) {
    byte[] bytes = (prefix + " ").getBytes(UTF_8);
    bytes[bytes.length - 1] = (byte) 0xff;
    return bytes;
  }

  private static Stream<Entry> entries(
      ViewStore.@Nullable Entry first, Function<ViewStore.Entry, ViewStore.@Nullable Entry> next) {
    return Stream.iterate(first, Objects::nonNull, next::apply).map(TopicReplica::entry);
  }

  private static Entry entry(ViewStore.Entry stored) {
    return new Entry(new String(stored.key(), UTF_8), stored.value());
  }
}
