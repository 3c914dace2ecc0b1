package org.rtstream.stream.runtime;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that repeats a job until it is closed. After a fault it says so, waits, and goes on. */
public final class Loop implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Loop.class);
  private static final long RETRY_MS = 1000;
  private static final long STOP_MS = 3000;

  /** One round of the job. It must end soon after an interrupt. */
  public interface Job {
    void run() throws InterruptedException;
  }

  private final String name;
  private final Health health;
  private final Thread thread;
  private volatile boolean closed;

  /** A fault that lasts is reported to {@code health}, until a round succeeds. */
  public Loop(String name, Job job, Health health) {
    this.name = name;
    this.health = health;
    thread = new Thread(() -> repeat(job), "rtstream-" + name);
    thread.setDaemon(true);
  }

  public Loop start() {
    thread.start();
    return this;
  }

  /** False if an error has ended its thread. */
  public boolean alive() {
    return closed || thread.isAlive();
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join(STOP_MS);
      health.clear(name);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void repeat(Job job) {
    String lastFault = "";
    int lasting = 0;
    try {
      while (!closed) {
        try {
          job.run();
          lastFault = "";
          if (lasting >= Health.TRIES) {
            health.clear(name);
          }
          lasting = 0;
        } catch (RuntimeException e) {
          if (!closed && !Faults.causes(e).equals(lastFault)) {
            lastFault = Faults.causes(e);
            LOG.warn("{} will try again: {}", thread.getName(), lastFault);
            LOG.debug("The cause:", e);
          }
          if (!closed && !Faults.retriable(e) && ++lasting >= Health.TRIES) {
            health.fail(name, lastFault);
          }
          Thread.sleep(RETRY_MS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
