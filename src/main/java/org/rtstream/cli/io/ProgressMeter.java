package org.rtstream.cli.io;

import java.io.PrintWriter;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar on standard error, which appears only on a terminal and once a run has proved long. */
public final class ProgressMeter implements AutoCloseable {
  private static final long PATIENCE_NANOS = 1_000_000_000;

  private final long started = System.nanoTime();
  private final int total;
  private final PrintWriter err;
  private @Nullable ProgressBar bar;
  private int done;

  public ProgressMeter(int total, PrintWriter err) {
    this.total = total;
    this.err = err;
  }

  public void step() {
    done++;
    if (bar != null) {
      bar.stepTo(done);
    }
  }

  /** Call now and then while waiting. */
  public void tick() {
    // Java cannot tell whether standard error is a terminal, so the launcher says.
    if (bar == null
        && Boolean.getBoolean("rtstream.progress")
        && System.nanoTime() - started > PATIENCE_NANOS) {
      bar =
          new ProgressBarBuilder()
              .setTaskName("regions")
              .setInitialMax(total)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(250)
              .continuousUpdate()
              .setConsumer(
                  new DelegatingProgressBarConsumer(
                      line -> err.append('\r').append(line).flush(), 79))
              .build();
      bar.stepTo(done);
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      err.println();
    }
  }
}
