package org.rtstream.stream.view;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import java.io.IOException;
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
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.runtime.Faults;
import org.rtstream.stream.wire.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Feeds a {@link View} from the start of its topics. */
public final class ViewReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ViewReader.class);
  private static final Duration POLL = Duration.ofMillis(100);

  private final View view;
  private final Map<String, Topic> topics = new HashMap<>();
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Queue<CountDownLatch> requests = new ConcurrentLinkedQueue<>();
  private final Map<CountDownLatch, Map<TopicPartition, Long>> targets = new HashMap<>();
  private final CountDownLatch loaded = new CountDownLatch(1);
  private final Counter unreadable;

  public ViewReader(DaemonContext shared, Set<Topic> wanted, View view) {
    this.view = view;
    List<TopicPartition> partitions = new ArrayList<>();
    for (Topic topic : wanted) {
      topics.put(shared.cluster().name(topic), topic);
      for (int partition = 0; partition < shared.partitions(topic); partition++) {
        partitions.add(new TopicPartition(shared.cluster().name(topic), partition));
      }
    }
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
    consumer.assign(partitions);
    requests.add(loaded);
    unreadable =
        Counter.builder("rtstream.view.unreadable")
            .description("Records on the daemon's own topics that it could not read")
            .register(shared.meters());
  }

  /** Whether the view holds all that the topics held at the start. */
  public boolean loaded() {
    return loaded.getCount() == 0;
  }

  /** Waits until the view holds all that is committed now. */
  public void catchUp() throws InterruptedException {
    CountDownLatch done = new CountDownLatch(1);
    requests.add(done);
    done.await();
  }

  public void round() {
    for (CountDownLatch request = requests.peek(); request != null; request = requests.peek()) {
      targets.put(request, consumer.endOffsets(consumer.assignment()));
      requests.remove();
    }
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
      try {
        view.accept(requireNonNull(topics.get(record.topic())), record.key(), record.value());
      } catch (IOException | RuntimeException e) {
        unreadable.increment();
        LOG.warn(
            "Passed over offset {} of {}-{}: {}",
            record.offset(),
            record.topic(),
            record.partition(),
            Faults.causes(e));
      }
    }
    for (CountDownLatch request : List.copyOf(targets.keySet())) {
      if (requireNonNull(targets.get(request)).entrySet().stream()
          .allMatch(end -> consumer.position(end.getKey()) >= end.getValue())) {
        targets.remove(request);
        request.countDown();
      }
    }
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
