package org.rtstream.web.upload;

import io.javalin.http.HttpResponseException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * The heap that all uploads share. Each takes a part by its size, in the order of arrival; small
 * ones have a share of their own, so that a day's counts need not wait behind a backfill.
 */
public final class UploadBudget {
  /** Reading a feed takes about this many bytes of heap for each of its own. */
  private static final int GROWTH = 8;

  private static final int SMALL_AT_ONCE = 8;

  private final int megabytes;
  private final Duration patience;
  private final Semaphore large;
  private final Semaphore small = new Semaphore(SMALL_AT_ONCE, true);

  /** A part of the budget, until it is closed. */
  public interface Lease extends AutoCloseable {
    @Override
    void close();
  }

  public UploadBudget() {
    this(Runtime.getRuntime().maxMemory() / 2, Duration.ofMinutes(1));
  }

  UploadBudget(long bytes, Duration patience) {
    this.patience = patience;
    megabytes = (int) Math.max(1, bytes >> 20);
    large = new Semaphore(megabytes, true);
  }

  /** Waits for room, or refuses with 503. A body that needs more than all of it goes alone. */
  public Lease lease(Body body) throws InterruptedException {
    return lease(body.unpackedBytes());
  }

  Lease lease(long bytes) throws InterruptedException {
    Semaphore share = bytes <= Body.SMALL_BYTES ? small : large;
    int permits = bytes <= Body.SMALL_BYTES ? 1 : (int) Math.min(megabytes, (GROWTH * bytes) >> 20);
    if (!share.tryAcquire(permits, patience.toMillis(), TimeUnit.MILLISECONDS)) {
      throw new HttpResponseException(
          503, "other uploads take all the memory, so nothing was stored; try again shortly");
    }
    return () -> share.release(permits);
  }
}
