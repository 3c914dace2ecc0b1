package org.rtstream.cli.batch;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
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
import org.rtstream.tracking.tools.Csv;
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
      names = "--reference-date",
      paramLabel = "DATE",
      description =
          "For hubverse: the round's Saturday (default: the one after the feed's last date).")
  @Nullable LocalDate referenceDate;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Also write the files of estimate --out, with the scenarios side by side; for hubverse,"
              + " the hub's file too.")
  @Nullable Path out;

  @Mixin SettingsFlags settings = new SettingsFlags();
  @Mixin FeedFlags feed = new FeedFlags();

  @Override
  public Integer call() {
    if (days < 1 || days > MOST_DAYS) {
      throw new InputException("--days is " + days + "; it must be from 1 to " + MOST_DAYS);
    }
    if (format != Format.HUBVERSE && (!targets.isEmpty() || referenceDate != null)) {
      throw new InputException(
          (targets.isEmpty() ? "--reference-date" : "--target") + " needs --format hubverse");
    }
    PrintWriter err = spec.commandLine().getErr();
    Configuration configuration = settings.loadBeforeFeed();
    List<Scenario> scenarios = Scenarios.choose(configuration, scenarioFlags);
    Batch batch = Batch.read(configuration, feed, err);
    HubSubmission hub =
        format == Format.CSV
            ? null
            : new HubSubmission(configuration, batch, referenceDate, targets, scenarios, days, err);
    List<String> columns = hub == null ? Forecast.COLUMNS : hub.columns();
    Path hubFile = hub == null || out == null ? null : hub.fileIn(out);
    Path details = hub != null && out != null && HubSubmission.isInHub(out) ? null : out;
    Request request = new Request(null, details != null, details != null, scenarios, days);
    int status;
    try (CsvOutput table = CsvOutput.standardOutput(spec.commandLine().getOut(), columns);
        CsvOutput file = CsvOutput.file(hubFile, columns);
        OutFolder folder = new OutFolder(details, batch, request)) {
      status =
          batch.run(
              request,
              study ->
                  Map.entry(study, hub == null ? Csv.lines(study.forecasts()) : hub.lines(study)),
              result -> {
                // A target that no region has is refused before anything is printed.
                if (!result.getValue().isEmpty()) {
                  table.add(result.getValue());
                  file.add(result.getValue());
                }
                folder.add(result.getKey());
              });
      if (hub != null) {
        hub.conclude(err);
      }
      if (status == 0) {
        table.add("");
      }
    }
    if (hubFile != null) {
      err.println("the hub's file is " + hubFile);
    }
    return status;
  }
}
