package org.rtstream.bench;

import java.lang.management.ManagementFactory;
import java.util.Locale;
import org.rtstream.web.page.OverviewTimer;

/** The daemon's figures. Run by itself, it takes the numbers of series, days and grouped series. */
public final class DaemonBench {
  private static final int GROUPED = 500;
  private static final int SINGLES = 300;
  private static final int FAMILY_SINGLES = 30;

  private DaemonBench() {}

  public static void main(String[] args) throws Exception {
    if (args.length == 0) {
      scaling();
    } else {
      continent(Integer.parseInt(args[0]), Integer.parseInt(args[1]), Integer.parseInt(args[2]));
    }
  }

  static void continent(int series, int days) throws Exception {
    continent(series, days, GROUPED);
  }

  private static void continent(int series, int days, int grouped) throws Exception {
    try (var daemon = new TimedDaemon(series, days, grouped)) {
      report("backfill of %d series x %d days by push".formatted(series, days), daemon.push());
      report("a new day for all, three times", daemon.newDays(3));
      int alone = Math.min(SINGLES, series - grouped);
      if (alone > 0) {
        report("one count to its estimate, ten a second", daemon.singles(grouped, alone, 100));
      }
      report("one count to its parent and 49 siblings", daemon.families(FAMILY_SINGLES));
      report("heap in use, and disk", daemon.heapMb() + " MB; " + daemon.diskMb() + " MB");
      report("ready after a restart", daemon.restart());
      report("the table of all regions, first and later", daemon.overview());
      report("one region's estimates", daemon.reads());
      report("all estimates in one answer", daemon.readAll());
      report("seconds until the overview is drawn", OverviewTimer.seconds(daemon.url()));
    }
  }

  /** Feeds the inbox in date order, where no series ever rests. */
  static void scaling() throws Exception {
    TimedDaemon.Cost small = backfill(300, 365, null);
    backfill(3000, 365, small);
    backfill(300, 3650, small);
  }

  private static TimedDaemon.Cost backfill(int series, int days, TimedDaemon.Cost smaller)
      throws Exception {
    try (var daemon = new TimedDaemon(series, days, 0)) {
      TimedDaemon.Cost cost = daemon.produce();
      String size = series + " series x " + days + " days";
      String ratio =
          smaller == null
              ? ""
              : String.format(
                  Locale.ROOT, ", %.1f times as long", cost.seconds() / smaller.seconds());
      report("backfill of " + size + " in date order", cost + ratio);
      report("a new day for " + size, daemon.newDays(1));
      report("heap in use with " + size, daemon.heapMb() + " MB");
      return cost;
    }
  }

  private static void report(String what, Object measured) {
    double load = ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage();
    System.out.printf(Locale.ROOT, "daemon, %s | %s | system load %.1f%n", what, measured, load);
  }
}
