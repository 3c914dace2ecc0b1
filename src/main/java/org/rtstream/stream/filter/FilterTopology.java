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
import org.rtstream.stream.store.StoreNames;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.Topic;

/** The filter: inbox, checked and keyed by series, stored, and advanced to results. */
final class FilterTopology extends Topology {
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
    // The processor's own output comes back here, in the partitions of a series' relatives.
    addSource(EARLIEST, "hierarchy", time, bytes, bytes, cluster.name(Topic.HIERARCHY));
    addProcessor("series", () -> new SeriesProcessor(shared), "keyed", "hierarchy");
    addOutput("results", cluster, "series");

    addStateStore(store(StoreNames.HISTORY).withLoggingDisabled(), "series");
    addStateStore(store(StoreNames.STATUS).withLoggingDisabled(), "series");
    addStateStore(store(StoreNames.HIERARCHY).withLoggingDisabled(), "series");
    addStateStore(store(StoreNames.PUBLISHED), "series");
    addStateStore(store(StoreNames.DEFERRED), "series");
    // Replaying a series costs less than sending its ensemble through Kafka.
    addStateStore(store(StoreNames.ENSEMBLES).withLoggingDisabled(), "series");
    if (shared.partitions(Topic.OBSERVATIONS) > 1) {
      addStateStore(store(StoreNames.ARRIVALS), "series");
    }
    // The processor writes these topics itself, and Streams restores the stores from them. So the
    // two cannot disagree, and the history outlives a reset of the application. The public API can
    // name the topic only of a store that is read-only.
    internalTopologyBuilder.connectSourceStoreAndTopic(
        StoreNames.HISTORY, cluster.name(Topic.HISTORY));
    internalTopologyBuilder.connectSourceStoreAndTopic(
        StoreNames.STATUS, cluster.name(Topic.STATUS));
    internalTopologyBuilder.connectSourceStoreAndTopic(
        StoreNames.HIERARCHY, cluster.name(Topic.HIERARCHY));
  }

  @SuppressWarnings("removal") // the interface's one abstract method
  private void addOutput(String name, Cluster cluster, String parent) {
    Map<Topic, String> topics = new EnumMap<>(Topic.class);
    Arrays.stream(Topic.values()).forEach(topic -> topics.put(topic, cluster.name(topic)));
    StreamPartitioner<Destination, byte[]> bySeries =
        (topic, destination, value, count) ->
            Optional.ofNullable(destination.partitionAmong(count)).map(Set::of);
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
