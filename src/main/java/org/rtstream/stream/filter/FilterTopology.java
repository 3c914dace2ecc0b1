package org.rtstream.stream.filter;

import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Topic;

/** The filter: inbox, checked and keyed by series, stored, and advanced to results. */
final class FilterTopology extends Topology {
  static final String HISTORY = "history";
  static final String STATUS = "status";
  static final String PUBLISHED = "published";
  static final String ENSEMBLES = "ensembles";
  static final String DEFERRED = "deferred";
  static final String ARRIVALS = "arrivals";

  // Topology has a deprecated enum of the same name.
  private static final org.apache.kafka.streams.AutoOffsetReset EARLIEST =
      org.apache.kafka.streams.AutoOffsetReset.earliest();

  /** Brokers refuse timestamps over an hour ahead, and outgoing records inherit their cause's. */
  private static final long MAX_AHEAD_MS = Duration.ofMinutes(30).toMillis();

  FilterTopology(DaemonContext shared) {
    Cluster cluster = shared.cluster();
    TimestampExtractor time =
        (record, previous) ->
            Math.max(0, Math.min(record.timestamp(), System.currentTimeMillis() + MAX_AHEAD_MS));
    var bytes = new ByteArrayDeserializer();

    addSource(EARLIEST, "inbox", time, bytes, bytes, cluster.name(Topic.OBSERVATIONS));
    addProcessor("intake", () -> new Intake(shared), "inbox");
    addOutput("checked", cluster, "intake");

    addSource(EARLIEST, "keyed", time, bytes, bytes, cluster.name(Topic.KEYED));
    addProcessor("series", () -> new SeriesProcessor(shared), "keyed");
    addOutput("results", cluster, "series");

    addStateStore(store(HISTORY).withLoggingDisabled(), "series");
    addStateStore(store(STATUS).withLoggingDisabled(), "series");
    addStateStore(store(PUBLISHED), "series");
    addStateStore(store(DEFERRED), "series");
    // Replaying a series costs less than sending its ensemble through Kafka.
    addStateStore(store(ENSEMBLES).withLoggingDisabled(), "series");
    if (shared.partitions(Topic.OBSERVATIONS) > 1) {
      addStateStore(store(ARRIVALS), "series");
    }
    // The processor writes these topics itself, and Streams restores the stores from them. So the
    // two cannot disagree, and the history outlives a reset of the application. The public API can
    // name the topic only of a store that is read-only.
    internalTopologyBuilder.connectSourceStoreAndTopic(HISTORY, cluster.name(Topic.HISTORY));
    internalTopologyBuilder.connectSourceStoreAndTopic(STATUS, cluster.name(Topic.STATUS));
  }

  @SuppressWarnings("removal") // the interface's one abstract method
  private void addOutput(String name, Cluster cluster, String parent) {
    Map<Topic, String> topics = new EnumMap<>(Topic.class);
    Arrays.stream(Topic.values()).forEach(topic -> topics.put(topic, cluster.name(topic)));
    StreamPartitioner<Destination, byte[]> bySeries =
        (topic, destination, value, count) ->
            Optional.ofNullable(destination.series())
                .map(series -> Set.of(RecordKeys.partition(series, count)));
    this.<Destination, byte[]>addSink(
        name,
        (destination, value, context) -> topics.get(destination.topic()),
        (topic, destination) -> destination.key(),
        new ByteArraySerializer(),
        bySeries,
        parent);
  }

  private static StoreBuilder<KeyValueStore<byte[], byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
        Stores.persistentKeyValueStore(name), Serdes.ByteArray(), Serdes.ByteArray());
  }
}
