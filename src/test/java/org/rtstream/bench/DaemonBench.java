package org.rtstream.bench;

import java.lang.management.ManagementFactory;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.rtstream.web.page.OverviewTimer;

/** The daemon's figures. A step that fails or hangs is reported, and the others still run. */
final class DaemonBench {
  private static final int SINGLES = 300;
  private static final int FAMILY_SINGLES = 30;
  private static final int BACKFILL_MINUTES = 30;
  private static final int STEP_MINUTES = 5;

  private DaemonBench() {}

  /** A twentieth of the series, and at least one group, lie under parents. */
  static void continent(int series, int days) throws Exception {
    int grouped = Math.max(1, series / 20 / TimedDaemon.GROUP) * TimedDaemon.GROUP;
    int alone = Math.min(SINGLES, series - grouped);
    try (var daemon = new TimedDaemon(series, days, grouped)) {
      String size = series + " series x " + days + " days";
      report("backfill of " + size + " by push", "720 s", BACKFILL_MINUTES, daemon::push);
      report("a new day for all, three times", "25 s", () -> daemon.newDays(3));
      report("one count to its estimate", "99% 0.25 s", () -> daemon.singles(grouped, alone, 100));
      report("to its parent and 49 siblings", "99% 1 s", () -> daemon.families(FAMILY_SINGLES));
      report("heap in use; process; disk", "1 GB heap", daemon::footprint);
      report("ready after a restart", "20 s", daemon::restart);
      report("the table of all regions, three times", "-", daemon::overview);
      report("one region's estimates", "0.05 s", daemon::reads);
      report("seconds until the overview is drawn", "2", () -> OverviewTimer.seconds(daemon.url()));
      report("all estimates in one answer", "-", daemon::readAll);
      report("the first new day after the restart", "-", () -> daemon.newDays(1));
    }
  }

  /** Feeds the inbox in date order, where no series ever rests. */
  static void scaling(int series, int days) throws Exception {
    double seconds = backfill(series, days, null);
    backfill(10 * series, days, seconds);
    backfill(series, 10 * days, seconds);
  }

  private static double backfill(int series, int days, @Nullable Double tenthSeconds)
      throws Exception {
    double[] seconds = {Double.NaN};
    try (var daemon = new TimedDaemon(series, days, 0)) {
      report(
          "backfill of " + series + " series x " + days + " days in date order",
          tenthSeconds == null ? "-" : "12 times",
          BACKFILL_MINUTES,
          () -> {
            TimedDaemon.Cost cost = daemon.produce();
            seconds[0] = cost.seconds();
            return tenthSeconds == null
                ? cost
                : String.format(Locale.ROOT, "%s, %.1f times", cost, seconds[0] / tenthSeconds);
          });
      report("there: a new day for all", "-", () -> daemon.newDays(1));
      report("there: heap in use; process; disk", "-", daemon::footprint);
    }
    return seconds[0];
  }

  private static void report(String what, String target, Callable<?> step)
      throws InterruptedException {
    report(what, target, STEP_MINUTES, step);
  }

  private static void report(String what, String target, int minutes, Callable<?> step)
      throws InterruptedException {
    FutureTask<?> task = new FutureTask<>(step);
    Thread thread = new Thread(task, what);
    thread.setDaemon(true);
    thread.start();
    Object measured;
    try {
      measured = task.get(minutes, TimeUnit.MINUTES);
    } catch (ExecutionException e) {
      measured = "failed: " + e.getCause();
    } catch (TimeoutException e) {
      task.cancel(true);
      measured = "not done in " + minutes + " minutes";
    }
    double load = ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage();
    Timer.print("%s | %s | %s | system load %.1f", what, measured, target, load);
  }
}
