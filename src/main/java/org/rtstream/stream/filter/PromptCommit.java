package org.rtstream.stream.filter;

import java.time.Duration;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;
import org.rtstream.stream.runtime.LoadTracker;

/**
 * Commits a task's output at the first pause in the input, not at the end of the commit interval.
 * So a lone record is answered at once, and a run of records still shares a transaction.
 */
final class PromptCommit implements AutoCloseable {
  private static final Duration TICK = Duration.ofMillis(1);

  private final ProcessorContext<?, ?> context;
  private final LoadTracker load;
  private @Nullable Cancellable waiting;
  private long arrivalsSeen;

  PromptCommit(ProcessorContext<?, ?> context, LoadTracker load) {
    this.context = context;
    this.load = load;
  }

  void request() {
    if (waiting == null) {
      arrivalsSeen = -1;
      waiting = context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
    }
  }

  /** Between two ticks Streams takes in a record, if it has fetched one. */
  private void tick(long nowMs) {
    long arrivals = load.arrivals();
    if (arrivals == arrivalsSeen) {
      if (!load.flooded(nowMs)) {
        context.commit();
      }
      close();
    }
    arrivalsSeen = arrivals;
  }

  @Override
  public void close() {
    if (waiting != null) {
      waiting.cancel();
      waiting = null;
    }
  }
}
