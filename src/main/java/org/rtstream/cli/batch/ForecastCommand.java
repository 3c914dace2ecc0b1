package org.rtstream.cli.batch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.io.CsvOutput;
import org.rtstream.cli.options.FeedFlags;
import org.rtstream.cli.options.SettingsFlags;
import org.rtstream.model.Scenario;
import org.rtstream.settings.InputException;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Forecast;
import org.rtstream.tracking.estimation.Outlook;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.tools.Csv;
import org.rtstream.tracking.tools.Hubverse;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "forecast",
    description = "Forecast counts and hospital load from files, as CSV on standard output.")
public final class ForecastCommand implements Callable<Integer> {
  private static final int MOST_DAYS = 366;

  enum Format {
    CSV,
    HUBVERSE
  }

  @Spec CommandSpec spec = CommandSpec.create();

  @Option(names = "--days", paramLabel = "N", description = "How far ahead (default 28).")
  int days = Outlook.DAYS;

  @Option(
      names = "--scenario",
      paramLabel = "NAME:r=R@DATE",
      description =
          "A what-if beside the baseline (repeatable): r=NUMBER or contacts=FILE from a date, with"
              + " commas between changes; or the name of one in the settings.")
  List<String> scenarioFlags = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "csv|hubverse",
      description = "A row per day (default), or weekly quantiles for a forecast hub.")
  Format format = Format.CSV;

  @Option(
      names = "--target",
      paramLabel = "SIGNAL=NAME",
      description = "For hubverse: write this signal only, under the hub's name.")
  Map<String, String> targets = new LinkedHashMap<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Also write the files of estimate --out, with the scenarios side by side.")
  @Nullable Path out;

  @Mixin SettingsFlags settings = new SettingsFlags();
  @Mixin FeedFlags feed = new FeedFlags();

  @Override
  public Integer call() {
    if (days < 1 || days > MOST_DAYS) {
      throw new InputException("--days is " + days + "; it must be from 1 to " + MOST_DAYS);
    }
    if (format != Format.HUBVERSE && !targets.isEmpty()) {
      throw new InputException("--target needs --format hubverse");
    }
    Configuration configuration = settings.loadBeforeFeed();
    List<Scenario> scenarios = Scenarios.choose(configuration, scenarioFlags);
    Batch batch = Batch.read(configuration, feed, spec.commandLine().getErr());
    Hubverse hubverse = new Hubverse(targets, scenarios.size() > 1);
    try (CsvOutput table =
            CsvOutput.standardOutput(
                spec.commandLine().getOut(),
                format == Format.CSV ? Forecast.COLUMNS : hubverse.columns());
        OutFolder folder = new OutFolder(out, batch)) {
      return batch.run(
          new Request(null, out != null, out != null, scenarios, days),
          study -> Map.entry(study, lines(study, hubverse, scenarios)),
          result -> {
            table.add(result.getValue());
            folder.add(result.getKey());
          });
    }
  }

  private String lines(Study study, Hubverse hubverse, List<Scenario> scenarios) {
    if (format == Format.CSV) {
      return Csv.lines(study.forecasts());
    }
    List<String> signals = study.forecasts().stream().map(Forecast::signal).distinct().toList();
    if (!signals.isEmpty() && !signals.containsAll(targets.keySet())) {
      throw new InputException(
          "--target names " + targets.keySet() + ", but the forecast has " + signals);
    }
    return scenarios.stream()
        .map(scenario -> Csv.lines(hubverse.rows(study.outlook(), scenario, days)))
        .collect(Collectors.joining());
  }
}
