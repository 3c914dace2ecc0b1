package org.rtstream.stream.smoother;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.kafka.AcknowledgedSends;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.runtime.Faults;
import org.rtstream.stream.view.StoredSeries;
import org.rtstream.stream.view.View;
import org.rtstream.stream.view.ViewReader;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Smoothed;
import org.rtstream.tracking.estimation.SmootherWindows;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * On a schedule, reruns the windows whose data changed. Every series gets its newest window before
 * any gets an older one, and the work gives way to a filter in the same process.
 */
public final class SmootherService implements AutoCloseable {
  public static final String GROUP = "smoother";

  private static final Logger LOG = LoggerFactory.getLogger(SmootherService.class);
  private static final long IDLE_MS = 50;
  private static final long FILTER_QUIET_MS = 1000;
  private static final long YIELD_MS = 250;
  private static final long YIELD_WHEN_BUSY_MS = 5000;

  private final DaemonContext shared;
  private final View view;
  private final ViewReader reader;
  private final SmootherAssignment assignment;
  private final ForkJoinPool pool;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Timer runs;
  private final Gauge waitingGauge;
  private final AtomicInteger waiting = new AtomicInteger();

  /** The revision of each series when it was last queued. */
  private final Map<StoredSeries, Long> seen = new HashMap<>();

  private final Set<StoredSeries> changed = new LinkedHashSet<>();
  private final Set<StoredSeries> unfinished = new LinkedHashSet<>();

  /** Notes written since the view last caught up. */
  private final Map<SeriesKey, Smoothed> written = new HashMap<>();

  private Set<Integer> held = Set.of();
  private long nextScanMs;

  public SmootherService(
      DaemonContext shared,
      View view,
      ViewReader reader,
      SmootherAssignment assignment,
      int threads) {
    this.shared = shared;
    this.view = view;
    this.reader = reader;
    this.assignment = assignment;
    pool = new ForkJoinPool(threads);
    producer = shared.cluster().producer();
    runs =
        Timer.builder("rtstream.smoother.run")
            .description("Time to smooth one window")
            .register(shared.meters());
    waitingGauge =
        Gauge.builder("rtstream.smoother.waiting", waiting::get)
            .description("Series that wait for this smoother")
            .register(shared.meters());
  }

  public void round() throws InterruptedException {
    try {
      if (System.currentTimeMillis() >= nextScanMs || !held.equals(assignment.held())) {
        scan();
      }
      waiting.set(changed.size() + unfinished.size());
      Set<StoredSeries> next = changed.isEmpty() ? unfinished : changed;
      if (next.isEmpty() || shared.disk().shortage() != null) {
        Thread.sleep(IDLE_MS);
        return;
      }
      StoredSeries series = next.iterator().next();
      changed.remove(series);
      unfinished.remove(series);
      step(series);
    } catch (RuntimeException e) {
      // Some of what was sent may be lost, so all is checked against the topics again.
      held = Set.of();
      throw e;
    }
  }

  private void scan() throws InterruptedException {
    Set<Integer> now = assignment.held();
    if (!held.equals(now)) {
      seen.clear();
    }
    reader.catchUp();
    written.clear();
    held = now;
    seen.keySet().retainAll(new HashSet<>(view.everyTrace()));
    for (StoredSeries series : view.everyTrace()) {
      long revision = series.revision();
      Long before = seen.put(series, revision);
      if (!Objects.equals(before, revision) && assignment.holds(series.key())) {
        // A change that is only this smoother's own output must not jump the queue.
        if (!unfinished.contains(series) || before == null || series.countsRevision() > before) {
          changed.add(series);
        }
      }
    }
    nextScanMs = System.currentTimeMillis() + shared.service().smootherInterval().toMillis();
  }

  private void step(StoredSeries series) throws InterruptedException {
    // A pending series changes again when the filter is done, and is queued then.
    if (!assignment.holds(series.key()) || series.status().pending()) {
      return;
    }
    // Even planning reads the whole history.
    boolean gaveWay = shared.load().busy(System.currentTimeMillis());
    if (gaveWay) {
      giveWay();
    }
    long revision = series.countsRevision();
    SmoothedRowsWriter writer = plan(series);
    if (!gaveWay && !writer.stale().isEmpty()) {
      giveWay();
      writer = series.countsRevision() == revision ? writer : plan(series);
    }
    writer.withdrawEnded();
    List<SmootherWindows.Job> stale = writer.stale();
    if (!stale.isEmpty()) {
      run(series.key(), writer, stale.get(stale.size() - 1));
    }
    written.put(series.key(), writer.note());
    if (stale.size() > 1) {
      unfinished.add(series);
    }
  }

  private SmoothedRowsWriter plan(StoredSeries series) {
    return new SmoothedRowsWriter(
        shared.configuration(),
        series.usableHistory(),
        written.getOrDefault(series.key(), series.smoothed()),
        new KafkaOutput());
  }

  private void run(SeriesKey series, SmoothedRowsWriter writer, SmootherWindows.Job job)
      throws InterruptedException {
    var result = new SmootherWindows.Job.Result(List.of(), List.of());
    String problem = null;
    Timer.Sample clock = Timer.start();
    try {
      result = pool.submit(job::run).get();
    } catch (ExecutionException e) {
      Throwable fault = requireNonNullElse(e.getCause(), e);
      // The pool wraps a fault in another of its own class.
      problem = Faults.describe(requireNonNullElse(fault.getCause(), fault));
      LOG.warn(
          "The smoother failed for {} from {} to {}: {}", series, job.from(), job.to(), problem);
    }
    clock.stop(runs);
    if (assignment.holds(series)) {
      writer.publish(job, result, problem);
    }
  }

  /** A filter that never rests slows the smoother, but does not stop it. */
  private void giveWay() throws InterruptedException {
    long startMs = System.currentTimeMillis();
    for (long nowMs = startMs;
        nowMs - shared.load().activeAtMs() < FILTER_QUIET_MS
            && nowMs - startMs < (shared.load().busy(nowMs) ? YIELD_WHEN_BUSY_MS : YIELD_MS);
        nowMs = System.currentTimeMillis()) {
      Thread.sleep(IDLE_MS);
    }
  }

  @Override
  public void close() {
    shared.meters().remove(waitingGauge);
    pool.shutdownNow();
    producer.close(Duration.ofSeconds(1));
  }

  private final class KafkaOutput implements SmoothedRowsWriter.Output {
    private final AcknowledgedSends sends = new AcknowledgedSends(shared.cluster(), producer);

    @Override
    public void send(Destination destination, byte @Nullable [] value) {
      int partition =
          RecordKeys.partition(
              requireNonNull(destination.series()), shared.partitions(destination.topic()));
      sends.add(
          new ProducerRecord<>(
              shared.cluster().name(destination.topic()), partition, destination.key(), value));
    }

    @Override
    public void flush() {
      sends.finish();
    }
  }
}
