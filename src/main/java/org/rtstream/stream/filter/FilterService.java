package org.rtstream.stream.filter;

import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.rocksdb.NativeLibraryLoader;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.runtime.Faults;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the filter's topology, exactly once. */
public final class FilterService implements AutoCloseable {
  public static final String GROUP = "filter";

  private static final Logger LOG = LoggerFactory.getLogger(FilterService.class);

  private final KafkaStreams streams;
  private final KafkaStreamsMetrics metrics;

  public FilterService(
      DaemonContext shared, Path stateDirectory, String instanceId, String clientId) {
    loadRocksDb(stateDirectory);
    Properties properties = new Properties();
    properties.putAll(shared.cluster().properties(tuning()));
    properties.put("application.id", shared.cluster().group(GROUP));
    properties.put("processing.guarantee", "exactly_once_v2");
    properties.put("state.dir", stateDirectory.toString());
    properties.put("client.id", clientId);
    properties.put("main.consumer.group.instance.id", instanceId);
    streams = new KafkaStreams(new FilterTopology(shared), properties);
    streams.setUncaughtExceptionHandler(
        fault -> {
          LOG.warn("The filter restarts after a fault: {}", Faults.causes(fault));
          return StreamThreadExceptionResponse.REPLACE_THREAD;
        });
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

  @Override
  public void close() {
    metrics.close();
    streams.close(
        CloseOptions.timeout(Duration.ofSeconds(10))
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }

  private static Map<String, Object> tuning() {
    Map<String, Object> tuning = new HashMap<>();
    // This holds in a flood; otherwise see PromptCommit.
    tuning.put("commit.interval.ms", 400);
    tuning.put("poll.ms", 10);
    tuning.put("max.task.idle.ms", -1);
    tuning.put("max.poll.records", 5000);
    tuning.put("buffered.records.per.partition", 5000);
    tuning.put("producer.linger.ms", 20);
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
    // A new instance takes its share at once, rather than after a warm-up of ten minutes.
    tuning.put("acceptable.recovery.lag", Long.MAX_VALUE);
    return tuning;
  }

  /** Left to itself, RocksDB unpacks 15 MB under a new temporary name, which each crash leaks. */
  private static void loadRocksDb(Path stateDirectory) {
    try {
      NativeLibraryLoader.getInstance()
          .loadLibrary(Files.createDirectories(stateDirectory).toString());
    } catch (IOException | UnsatisfiedLinkError e) {
      LOG.debug("RocksDB will be loaded from the temporary directory", e);
    }
  }
}
