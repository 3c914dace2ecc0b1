package org.rtstream.cli.daemon;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.io.Logs;
import org.rtstream.cli.options.SettingsFlags;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.Role;
import org.rtstream.stream.kafka.TopicOptions;
import org.rtstream.stream.runtime.Parts;
import org.rtstream.stream.runtime.Ports;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.view.View;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.format.Digits;
import org.rtstream.tracking.tools.FeedSimulator;
import org.rtstream.web.read.RegionRow;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description =
        "Play a simulated epidemic through a daemon with an embedded broker, and show the page's"
            + " address.")
public final class DemoCommand implements Callable<Integer> {
  private static final int DAYS = 180;

  /** Few enough that the page never takes the data for old. */
  private static final int LIVE_DAYS = 13;

  /** Longer than an alert takes to settle, so that each day's alerts are announced. */
  private static final long DAY_MS = 5000;

  @Spec CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--exit",
      description = "Play the feed at once, print each region's latest R, and stop.")
  boolean exit;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The HTTP port (default 8080, or a free one if that is taken).")
  @Nullable Integer port;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "The broker's port (default: a free one).")
  int kafkaPort;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Keep the data here (default: a temporary folder).")
  @Nullable Path data;

  @Mixin SettingsFlags settings = new SettingsFlags();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Logs.configure(spec);
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Configuration given = settings.load();
    Configuration configuration =
        given.geography().isEmpty() ? given.with(Demoland.geography()) : given;
    LocalDate start = LocalDate.now(ZoneOffset.UTC).minusDays(DAYS - 1);
    Map<SeriesKey, FeedSimulator.Twin> twins = Demoland.epidemics(configuration, start, DAYS);
    err.println("Starting Kafka and the daemon ...");
    try (Shutdown shutdown = new Shutdown();
        Parts parts = new Parts()) {
      InetAddress loopback = InetAddress.getLoopbackAddress();
      var plan =
          new Instance.Plan(
              data != null ? data : temporary(parts),
              loopback,
              port != null ? port : usualPort(loopback),
              null,
              kafkaPort,
              "rt",
              TopicOptions.DEFAULT,
              EnumSet.allOf(Role.class));
      Instance instance = parts.add(new Instance(plan, configuration, err));
      instance.awaitReady(shutdown);
      out.println(
          "The page is at "
              + instance.web().url()
              + " and Kafka at "
              + instance.cluster().servers());
      play(instance, shutdown, twins, start);
      instance.await(
          shutdown,
          () ->
              twins.entrySet().stream()
                  .allMatch(twin -> done(instance, twin.getKey(), twin.getValue())));
      if (!shutdown.requested()) {
        report(out, instance.daemon().view(), twins);
      }
      if (!exit && !shutdown.requested()) {
        err.println("The feed is done, and the page stays up. Ctrl-C stops it.");
        instance.await(shutdown, () -> false);
      }
    }
    return 0;
  }

  /** Sends the past at once, and then a day at a time. */
  private void play(
      Instance instance,
      Shutdown shutdown,
      Map<SeriesKey, FeedSimulator.Twin> twins,
      LocalDate start)
      throws InterruptedException {
    LocalDate live = start.plusDays(exit ? DAYS : DAYS - LIVE_DAYS);
    Map<LocalDate, List<Observation>> parcels =
        twins.values().stream()
            .flatMap(twin -> twin.observations().stream())
            .collect(
                Collectors.groupingBy(
                    one -> one.date().isBefore(live) ? start : one.date(),
                    TreeMap::new,
                    Collectors.toList()));
    for (List<Observation> parcel : parcels.values()) {
      instance.daemon().inbox().send(parcel);
      if (!exit && shutdown.requestedWithin(DAY_MS)) {
        return;
      }
    }
  }

  private static boolean done(Instance instance, SeriesKey key, FeedSimulator.Twin twin) {
    SeriesView series = instance.daemon().view().get(key);
    if (series == null) {
      return false;
    }
    List<String> row = RegionRow.cells(series, LocalDate.now(ZoneOffset.UTC));
    if (series.status().problem() != null) {
      throw new IllegalStateException(key + ": " + series.status().problem());
    }
    LocalDate last = twin.observations().get(twin.observations().size() - 1).date();
    return cell(row, "pending").equals("false")
        && cell(row, "date").compareTo(last.toString()) >= 0;
  }

  private static void report(PrintWriter out, View view, Map<SeriesKey, FeedSimulator.Twin> twins) {
    out.printf(
        "%-14s %-10s %6s  %-14s %6s  %s%n",
        "region", "date", "R", "95% interval", "true R", "trend");
    twins.forEach(
        (key, twin) -> {
          List<String> row =
              RegionRow.cells(requireNonNull(view.get(key)), LocalDate.now(ZoneOffset.UTC));
          out.printf(
              Locale.ROOT,
              "%-14s %-10s %6s  %-14s %6.2f  %s%n",
              key.region(),
              cell(row, "date"),
              figure(row, "q50"),
              figure(row, "q025") + " to " + figure(row, "q975"),
              twin.r()[twin.r().length - 1],
              cell(row, "trend"));
        });
  }

  private static String figure(List<String> row, String column) {
    return cell(row, column).isEmpty()
        ? "-"
        : Digits.fixed(Double.parseDouble(cell(row, column)), 2);
  }

  private static String cell(List<String> row, String column) {
    return row.get(RegionRow.LAYOUT.columns().indexOf(column));
  }

  private static int usualPort(InetAddress loopback) {
    try {
      return Ports.free(loopback, Instance.DEFAULT_PORT, "--port");
    } catch (IllegalStateException e) {
      return 0;
    }
  }

  private static Path temporary(Parts parts) throws IOException {
    Path folder = Files.createTempDirectory("rtstream-demo");
    parts.add(() -> Utils.delete(folder.toFile()));
    return folder;
  }
}
