package org.rtstream.stream;

import static java.util.Objects.requireNonNullElse;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that repeats a job until it is closed. After a fault it says so, waits, and goes on. */
final class Loop implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Loop.class);
  private static final long RETRY_MS = 1000;
  private static final long STOP_MS = 3000;

  /** One round of the job. It must end soon after an interrupt. */
  interface Job {
    void run() throws InterruptedException;
  }

  private final Thread thread;
  private volatile boolean closed;

  Loop(String name, Job job) {
    thread = new Thread(() -> repeat(job), "rtstream-" + name);
    thread.setDaemon(true);
  }

  Loop start() {
    thread.start();
    return this;
  }

  boolean alive() {
    return thread.isAlive();
  }

  /** A fault and its causes on one line. */
  static String causes(Throwable fault) {
    Throwable cause = fault.getCause();
    return requireNonNullElse(fault.getMessage(), fault.getClass().getSimpleName())
        + (cause == null ? "" : " (" + causes(cause) + ")");
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join(STOP_MS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void repeat(Job job) {
    String lastFault = "";
    try {
      while (!closed) {
        try {
          job.run();
          lastFault = "";
        } catch (RuntimeException e) {
          if (!closed && !causes(e).equals(lastFault)) {
            lastFault = causes(e);
            LOG.warn("{} will try again: {}", thread.getName(), lastFault);
            LOG.debug("The cause:", e);
          }
          Thread.sleep(RETRY_MS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
