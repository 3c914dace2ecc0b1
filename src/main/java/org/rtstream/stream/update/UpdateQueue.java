package org.rtstream.stream.update;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.runtime.LoadTracker;

/**
 * Decides which of a task's series is worked on next, and how.
 *
 * <p>Counts are shared with relatives first, as those wait for them. Then come the series whose own
 * counts changed, and last those of which only the parent's did. A series is in a queue once,
 * however often it changes, and in a flood it is taken only once it has come to rest. So a backfill
 * publishes most rows once, and a stream of counts keeps one round of refits going, not many.
 */
final class UpdateQueue {
  private static final int MAX_RUNNING = 16;

  /** The workers take jobs in turn, so few refits may lie before a new count. */
  private static final int MAX_RUNNING_FOR_PARENT = 8;

  private static final long REST_IN_FLOOD_MS = 5_000;
  private static final long MAX_DELAY_MS = 120_000;

  /** A parent that has sent nothing when all sharing has ceased this long will send nothing. */
  private static final long QUIET_MS = 2_000;

  /** The queues, in order of priority. */
  enum Step {
    SHARE,
    SHARE_AS_PARENT,
    FIT,
    FIT_FOR_PARENT,
    /** In a flood a child waits for its parent's counts, which would have it fitted again. */
    AWAIT_PARENT
  }

  record Turn(SeriesState series, Step step) {}

  private final LoadTracker load;
  private final Predicate<SeriesKey> unfinished;

  /** Each series with the time at which it joined. */
  private final Map<Step, Map<SeriesState, Long>> queues = new EnumMap<>(Step.class);

  private int running;

  /** A series is {@code unfinished} while some of its records have not been merged. */
  UpdateQueue(LoadTracker load, Predicate<SeriesKey> unfinished) {
    this.load = load;
    this.unfinished = unfinished;
    Stream.of(Step.values()).forEach(step -> queues.put(step, new LinkedHashMap<>()));
  }

  /** In a flood a queue is kept in order of the last change, so its head has rested longest. */
  void add(SeriesState series, Step step, long nowMs) {
    Map<SeriesState, Long> queue = queue(step);
    Long sinceMs = queue.putIfAbsent(series, nowMs);
    if (sinceMs != null && nowMs - sinceMs < MAX_DELAY_MS && load.flooded(nowMs)) {
      queue.remove(series);
      queue.put(series, sinceMs);
    }
  }

  boolean contains(SeriesState series) {
    return queues.values().stream().anyMatch(queue -> queue.containsKey(series));
  }

  boolean willShare(SeriesState series) {
    return queue(Step.SHARE).containsKey(series) || queue(Step.SHARE_AS_PARENT).containsKey(series);
  }

  boolean isEmpty(Step step) {
    return queue(step).isEmpty();
  }

  boolean idle() {
    return running == 0 && queues.values().stream().allMatch(Map::isEmpty);
  }

  /** Null if no series may start now. Each turn must be ended with {@link #done}. */
  @Nullable Turn next(long nowMs) {
    for (Step step : Step.values()) {
      SeriesState series =
          running < (step == Step.FIT_FOR_PARENT ? MAX_RUNNING_FOR_PARENT : MAX_RUNNING)
              ? ready(step, nowMs)
              : null;
      if (series != null) {
        // One fit answers for every change so far.
        Stream.of(Step.values())
            .filter(other -> shares(other) == shares(step))
            .forEach(other -> queue(other).remove(series));
        series.advancing = true;
        running++;
        return new Turn(series, step);
      }
    }
    return null;
  }

  void done(SeriesState series) {
    series.advancing = false;
    running--;
  }

  static boolean shares(Step step) {
    return step == Step.SHARE || step == Step.SHARE_AS_PARENT;
  }

  private @Nullable SeriesState ready(Step step, long nowMs) {
    boolean flooded = load.flooded(nowMs);
    boolean held =
        switch (step) {
          case SHARE_AS_PARENT -> load.copiesFlood(nowMs);
          case AWAIT_PARENT -> flooded || nowMs - load.sharedAtMs() < QUIET_MS;
          default -> false;
        };
    for (Map.Entry<SeriesState, Long> waiting : queue(step).entrySet()) {
      SeriesState series = waiting.getKey();
      boolean restless = flooded && nowMs - series.debouncer.changedAtMs() < REST_IN_FLOOD_MS;
      if ((held || restless) && nowMs - waiting.getValue() < MAX_DELAY_MS) {
        return null;
      }
      boolean early = step == Step.SHARE_AS_PARENT && nowMs < series.nextShareMs;
      if (!series.advancing && !early && !unfinished.test(series.key)) {
        return series;
      }
    }
    return null;
  }

  private Map<SeriesState, Long> queue(Step step) {
    return requireNonNull(queues.get(step));
  }
}
