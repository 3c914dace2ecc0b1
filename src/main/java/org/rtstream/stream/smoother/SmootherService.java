package org.rtstream.stream.smoother;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.LocalDate;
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
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.view.View;
import org.rtstream.stream.view.ViewReader;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Smoothed;
import org.rtstream.tracking.Estimate;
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
  private final SmootherAssignment share;
  private final ForkJoinPool pool;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Timer runs;
  private final AtomicInteger waiting = new AtomicInteger();

  /** The revision of each series when it was last queued. */
  private final Map<SeriesView, Long> seen = new HashMap<>();

  private final Set<SeriesView> changed = new LinkedHashSet<>();
  private final Set<SeriesView> unfinished = new LinkedHashSet<>();

  /** Notes written since the view last caught up. */
  private final Map<SeriesKey, Smoothed> written = new HashMap<>();

  private Set<Integer> held = Set.of();
  private long nextScanMs;

  public SmootherService(
      DaemonContext shared, View view, ViewReader reader, SmootherAssignment share, int threads) {
    this.shared = shared;
    this.view = view;
    this.reader = reader;
    this.share = share;
    pool = new ForkJoinPool(threads);
    producer = shared.cluster().producer();
    runs =
        Timer.builder("rtstream.smoother.run")
            .description("Time to smooth one window")
            .register(shared.meters());
    Gauge.builder("rtstream.smoother.waiting", waiting::get)
        .description("Series that wait for this smoother")
        .register(shared.meters());
  }

  public void round() throws InterruptedException {
    try {
      if (System.currentTimeMillis() >= nextScanMs || !held.equals(share.held())) {
        scan();
      }
      waiting.set(changed.size() + unfinished.size());
      Set<SeriesView> next = changed.isEmpty() ? unfinished : changed;
      if (next.isEmpty()) {
        Thread.sleep(IDLE_MS);
        return;
      }
      SeriesView series = next.iterator().next();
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
    Set<Integer> now = share.held();
    if (!held.equals(now)) {
      seen.clear();
    }
    reader.catchUp();
    written.clear();
    held = now;
    seen.keySet().retainAll(new HashSet<>(view.everyTrace()));
    for (SeriesView series : view.everyTrace()) {
      long revision = series.revision();
      if (!Objects.equals(seen.put(series, revision), revision) && share.holds(series.key())) {
        // A change that is only this smoother's own output must not jump the queue.
        if (!unfinished.contains(series) || newestIsStale(series)) {
          changed.add(series);
        }
      }
    }
    nextScanMs = System.currentTimeMillis() + shared.service().smootherInterval().toMillis();
  }

  private boolean newestIsStale(SeriesView series) {
    List<SmootherWindows.Job> stale = plan(series).stale();
    List<LocalDate> dates = series.dates();
    return !stale.isEmpty()
        && !dates.isEmpty()
        && !stale.get(stale.size() - 1).to().isBefore(dates.get(1));
  }

  private void step(SeriesView series) throws InterruptedException {
    // A pending series changes again when the filter is done, and is queued then.
    if (!share.holds(series.key()) || series.status().pending()) {
      return;
    }
    if (!plan(series).stale().isEmpty()) {
      giveWay();
    }
    SmoothedRowsWriter smoothing = plan(series);
    smoothing.withdrawEnded();
    List<SmootherWindows.Job> stale = smoothing.stale();
    if (!stale.isEmpty()) {
      run(series.key(), smoothing, stale.get(stale.size() - 1));
    }
    written.put(series.key(), smoothing.note());
    if (stale.size() > 1) {
      unfinished.add(series);
    }
  }

  private SmoothedRowsWriter plan(SeriesView series) {
    return new SmoothedRowsWriter(
        shared.configuration(),
        series.usableHistory(),
        written.getOrDefault(series.key(), series.smoothed()),
        new KafkaOutput());
  }

  private void run(SeriesKey series, SmoothedRowsWriter smoothing, SmootherWindows.Job job)
      throws InterruptedException {
    List<Estimate> rows = List.of();
    String problem = null;
    Timer.Sample clock = Timer.start();
    try {
      rows = pool.submit(job::run).get();
    } catch (ExecutionException e) {
      Throwable fault = requireNonNullElse(e.getCause(), e);
      // The pool wraps a fault in another of its own class.
      problem = Faults.describe(requireNonNullElse(fault.getCause(), fault));
      LOG.warn(
          "The smoother failed for {} from {} to {}: {}", series, job.from(), job.to(), problem);
    }
    clock.stop(runs);
    if (share.holds(series)) {
      smoothing.publish(job, rows, problem);
    }
  }

  /** A filter that never rests slows the smoother, but does not stop it. */
  private void giveWay() throws InterruptedException {
    long startMs = System.currentTimeMillis();
    for (long nowMs = startMs;
        nowMs - shared.pace().activeAtMs() < FILTER_QUIET_MS
            && nowMs - startMs < (shared.pace().busy(nowMs) ? YIELD_WHEN_BUSY_MS : YIELD_MS);
        nowMs = System.currentTimeMillis()) {
      Thread.sleep(IDLE_MS);
    }
  }

  @Override
  public void close() {
    pool.shutdownNow();
    producer.close(Duration.ofSeconds(1));
  }

  private final class KafkaOutput implements SmoothedRowsWriter.Output {
    private final AcknowledgedSends sending = new AcknowledgedSends(shared.cluster(), producer);

    @Override
    public void send(Destination address, byte @Nullable [] value) {
      int partition =
          RecordKeys.partition(
              requireNonNull(address.series()), shared.partitions(address.topic()));
      sending.add(
          new ProducerRecord<>(
              shared.cluster().name(address.topic()), partition, address.key(), value));
    }

    @Override
    public void flush() {
      sending.finish();
    }
  }
}
