package org.rtstream.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;
import org.rtstream.testing.Api;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Program;
import org.rtstream.testing.Scratch;
import org.rtstream.testing.TestKafka;

/**
 * A {@code serve} process with default settings, its embedded broker and a 1 GB heap, and the work
 * that is timed on it. The first series lie in groups of 50 under a parent each.
 */
final class TimedDaemon implements AutoCloseable {
  static final int GROUP = 50;

  private final int series;
  private final int grouped;
  private final LocalDate dayZero;
  private final Path folder = Scratch.folder();
  private int days;
  private Program serve;
  private Api api;

  /** Wall-clock seconds, and the CPU seconds of the daemon and its broker. */
  record Cost(double seconds, double cpuSeconds) {
    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%.1f s (%.1f CPU s)", seconds, cpuSeconds);
    }
  }

  private interface Work {
    void run() throws Exception;
  }

  TimedDaemon(int series, int days, int grouped) throws IOException {
    this.series = series;
    this.days = days;
    this.grouped = grouped;
    dayZero = Feeds.daysAgo(days + 10);
    var geography = new StringBuilder("region,parent\n");
    IntStream.range(0, series)
        .forEach(
            one -> geography.append(name(one) + "," + (one < grouped ? parent(one) : "") + "\n"));
    Files.writeString(folder.resolve("geography.csv"), geography);
    start();
  }

  /** Sends the whole feed as a file. The start of {@code push} is counted. */
  Cost push() throws Exception {
    Path feed = folder.resolve("feed.csv");
    try (Writer out = Files.newBufferedWriter(feed)) {
      out.write(Feeds.HEADER);
      for (int i = 0; i < series * days; i++) {
        out.write(row(i / days, i % days));
      }
    }
    return time(
        () -> {
          Program push = Program.rtstream(Map.of(), "push", feed, "--url", api.url());
          assertThat(push.status()).as(push::output).isZero();
          awaitIdle();
        });
  }

  /** Sends the whole feed to the inbox, day by day. */
  Cost produce() throws Exception {
    return time(
        () -> {
          try (var producer = producer()) {
            for (int i = 0; i < series * days; i++) {
              producer.send(message(i % series, i / series, 0));
            }
          }
          awaitIdle();
        });
  }

  /** Posts further days, and times each until no result lags. */
  List<Cost> newDays(int count) throws Exception {
    List<Cost> costs = new ArrayList<>();
    while (costs.size() < count) {
      int day = days++;
      String feed =
          IntStream.range(0, series)
              .mapToObj(one -> row(one, day))
              .collect(Collectors.joining("", Feeds.HEADER, ""));
      Set<String> awaited = new HashSet<>();
      IntStream.range(0, series).forEach(one -> awaited.add(name(one)));
      IntStream.range(0, grouped).forEach(one -> awaited.add(parent(one)));
      try (var statuses = fromNow("rt.status")) {
        costs.add(
            time(
                () -> {
                  api.push(feed);
                  awaitSettled(statuses, awaited);
                }));
      }
      awaitIdle();
    }
    return costs;
  }

  /** Sends a new day for one series after another, at a steady rate whatever the answers do. */
  String singles(int first, int count, long intervalMs) {
    String ending = "\"date\":\"" + dayZero.plusDays(days) + "\",\"method\":\"etkf\"}";
    Map<String, Long> sentAt = new HashMap<>();
    List<Double> seconds = new ArrayList<>();
    try (var estimates = fromNow("rt.estimates");
        var producer = producer()) {
      long start = System.nanoTime();
      while (seconds.size() < count) {
        int sent = sentAt.size();
        if (sent < count && System.nanoTime() - start >= sent * intervalMs * 1_000_000) {
          sentAt.put(name(first + sent), System.nanoTime());
          // One more than the next new day has, which must change every series.
          producer.send(message(first + sent, days, 1));
        }
        for (var record : estimates.poll(Duration.ofMillis(10))) {
          if (record.key().endsWith(ending)) {
            seconds.add((System.nanoTime() - sentAt.get(region(record))) / 1e9);
          }
        }
      }
    }
    return spread(seconds);
  }

  /** Revises one child's newest count at a time, and waits for its whole family. */
  String families(int count) throws Exception {
    List<Double> seconds = new ArrayList<>();
    try (var statuses = fromNow("rt.status");
        var producer = producer()) {
      for (int round = 0; round < count; round++) {
        int first = round * GROUP % grouped;
        Set<String> family = new HashSet<>(Set.of(parent(first)));
        IntStream.range(first, first + GROUP).forEach(one -> family.add(name(one)));
        var revised = message(first + round % GROUP, days - 1, 20);
        seconds.add(
            time(() -> {
                  producer.send(revised);
                  awaitSettled(statuses, family);
                })
                .seconds());
        Thread.sleep(500);
        statuses.poll(Duration.ZERO);
      }
    }
    return spread(seconds);
  }

  URI url() {
    return api.url();
  }

  String restart() throws IOException {
    stop();
    long start = System.nanoTime();
    start();
    return new Cost((System.nanoTime() - start) / 1e9, serve.cpuSeconds()).toString();
  }

  List<Cost> overview() throws Exception {
    Work read = () -> assertThat(api.get("/api/v1/regions").statusCode()).isEqualTo(200);
    return List.of(time(read), time(read), time(read));
  }

  String reads() throws Exception {
    List<Double> seconds = new ArrayList<>();
    for (int one : new Random(1).ints(200, 0, series).toArray()) {
      seconds.add(
          time(() ->
                  assertThat(api.get("/api/v1/estimates?region=" + name(one)).body())
                      .contains("q975"))
              .seconds());
    }
    return spread(seconds);
  }

  String readAll() throws Exception {
    long[] lines = {0};
    Cost cost =
        time(
            () -> {
              URI all = api.url().resolve("/api/v1/estimates?format=csv");
              try (var in =
                  new BufferedReader(new InputStreamReader(all.toURL().openStream(), UTF_8))) {
                lines[0] = in.lines().count();
              }
            });
    assertThat(lines[0]).isGreaterThan((long) series * days);
    return lines[0] - 1 + " rows in " + cost;
  }

  String footprint() {
    return heapMb() + " MB; " + residentMb() + " MB; " + diskMb() + " MB";
  }

  private long residentMb() {
    Program ps = new Program(Map.of(), Stream.of("ps", "-o", "rss=", "-p", serve.pid()));
    ps.status();
    return Long.parseLong(ps.output().strip()) >> 10;
  }

  /** What a full collection leaves. */
  private long heapMb() {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    Program histogram = new Program(Map.of(), Stream.of(jcmd, serve.pid(), "GC.class_histogram"));
    assertThat(histogram.status()).as(histogram::output).isZero();
    String total = histogram.output().strip();
    return Long.parseLong(total.substring(total.lastIndexOf(' ') + 1)) >> 20;
  }

  /** As {@code du} counts it, since Kafka's indexes are sparse files. */
  private long diskMb() {
    Program du =
        new Program(
            Map.of(), Stream.of("sh", "-c", "du -sm \"$0\" 2>/dev/null", folder.resolve("data")));
    du.status();
    return Long.parseLong(du.output().split("\\s", -1)[0]);
  }

  @Override
  public void close() throws IOException {
    stop();
    Utils.delete(folder.toFile());
  }

  private void start() {
    List<Object> command =
        new ArrayList<>(
            List.of("serve", "--data", folder.resolve("data"), "--port", 0, "--kafka-port", 0));
    if (grouped > 0) {
      command.addAll(List.of("--geography", folder.resolve("geography.csv")));
    }
    serve =
        Program.rtstream(
            Map.of("JAVA_OPTS", "-Xmx1g " + System.getProperty("serve.opts", "")),
            command.toArray());
    api = serve.api();
  }

  private void stop() {
    serve.terminate();
    serve
        .output()
        .lines()
        .filter(line -> line.matches("\\S+ (WARN|ERROR) .*"))
        .forEach(System.err::println);
  }

  /** Until each of the regions has been pending, and none is any more. */
  private static void awaitSettled(KafkaConsumer<String, String> statuses, Set<String> regions) {
    Set<String> untouched = new HashSet<>(regions);
    Set<String> pending = new HashSet<>();
    while (!untouched.isEmpty() || !pending.isEmpty()) {
      for (var record : statuses.poll(Duration.ofMillis(10))) {
        if (record.value() != null && record.value().contains("\"pending\":true")) {
          untouched.remove(region(record));
          pending.add(region(record));
        } else {
          pending.remove(region(record));
        }
      }
    }
  }

  /** Until nothing is unread or pending, at two looks in a row, as the gauges trail a little. */
  private void awaitIdle() throws InterruptedException {
    List<String> idle =
        List.of(
            "consumer_lag 0.0",
            "series_pending 0.0",
            "series " + (series + grouped / GROUP) + ".0");
    for (int calm = 0; calm < 2; ) {
      // A scrape costs time for each series.
      Thread.sleep(calm > 0 ? 500 : Math.max(500, series));
      String metrics = api.get("/metrics").body();
      calm =
          idle.stream().allMatch(line -> metrics.contains("\nrtstream_" + line + "\n"))
              ? calm + 1
              : 0;
    }
  }

  private Cost time(Work work) throws Exception {
    double cpu = serve.cpuSeconds();
    long start = System.nanoTime();
    work.run();
    return new Cost((System.nanoTime() - start) / 1e9, serve.cpuSeconds() - cpu);
  }

  private KafkaProducer<String, String> producer() {
    var producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", serve.kafka(), "batch.size", 256 * 1024),
            new StringSerializer(),
            new StringSerializer());
    producer.partitionsFor("rt.observations");
    return producer;
  }

  private KafkaConsumer<String, String> fromNow(String topic) {
    KafkaConsumer<String, String> consumer = TestKafka.consumer(serve.kafka(), topic);
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
    return consumer;
  }

  private ProducerRecord<String, String> message(int one, int day, int extra) {
    return new ProducerRecord<>(
        "rt.observations",
        Feeds.message(name(one), dayZero.plusDays(day), cases(one, day) + extra));
  }

  private String row(int one, int day) {
    return name(one) + "," + dayZero.plusDays(day) + "," + cases(one, day) + "\n";
  }

  /** Waves that a group shares, with noise of each series' own. */
  private int cases(int one, int day) {
    double noise = new SplittableRandom(100_000L * one + day).nextGaussian();
    return (int) (Feeds.waves(day + (one < grouped ? one / GROUP : one)) * Math.exp(0.15 * noise));
  }

  private static String spread(List<Double> seconds) {
    Collections.sort(seconds);
    return String.format(
        Locale.ROOT,
        "median %.3f s, 99%% within %.3f s, slowest of %d %.3f s",
        seconds.get(seconds.size() / 2),
        seconds.get((int) Math.ceil(0.99 * seconds.size()) - 1),
        seconds.size(),
        seconds.get(seconds.size() - 1));
  }

  private static String region(ConsumerRecord<String, String> record) {
    return record.key().split("\"", -1)[3];
  }

  private static String name(int one) {
    return "region-" + one;
  }

  private static String parent(int one) {
    return "group-" + one / GROUP;
  }
}
