package org.rtstream.cli.batch;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.io.CsvOutput;
import org.rtstream.cli.io.ProgressMeter;
import org.rtstream.cli.options.SettingsFlags;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.format.Digits;
import org.rtstream.tracking.tools.Csv;
import org.rtstream.tracking.tools.FeedSimulator;
import org.rtstream.tracking.tools.FeedSimulator.Twin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "simulate", description = "Write a simulated feed and its true R, from any model.")
public final class SimulateCommand implements Callable<Integer> {
  private static final int MOST_DAYS = 10_000;

  @Spec CommandSpec spec = CommandSpec.create();

  @Option(names = "--days", paramLabel = "N", description = "The length of the feed (default 180).")
  int days = 180;

  @Option(
      names = "--from",
      paramLabel = "DATE",
      description = "Its first date (default 2020-03-01).")
  LocalDate from = LocalDate.of(2020, 3, 1);

  @Option(
      names = "--regions",
      paramLabel = "N",
      description = "How many regions, each with its own epidemic (default 1).")
  int regionCount = 1;

  @Option(
      names = "--region",
      paramLabel = "NAME",
      description = "Name a region instead (repeatable).")
  List<String> regionNames = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Write feed.csv and truth.csv there. Otherwise the feed goes to standard output.")
  @Nullable Path out;

  @Option(names = "--truth", paramLabel = "FILE", description = "Write the true R to this file.")
  @Nullable Path truthFile;

  @Mixin SettingsFlags settings = new SettingsFlags();

  @Override
  public Integer call() {
    if (days < 1 || days > MOST_DAYS) {
      throw new InputException("--days is " + days + "; it must be from 1 to " + MOST_DAYS);
    }
    if (regionCount < 1) {
      throw new InputException("--regions is " + regionCount + "; it must be at least 1");
    }
    Configuration configuration = settings.load();
    List<SeriesKey> all = regions().stream().map(region -> new SeriesKey(region, "")).toList();
    configuration.settingsFor(all.get(0)).describe().forEach(spec.commandLine().getErr()::println);
    List<Twin> twins = new ArrayList<>();
    try (ProgressMeter progress =
        new ProgressMeter("simulating", all.size(), spec.commandLine().getErr())) {
      for (SeriesKey series : all) {
        twins.add(FeedSimulator.simulate(configuration.settingsFor(series), series, from, days));
        progress.add(1);
      }
    }
    List<String> columns = columns(twins);
    Path truthPath = truthFile == null && out != null ? out.resolve("truth.csv") : truthFile;
    try (CsvOutput feed =
            out == null
                ? CsvOutput.standardOutput(spec.commandLine().getOut(), columns)
                : CsvOutput.file(out.resolve("feed.csv"), columns);
        CsvOutput truth = CsvOutput.file(truthPath, List.of("region", "date", "r"))) {
      for (int i = 0; i < twins.size(); i++) {
        feed.add(feedLines(twins.get(i), columns));
        double[] r = twins.get(i).r();
        for (int day = 0; day < r.length; day++) {
          truth.add(
              Csv.line(
                  List.of(
                      all.get(i).region(),
                      from.plusDays(day).toString(),
                      Digits.fixed(r[day], 4))));
        }
      }
    }
    return 0;
  }

  private List<String> regions() {
    return regionNames.isEmpty()
        ? IntStream.rangeClosed(1, regionCount).mapToObj(i -> "region-" + i).toList()
        : regionNames;
  }

  private static List<String> columns(List<Twin> twins) {
    List<Observation> all = twins.stream().flatMap(twin -> twin.observations().stream()).toList();
    List<String> columns = new ArrayList<>(List.of("region", "date"));
    if (all.stream().anyMatch(observation -> !observation.age().equals(Observation.ALL_AGES))) {
      columns.add("age");
    }
    all.stream().map(Observation::signal).distinct().forEach(columns::add);
    return columns;
  }

  /** A row per date and age. */
  private static String feedLines(Twin twin, List<String> columns) {
    Map<List<String>, List<String>> rows = new LinkedHashMap<>();
    for (Observation observation : twin.observations()) {
      List<String> key =
          List.of(observation.series().region(), observation.date().toString(), observation.age());
      List<String> row =
          rows.computeIfAbsent(key, k -> new ArrayList<>(Collections.nCopies(columns.size(), "")));
      for (int i = 0; i < (columns.contains("age") ? 3 : 2); i++) {
        row.set(i, key.get(i));
      }
      row.set(columns.indexOf(observation.signal()), Digits.figures(observation.value()));
    }
    StringBuilder lines = new StringBuilder();
    rows.values().forEach(row -> Csv.append(lines, row));
    return lines.toString();
  }
}
