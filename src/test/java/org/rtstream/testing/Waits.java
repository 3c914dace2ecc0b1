package org.rtstream.testing;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** Waits for what happens on other threads, with patience enough for a loaded machine. */
public final class Waits {
  private Waits() {}

  /** Repeats the assertions until they hold, and otherwise fails with the last failure. */
  public static void eventually(ThrowingRunnable assertions) {
    Awaitility.await()
        .dontCatchUncaughtExceptions()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        // Ever more slowly, as the looking competes with the work.
        .pollInterval((count, previous) -> Duration.ofMillis(Math.min(1500, 50L * count)))
        .atMost(Duration.ofSeconds(Integer.getInteger("patience", 120)))
        .untilAsserted(assertions);
  }
}
