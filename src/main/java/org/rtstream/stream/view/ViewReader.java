package org.rtstream.stream.view;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.runtime.Faults;
import org.rtstream.stream.wire.StoredFormat;
import org.rtstream.stream.wire.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Feeds a {@link View} from its topics, from where it left off. */
public final class ViewReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ViewReader.class);
  private static final Duration POLL = Duration.ofMillis(100);

  /**
   * How often the view notes on disk that it is up to date. It bounds the reading after a crash.
   */
  private static final long CHECKPOINT_MS = 60_000;

  private final DaemonContext shared;
  private final View view;
  private final Map<TopicPartition, Topic> partitions = new HashMap<>();
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Queue<CountDownLatch> requests = new ConcurrentLinkedQueue<>();
  private final List<Target> targets = new ArrayList<>();
  private final Counter unreadable;
  private volatile boolean loaded;
  private boolean positioned;
  private long upToDateAtMs;
  private long nextCheckpointMs;

  /** The ends of the partitions at one time, and who waits for them. */
  private record Target(
      Map<TopicPartition, Long> ends, long askedAtMs, @Nullable CountDownLatch request) {}

  /** How far a partition has been read, and when it was last read to its end. */
  private record Position(Uuid topicId, long offset, long upToDateAtMs) {
    byte[] toBytes() {
      return ByteBuffer.allocate(4 * Long.BYTES)
          .putLong(topicId.getMostSignificantBits())
          .putLong(topicId.getLeastSignificantBits())
          .putLong(offset)
          .putLong(upToDateAtMs)
          .array();
    }

    static Position fromBytes(byte[] bytes) {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      return new Position(new Uuid(in.getLong(), in.getLong()), in.getLong(), in.getLong());
    }
  }

  public ViewReader(DaemonContext shared, Set<Topic> wanted, View view) {
    this.shared = shared;
    this.view = view;
    wanted.forEach(
        topic -> shared.topicPartitions(topic).forEach(one -> partitions.put(one, topic)));
    consumer =
        shared
            .cluster()
            .consumer(
                Map.of(
                    "max.poll.records",
                    10_000,
                    "fetch.max.bytes",
                    8 << 20,
                    "fetch.max.wait.ms",
                    250));
    consumer.assign(partitions.keySet());
    unreadable =
        Counter.builder("rtstream.view.unreadable")
            .description("Records on the daemon's own topics that it could not read")
            .register(shared.meters());
  }

  /** Whether the view holds all that the topics held at the start. */
  public boolean loaded() {
    return loaded;
  }

  /** Waits until the view holds all that is committed now. */
  public void catchUp() throws InterruptedException {
    CountDownLatch done = new CountDownLatch(1);
    requests.add(done);
    done.await();
  }

  public void round() throws InterruptedException {
    if (loaded && shared.disk().exhausted()) {
      Thread.sleep(POLL.toMillis());
      return;
    }
    long nowMs = System.currentTimeMillis();
    if (!positioned || (loaded && tooOld(upToDateAtMs))) {
      resume();
    }
    if (nowMs >= nextCheckpointMs) {
      targets.add(new Target(consumer.endOffsets(partitions.keySet()), nowMs, null));
      nextCheckpointMs = nowMs + CHECKPOINT_MS;
    }
    for (CountDownLatch request = requests.peek(); request != null; request = requests.peek()) {
      targets.add(new Target(consumer.endOffsets(partitions.keySet()), nowMs, request));
      requests.remove();
    }
    if (targets.stream().noneMatch(this::reached)) {
      store(consumer.poll(POLL));
    }
    for (Target target : targets.stream().filter(this::reached).toList()) {
      if (target.request() == null) {
        checkpoint(target.askedAtMs());
      } else {
        target.request().countDown();
      }
      targets.remove(target);
    }
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  /** Seeks to the stored offsets, or starts afresh if the topics no longer continue from them. */
  private void resume() {
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions.keySet());
    Map<TopicPartition, Position> stored = new HashMap<>();
    boolean continues = true;
    upToDateAtMs = System.currentTimeMillis();
    for (TopicPartition partition : partitions.keySet()) {
      byte[] bytes = view.position(partition);
      if (bytes != null) {
        Position position = Position.fromBytes(bytes);
        stored.put(partition, position);
        upToDateAtMs = Math.min(upToDateAtMs, position.upToDateAtMs());
        continues &=
            position.topicId().equals(topicId(partition))
                && position.offset() <= requireNonNull(ends.get(partition));
      }
    }
    if (!continues || tooOld(upToDateAtMs)) {
      LOG.info("The local copy of the results is outdated, and is read again from the topics");
      loaded = false;
      view.clear();
      stored.clear();
      upToDateAtMs = System.currentTimeMillis();
    }
    consumer.seekToBeginning(partitions.keySet());
    stored.forEach((partition, position) -> consumer.seek(partition, position.offset()));
    nextCheckpointMs = 0;
    positioned = true;
  }

  private boolean tooOld(long timeMs) {
    // Never less than the checkpoints allow, or a view that keeps up would be dropped.
    long limitMs = shared.layout().maxAgeOfCopies().toMillis();
    return System.currentTimeMillis() - timeMs
        > (loaded ? Math.max(limitMs, 10 * CHECKPOINT_MS) : limitMs);
  }

  private void store(ConsumerRecords<byte[], byte[]> records) {
    if (records.isEmpty()) {
      return;
    }
    // If the write fails, these records must be fetched again.
    positioned = false;
    View.Batch batch = view.batch();
    for (TopicPartition partition : records.partitions()) {
      for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
        try {
          batch.add(requireNonNull(partitions.get(partition)), record.key(), record.value());
        } catch (StoredFormat.TooNewException e) {
          unreadable.increment();
          batch.markIncomplete();
          shared.health().fail("the results are incomplete", Faults.causes(e));
        } catch (RuntimeException e) {
          unreadable.increment();
          LOG.warn("Passed over offset {} of {}: {}", record.offset(), partition, Faults.causes(e));
        }
      }
      notePosition(batch, partition);
    }
    batch.write();
    positioned = true;
  }

  private void checkpoint(long timeMs) {
    upToDateAtMs = timeMs;
    loaded = true;
    if (!shared.disk().exhausted()) {
      View.Batch batch = view.batch();
      partitions.keySet().forEach(partition -> notePosition(batch, partition));
      batch.write();
      view.flush();
    }
  }

  private void notePosition(View.Batch batch, TopicPartition partition) {
    batch.position(
        partition,
        new Position(topicId(partition), consumer.position(partition), upToDateAtMs).toBytes());
  }

  private Uuid topicId(TopicPartition partition) {
    return requireNonNull(shared.layout().ids().get(partitions.get(partition)));
  }

  private boolean reached(Target target) {
    return target.ends().entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
  }
}
