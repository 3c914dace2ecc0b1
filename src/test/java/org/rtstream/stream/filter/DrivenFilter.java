package org.rtstream.stream.filter;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;
import org.rtstream.feed.Limits;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.kafka.TopicLayout;
import org.rtstream.stream.runtime.DiskSpace;
import org.rtstream.stream.runtime.Health;
import org.rtstream.stream.runtime.LoadTracker;
import org.rtstream.stream.runtime.ServiceSettings;
import org.rtstream.stream.view.View;
import org.rtstream.stream.wire.InboxRecord;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Api;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Scratch;
import org.rtstream.tracking.Analyst;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;

/** The real topology without a broker, on a clock that the test moves. */
final class DrivenFilter implements AutoCloseable {
  static final LocalDate TODAY = LocalDate.of(2024, 6, 1);

  /** Each step of work counts as 0.1 ms, however busy the machine is. */
  private final AtomicLong steps = new AtomicLong();

  private final LoadTracker load = new LoadTracker(() -> steps.addAndGet(100_000));
  private final View view;
  private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  private final Health health = new Health();
  private final Map<Topic, Integer> sent = new HashMap<>();
  private final List<String> reasons = new ArrayList<>();
  private final Cluster cluster = new Cluster("unused:1", new Properties(), "rt");
  private final Configuration configuration;
  private final TopologyTestDriver driver;
  private long historyBytes;
  private Instant now = TODAY.atStartOfDay().toInstant(ZoneOffset.UTC);

  DrivenFilter(Map<String, ?> settings, int inboxPartitions) {
    configuration = Configuration.of(settings);
    view = new View(Scratch.folder().resolve("view"), configuration::geography);
    Map<Topic, Integer> partitions = new HashMap<>();
    Stream.of(Topic.values()).forEach(topic -> partitions.put(topic, 1));
    partitions.put(Topic.OBSERVATIONS, inboxPartitions);
    var shared =
        new DaemonContext(
            cluster,
            new TopicLayout(partitions, Map.of(), Duration.ofDays(7)),
            configuration,
            ServiceSettings.read(configuration.section("service")),
            Runnable::run,
            load,
            health,
            DiskSpace.of(Scratch.folder()),
            meters);
    Properties properties = new Properties();
    properties.put("state.dir", Scratch.folder().toString());
    driver = new TopologyTestDriver(new FilterTopology(shared), properties, now);
  }

  void send(String message) {
    send(null, message, now);
  }

  void send(byte[] key, String message, Instant appended) {
    driver
        .createInputTopic(
            cluster.name(Topic.OBSERVATIONS), new ByteArraySerializer(), new StringSerializer())
        .pipeInput(key, message, appended);
  }

  /** Sends the days from {@code from} up to but not including {@code to}. */
  void send(String region, LocalDate dayZero, int from, int to, IntUnaryOperator cases) {
    IntStream.range(from, to)
        .forEach(day -> send(Feeds.message(region, dayZero.plusDays(day), cases.applyAsInt(day))));
  }

  /** Lets time pass, and then takes in what has come out. */
  void pass(int seconds) {
    for (int tick = 0; tick < 10 * seconds; tick++) {
      now = now.plusMillis(100);
      load.inboxReadUpTo(now.toEpochMilli());
      driver.advanceWallClockTime(Duration.ofMillis(100));
    }
    sent.clear();
    output(Topic.REJECTED)
        .forEach(
            record ->
                reasons.add(Api.json(new String(record.value(), UTF_8)).path("reason").asText()));
    for (Topic topic :
        List.of(
            Topic.HISTORY,
            Topic.HIERARCHY,
            Topic.STATUS,
            Topic.ESTIMATES,
            Topic.FORECASTS,
            Topic.ALERTS)) {
      for (TestRecord<byte[], byte[]> record : output(topic)) {
        sent.merge(topic, 1, Integer::sum);
        historyBytes +=
            topic == Topic.HISTORY && record.value() != null ? record.value().length : 0;
        view.batch().add(topic, record.key(), record.value()).write();
      }
    }
  }

  /** Sends a record as a restore does. */
  void restore(InboxRecord.Kind kind, SeriesKey series, String value) {
    var record = new TestRecord<>(RecordKeys.series(series), value, now);
    record.headers().add(InboxRecord.Kind.HEADER, kind.header());
    driver
        .createInputTopic(
            cluster.name(Topic.OBSERVATIONS), new ByteArraySerializer(), new StringSerializer())
        .pipeInput(record);
  }

  /** Writes to one of the filter's own input topics. */
  void sendTo(Topic topic, byte[] key, byte[] value) {
    driver
        .createInputTopic(cluster.name(topic), new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(key, value, now);
  }

  KeyValueStore<byte[], byte[]> store(String name) {
    return driver.getKeyValueStore(name);
  }

  /** How often a series has been fitted. */
  long fits() {
    return meters.get("rtstream.update").timer().count();
  }

  long historyBytes() {
    return historyBytes;
  }

  Health health() {
    return health;
  }

  Configuration configuration() {
    return configuration;
  }

  /** How many records came out in the last {@link #pass}. */
  Map<Topic, Integer> sent() {
    return sent;
  }

  View view() {
    return view;
  }

  List<String> reasons() {
    return reasons;
  }

  Instant now() {
    return now;
  }

  /** Each announcement as its date and state. */
  List<String> alerts() {
    return view.alerts().stream().map(cells -> cells.get(3) + " " + cells.get(4)).toList();
  }

  List<List<String>> estimates(String region) {
    return view.get(new SeriesKey(region, "")).estimates("etkf", Limits.EARLIEST_DATE, TODAY);
  }

  /** What the engine gives without Kafka for the days that are not NaN. */
  List<List<String>> expected(String region, LocalDate dayZero, double[] cases) {
    History history = new History(new SeriesKey(region, ""));
    for (int day = 0; day < cases.length; day++) {
      history.put(
          new Observation(
              history.series(),
              Observation.ALL_AGES,
              dayZero.plusDays(day),
              "cases",
              cases[day],
              0,
              null));
    }
    return Analyst.estimate(configuration, history).stream().map(Estimate::cells).toList();
  }

  private List<TestRecord<byte[], byte[]>> output(Topic topic) {
    return driver
        .createOutputTopic(
            cluster.name(topic), new ByteArrayDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList();
  }

  @Override
  public void close() {
    driver.close();
    view.close();
  }
}
