package org.rtstream.cli.daemon;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns SIGTERM and Ctrl-C into a request to stop, and holds the JVM until that has been done. */
final class Shutdown implements AutoCloseable {
  private static final long GRACE_SECONDS = 45;

  private final CountDownLatch requested = new CountDownLatch(1);
  private final CountDownLatch stopped = new CountDownLatch(1);
  private final Thread hook = new Thread(this::stop, "rtstream-shutdown");

  Shutdown() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  boolean requested() {
    return requested.getCount() == 0;
  }

  boolean requestedWithin(long millis) throws InterruptedException {
    return requested.await(millis, TimeUnit.MILLISECONDS);
  }

  /** Says that everything has stopped. */
  @Override
  public void close() {
    stopped.countDown();
    if (!requested()) {
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException e) {
        // The signal has come at this very moment.
        requested.countDown();
      }
    }
  }

  private void stop() {
    requested.countDown();
    try {
      // A clean stop is a success, but the JVM would exit with 128 plus the signal.
      Runtime.getRuntime().halt(stopped.await(GRACE_SECONDS, TimeUnit.SECONDS) ? 0 : 1);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
