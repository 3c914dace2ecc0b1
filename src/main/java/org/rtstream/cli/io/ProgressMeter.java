package org.rtstream.cli.io;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.DoubleAdder;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * A bar on standard error, which appears only on a terminal and once a run has proved long. Any
 * thread may use it.
 */
public final class ProgressMeter implements AutoCloseable {
  /** Java cannot tell whether standard error is a terminal, so the launcher says. */
  private static final String ON_TERMINAL = "rtstream.progress";

  private static final int WIDTH = 79;
  private static final int PER_CENT = 100;

  private final String task;
  private final int units;
  private final PrintWriter err;
  private final DoubleAdder done = new DoubleAdder();
  private volatile @Nullable ProgressBar bar;
  private boolean closed;
  private boolean drawn;

  /** With 0 units of work, it shows only that time passes. */
  public ProgressMeter(String task, int units, PrintWriter err) {
    this.task = task;
    this.units = units;
    this.err = err;
    if (Boolean.getBoolean(ON_TERMINAL)) {
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run).execute(this::open);
    }
  }

  /** Notes that so many units, or such a part of one, are done. */
  public void add(double work) {
    done.add(work);
  }

  /** Takes the bar off the terminal while something else is printed. */
  public synchronized void aside(Runnable print) {
    if (drawn) {
      err.append('\r').append(" ".repeat(WIDTH)).append('\r').flush();
      drawn = false;
    }
    print.run();
  }

  @Override
  public void close() {
    aside(() -> closed = true);
    ProgressBar shown = bar;
    if (shown != null) {
      shown.close();
    }
  }

  private synchronized void open() {
    if (!closed) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(units > 0 ? PER_CENT : -1)
              .startsFrom(percent(), Duration.ofSeconds(1))
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(250)
              .continuousUpdate()
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    }
  }

  private synchronized void draw(String line) {
    if (!closed) {
      err.append('\r').append(line).flush();
      drawn = true;
      ProgressBar shown = bar;
      if (shown != null) {
        shown.stepTo(percent());
      }
    }
  }

  /** The last one is left for what follows a fit. */
  private long percent() {
    return units == 0 ? 0 : Math.min(PER_CENT - 1, (long) (PER_CENT * done.sum() / units));
  }
}
