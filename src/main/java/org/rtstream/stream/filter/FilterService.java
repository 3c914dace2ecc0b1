package org.rtstream.stream.filter;

import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.TaskMetadata;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.TaskId;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.runtime.Faults;
import org.rtstream.stream.runtime.Health;
import org.rtstream.stream.runtime.RocksLibrary;
import org.rtstream.stream.store.StoreTuning;
import org.rtstream.stream.wire.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the filter's topology, exactly once. */
public final class FilterService implements AutoCloseable {
  public static final String GROUP = "filter";

  private static final Logger LOG = LoggerFactory.getLogger(FilterService.class);
  private static final String PART = "the filter";
  private static final long LOOK_MS = 250;
  private static final long TOUCH_MS = 60_000;
  private static final long RETRY_MS = 1000;
  private static final int MOST_RETRY_STEPS = 5;

  /** A filter that has run this long is over its last fault. */
  private static final long RECOVERED_MS = 15_000;

  private final DaemonContext shared;
  private final Path taskDirectories;
  private final KafkaStreams streams;
  private final KafkaStreamsMetrics metrics;
  private final AtomicInteger faults = new AtomicInteger();
  private volatile long troubledAtMs;
  private long touchedAtMs;
  private Set<Integer> held = Set.of();

  public FilterService(
      DaemonContext shared, Path stateDirectory, String instanceId, String clientId) {
    this.shared = shared;
    RocksLibrary.load(stateDirectory);
    String application = shared.cluster().group(GROUP);
    taskDirectories = stateDirectory.resolve(application);
    Properties properties = new Properties();
    properties.putAll(shared.cluster().properties(tuning()));
    properties.put("application.id", application);
    properties.put("processing.guarantee", "exactly_once_v2");
    properties.put("state.dir", stateDirectory.toString());
    properties.put(
        "state.cleanup.dir.max.age.ms", Math.max(1, shared.layout().maxAgeOfCopies().toMillis()));
    properties.put("client.id", clientId);
    properties.put("main.consumer.group.instance.id", instanceId);
    streams = new SummaryMetricsStreams(new FilterTopology(shared), properties);
    streams.setUncaughtExceptionHandler(this::afterFault);
    metrics = new KafkaStreamsMetrics(streams);
    metrics.bindTo(shared.meters());
    streams.start();
  }

  /** Whether every task of this instance has its stores loaded. */
  public boolean running() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  public boolean dead() {
    return streams.state() == KafkaStreams.State.ERROR;
  }

  /** One round of watching over it. */
  public void supervise(BooleanSupplier kafkaReachable) throws InterruptedException {
    Thread.sleep(LOOK_MS);
    long nowMs = System.currentTimeMillis();
    boolean stale = stale(nowMs);
    boolean pause = stale || shared.disk().exhausted();
    if (pause && !streams.isPaused()) {
      streams.pause();
    } else if (!pause && streams.isPaused()) {
      streams.resume();
    }
    if (stale) {
      shared
          .health()
          .fail(
              PART,
              "it has been cut off from Kafka for so long that it may have missed a deletion;"
                  + " restart");
    }
    if (stale || !running()) {
      troubledAtMs = nowMs;
      return;
    }
    if (nowMs - troubledAtMs > RECOVERED_MS && faults.getAndSet(0) > 0) {
      shared.health().clear(PART);
    }
    List<TaskId> tasks =
        streams.metadataForLocalThreads().stream()
            .flatMap(thread -> thread.activeTasks().stream())
            .map(TaskMetadata::taskId)
            .toList();
    logMigration(tasks);
    if (nowMs - touchedAtMs >= TOUCH_MS && kafkaReachable.getAsBoolean()) {
      touch(tasks, nowMs);
    }
  }

  @Override
  public void close() {
    metrics.close();
    streams.close(
        CloseOptions.timeout(Duration.ofSeconds(10))
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    shared.health().clear(PART);
  }

  private StreamThreadExceptionResponse afterFault(Throwable fault) {
    troubledAtMs = System.currentTimeMillis();
    int inARow = Faults.retriable(fault) ? 0 : faults.incrementAndGet();
    if (inARow >= Health.TRIES) {
      shared.health().fail(PART, Faults.rootCause(fault));
    } else {
      LOG.warn("The filter restarts after a fault: {}", Faults.causes(fault));
    }
    Utils.sleep(RETRY_MS * Math.max(0, Math.min(inARow - Health.TRIES + 1, MOST_RETRY_STEPS)));
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  private void logMigration(List<TaskId> tasks) {
    Set<Integer> now = new TreeSet<>();
    tasks.stream()
        .filter(task -> task.subtopology() > 0)
        .forEach(task -> now.add(task.partition()));
    if (tasks.isEmpty()) {
      return;
    }
    if (!now.equals(held) && (!held.isEmpty() || now.size() < shared.partitions(Topic.KEYED))) {
      LOG.info("The filter now holds the partitions {} of {}", now, shared.partitions(Topic.KEYED));
    }
    held = now;
  }

  /** Streams drops old stores only at its start. No other instance writes to an embedded broker. */
  private boolean stale(long nowMs) {
    long limitMs = Math.max(shared.layout().maxAgeOfCopies().toMillis(), 60 * TOUCH_MS);
    return touchedAtMs > 0 && nowMs - touchedAtMs > limitMs && !shared.cluster().embedded();
  }

  /** Streams judges a store's age by its directory, which no write to the store renews. */
  private void touch(List<TaskId> tasks, long nowMs) {
    touchedAtMs = nowMs;
    for (TaskId task : tasks) {
      if (!taskDirectories.resolve(task.toString()).toFile().setLastModified(nowMs)) {
        LOG.debug("The task {} has no stores", task);
      }
    }
  }

  private static Map<String, Object> tuning() {
    Map<String, Object> tuning = new HashMap<>();
    // This holds in a flood; otherwise see PromptCommit.
    tuning.put("commit.interval.ms", 1000);
    tuning.put("poll.ms", 10);
    tuning.put("max.task.idle.ms", -1);
    tuning.put("max.poll.records", 5000);
    tuning.put("buffered.records.per.partition", 5000);
    // A commit sends at once. Until then few large batches spare the broker many flushes.
    tuning.put("producer.linger.ms", 250);
    tuning.put("producer.batch.size", 256 * 1024);
    tuning.put("producer.compression.type", "lz4");
    tuning.put("producer.max.request.size", 8 << 20);
    tuning.put("producer.retry.backoff.ms", 10);
    // A transaction's first batch is often told to retry. Those behind it would fail too, and the
    // sender would spin.
    tuning.put("producer.max.in.flight.requests.per.connection", 1);
    // These bound the wait after an instance dies.
    tuning.put("session.timeout.ms", 6000);
    tuning.put("heartbeat.interval.ms", 1000);
    tuning.put("transaction.timeout.ms", 8000);
    tuning.put("enable.transactional.statestores", true);
    tuning.put("rocksdb.config.setter", StoreTuning.class);
    // A new instance takes its share at once, rather than after a warm-up of ten minutes.
    tuning.put("acceptable.recovery.lag", Long.MAX_VALUE);
    return tuning;
  }

  /**
   * Hides the metrics of single tasks, stores, topics and brokers. There are thousands, and
   * Micrometer reads each before any filter of its own applies. Reading a store's from another
   * thread can touch a RocksDB batch that has been freed, which ends the JVM.
   */
  static final class SummaryMetricsStreams extends KafkaStreams {
    SummaryMetricsStreams(Topology topology, Properties properties) {
      super(topology, properties);
    }

    @Override
    public Map<MetricName, ? extends Metric> metrics() {
      Map<MetricName, Metric> summary = new HashMap<>(super.metrics());
      summary.keySet().removeIf(SummaryMetricsStreams::detailed);
      return summary;
    }

    private static boolean detailed(MetricName name) {
      return name.group().equals("stream-state-metrics")
          || Stream.of("task-id", "node-id", "topic").anyMatch(name.tags()::containsKey);
    }
  }
}
