package org.rtstream.cli.batch;

import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.rtstream.cli.options.FeedFlags;
import org.rtstream.cli.options.SettingsFlags;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.Observation;
import org.rtstream.feed.ReadReport;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.tools.Oddities;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "check", description = "Say how files are read, and what is odd in each region.")
public final class CheckCommand implements Callable<Integer> {
  private static final int BAD_ROWS_SHOWN = 20;

  @Spec CommandSpec spec = CommandSpec.create();
  @Mixin FeedFlags feed = new FeedFlags();
  @Mixin SettingsFlags settings = new SettingsFlags();

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    Configuration configuration = settings.loadBeforeFeed();
    FeedOptions options =
        feed.options(configuration).withKnownRegions(configuration.geography().ids());
    Map<SeriesKey, History> bySeries = new HashMap<>();
    Consumer<Observation> store =
        value -> bySeries.computeIfAbsent(value.series(), History::new).put(value);
    CheckSummary summary = new CheckSummary(configuration);
    feed.readEach(
        options,
        spec.commandLine().getErr(),
        out,
        store,
        (name, report) -> {
          print(name, report, out);
          summary.add(report);
        });
    bySeries.values().removeIf(History::isEmpty);
    SeriesJoiner.join(bySeries, configuration, out);
    Batch.checkGeography(configuration.geography(), bySeries.keySet(), out);
    for (History history : new TreeMap<>(bySeries).values()) {
      Oddities oddities = Oddities.of(configuration.settingsFor(history.series()), history);
      out.println("\nregion " + history.series());
      oddities.lines().forEach(line -> out.println("  " + line));
      summary.add(history.series(), oddities);
    }
    if (!bySeries.isEmpty()) {
      out.println("\nin short\n  " + String.join("\n  ", summary.lines()));
    }
    long rejected = summary.badRows();
    if (rejected > 0 && !options.skipBadRows()) {
      throw new InputException(
          "bad rows: " + rejected + ". Mend the file, or add --skip-bad-rows.");
    }
    if (bySeries.isEmpty()) {
      throw FeedFlags.noCounts();
    }
    return 0;
  }

  private static void print(String name, ReadReport report, PrintWriter out) {
    out.println(
        name
            + ": "
            + report.rowsAccepted()
            + " rows read, "
            + report.rowsRejected()
            + " bad, "
            + report.observations()
            + " values");
    report.how().forEach(fact -> out.println("  " + fact));
    report.warnings().forEach(warning -> out.println("  warning: " + warning));
    if (report.rowsRejected() > 0) {
      out.print(FeedFlags.badRows(name, report, BAD_ROWS_SHOWN).indent(2));
    }
  }
}
