package org.rtstream.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
 * Times {@code serve} with default settings, its embedded broker and a 2 GB heap. Files go in
 * through {@code push}, whose start is counted. The arguments choose among date-order, region-order
 * and scaling; without any, all run.
 */
public final class DaemonBenchmark implements AutoCloseable {
  private static final int REGIONS = 3000;
  private static final int DAYS = 365;
  private static final int SINGLE_OBSERVATIONS = 300;
  private static final long SINGLE_INTERVAL_MS = 100;

  private final int regions;
  private final int days;
  private final LocalDate dayZero;
  private final Path folder = Scratch.folder();
  private final Program serve =
      Program.rtstream(
          Map.of("JAVA_OPTS", "-Xmx2g " + System.getProperty("serve.opts", "")),
          "serve",
          "--data",
          folder.resolve("data"),
          "--port",
          0,
          "--kafka-port",
          0);
  private final Api api = serve.api();

  /** Wall-clock seconds, and the CPU seconds of the daemon and its broker. */
  private record Cost(double seconds, double cpuSeconds) {
    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%.1f s (%.1f CPU s)", seconds, cpuSeconds);
    }

    String against(Cost smaller) {
      return String.format(
          Locale.ROOT, "%.1f times: %s against %s", seconds / smaller.seconds, this, smaller);
    }
  }

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  private DaemonBenchmark(int regions, int days) {
    this.regions = regions;
    this.days = days;
    dayZero = Feeds.daysAgo(days + 10);
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    Predicate<String> chosen = part -> args.length == 0 || List.of(args).contains(part);
    Cost large = null;
    if (chosen.test("date-order")) {
      try (var daemon = new DaemonBenchmark(REGIONS, DAYS)) {
        large = daemon.backfill(true);
        report("backfill of 3,000 regions x 365 days in date order", large, "under 180 s");
        report("the same again, 1% of the last 30 days changed", daemon.resend(), "under 60 s");
        report("a new day for 3,000 regions, three times", daemon.newDays(), "within 10 s");
        report("one observation to its estimate", daemon.singles(DAYS + 3), "99% within 0.5 s");
      }
    }
    if (chosen.test("region-order")) {
      try (var daemon = new DaemonBenchmark(REGIONS, DAYS)) {
        report(
            "backfill of 3,000 regions x 365 days in region order",
            daemon.backfill(false),
            "under 180 s");
      }
    }
    if (chosen.test("scaling")) {
      scaling(large);
    }
  }

  private static void scaling(Cost large) throws IOException, InterruptedException {
    Cost small;
    Cost youngDay;
    try (var daemon = new DaemonBenchmark(REGIONS / 10, DAYS)) {
      small = daemon.backfill(true);
      youngDay = daemon.newDays().get(1);
    }
    if (large != null) {
      report("backfill of ten times the regions", large.against(small), "at most 12 times");
    }
    // Ten times 52 weeks and a day, less a little, so that both replay as far from a checkpoint.
    try (var daemon = new DaemonBenchmark(REGIONS / 10, DAYS + 118 * 28)) {
      report(
          "backfill of ten times the days",
          daemon.backfill(true).against(small),
          "at most 12 times");
      report(
          "a new day for 300 regions of ten times the age, median of 3",
          daemon.newDays().get(1).against(youngDay),
          "no slower");
    }
  }

  private Cost backfill(boolean dateOrder) throws IOException, InterruptedException {
    if (!dateOrder) {
      return push(write(false, 0));
    }
    // push sends region by region, whatever the order of the file.
    return time(
        () -> {
          try (var producer =
              new KafkaProducer<>(
                  Map.of("bootstrap.servers", serve.kafka(), "batch.size", 256 * 1024),
                  new StringSerializer(),
                  new StringSerializer())) {
            for (int i = 0; i < regions * days; i++) {
              producer.send(message(i % regions, i / regions));
            }
          }
          awaitIdle();
        });
  }

  private ProducerRecord<String, String> message(int region, int day) {
    return new ProducerRecord<>(
        "rt.observations", Feeds.message(name(region), dayZero.plusDays(day), cases(region, day)));
  }

  private Cost resend() throws IOException, InterruptedException {
    return push(write(true, 0.01));
  }

  /** Posts three further days, and times each until all its rows are on the topic. */
  private List<Cost> newDays() throws IOException, InterruptedException {
    List<Cost> costs = new ArrayList<>();
    for (int next = days; next < days + 3; next++) {
      int day = next;
      String feed =
          IntStream.range(0, regions)
              .mapToObj(region -> row(region, day, 0))
              .collect(Collectors.joining("", Feeds.HEADER, ""));
      try (var estimates = newEstimates()) {
        costs.add(
            time(
                () -> {
                  api.push(feed);
                  for (int seen = 0; seen < regions; ) {
                    seen += arrivals(estimates, day).size();
                  }
                }));
      }
      awaitIdle();
    }
    costs.sort(Comparator.comparingDouble(Cost::seconds));
    return costs;
  }

  /** Sends a new day for one region after another, at a steady rate whatever the answers do. */
  private String singles(int day) {
    Map<String, Long> sentAt = new HashMap<>();
    List<Double> seconds = new ArrayList<>();
    try (var estimates = newEstimates();
        var producer =
            new KafkaProducer<>(
                Map.of("bootstrap.servers", serve.kafka()),
                new StringSerializer(),
                new StringSerializer())) {
      producer.partitionsFor("rt.observations");
      long start = System.nanoTime();
      while (seconds.size() < SINGLE_OBSERVATIONS) {
        int region = sentAt.size();
        if (region < SINGLE_OBSERVATIONS
            && System.nanoTime() - start >= region * SINGLE_INTERVAL_MS * 1_000_000) {
          sentAt.put(name(region), System.nanoTime());
          producer.send(message(region, day));
        }
        arrivals(estimates, day)
            .forEach(name -> seconds.add((System.nanoTime() - sentAt.get(name)) / 1e9));
      }
    }
    Collections.sort(seconds);
    return String.format(
        Locale.ROOT,
        "median %.2f s, 99%% within %.2f s, slowest %.2f s",
        seconds.get(seconds.size() / 2),
        seconds.get(seconds.size() * 99 / 100 - 1),
        seconds.get(seconds.size() - 1));
  }

  private KafkaConsumer<String, String> newEstimates() {
    KafkaConsumer<String, String> consumer = TestKafka.consumer(serve.kafka(), "rt.estimates");
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
    return consumer;
  }

  /** The regions whose filter row for a day comes with the next poll. */
  private List<String> arrivals(KafkaConsumer<String, String> estimates, int day) {
    String ending = "\"date\":\"" + dayZero.plusDays(day) + "\",\"method\":\"etkf\"}";
    List<String> found = new ArrayList<>();
    for (var record : estimates.poll(Duration.ofMillis(10))) {
      if (record.key().endsWith(ending)) {
        found.add(record.key().split("\"", -1)[3]);
      }
    }
    return found;
  }

  private Cost push(Path feed) throws IOException, InterruptedException {
    return time(
        () -> {
          Program push = Program.rtstream(Map.of(), "push", feed, "--url", api.url());
          assertThat(push.status()).as(push::output).isZero();
          awaitIdle();
        });
  }

  /** Until nothing is unread or pending, at two looks in a row, as the gauges trail a little. */
  private void awaitIdle() throws InterruptedException {
    for (int calm = 0; calm < 2; ) {
      Thread.sleep(1000);
      String metrics = api.get("/metrics").body();
      boolean idle =
          Stream.of("consumer_lag 0.0", "series_pending 0.0", "series " + regions + ".0")
              .allMatch(line -> metrics.contains("\nrtstream_" + line + "\n"));
      calm = idle ? calm + 1 : 0;
    }
  }

  private Cost time(Work work) throws IOException, InterruptedException {
    double cpu = serve.cpuSeconds();
    long start = System.nanoTime();
    work.run();
    return new Cost((System.nanoTime() - start) / 1e9, serve.cpuSeconds() - cpu);
  }

  private Path write(boolean dateOrder, double changedShare) throws IOException {
    Path file = folder.resolve("feed.csv");
    Random random = new Random(1);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(Feeds.HEADER);
      for (int i = 0; i < regions * days; i++) {
        int day = dateOrder ? i / regions : i % days;
        boolean changed = day >= days - 30 && random.nextDouble() < changedShare;
        out.write(row(dateOrder ? i % regions : i / days, day, changed ? 5 : 0));
      }
    }
    return file;
  }

  private String row(int region, int day, int extra) {
    return name(region) + "," + dayZero.plusDays(day) + "," + (cases(region, day) + extra) + "\n";
  }

  private static String name(int region) {
    return "region-" + region;
  }

  private static int cases(int region, int day) {
    double noise = new java.util.SplittableRandom(100_000L * region + day).nextGaussian();
    return (int) (Feeds.waves(day + region) * Math.exp(0.15 * noise));
  }

  private static void report(String what, Object measured, String target) {
    System.out.println("daemon, " + what + " | " + measured + " | " + target);
  }

  @Override
  public void close() throws IOException {
    serve.terminate();
    serve
        .output()
        .lines()
        .filter(line -> line.matches("\\S+ (WARN|ERROR) .*"))
        .forEach(System.err::println);
    Utils.delete(folder.toFile());
  }
}
