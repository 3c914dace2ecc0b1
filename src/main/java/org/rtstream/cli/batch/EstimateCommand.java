package org.rtstream.cli.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.io.CsvOutput;
import org.rtstream.cli.options.FeedFlags;
import org.rtstream.cli.options.SettingsFlags;
import org.rtstream.model.Scenario;
import org.rtstream.settings.InputException;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.estimation.Outlook;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.tools.Csv;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "estimate", description = "Estimate R(t) from files, as CSV on standard output.")
public final class EstimateCommand implements Callable<Integer> {
  @Spec CommandSpec spec = CommandSpec.create();
  @Mixin SettingsFlags settings = new SettingsFlags();

  @Option(
      names = "--lag",
      paramLabel = "K",
      description = "Each day's estimate as it stood K days later.")
  @Nullable Integer lag;

  @Option(
      names = "--alerts",
      paramLabel = "FILE",
      description = "Write the alerts as they would have been raised, day by day.")
  @Nullable Path alertsFile;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Also write r.csv, states.csv, parameters.csv, forecast.csv and report.html.")
  @Nullable Path out;

  @Mixin FeedFlags feed = new FeedFlags();

  @Override
  public Integer call() {
    if (lag != null && lag < 0) {
      throw new InputException("--lag is " + lag + "; it must be at least 0");
    }
    Configuration configuration = settings.loadBeforeFeed();
    List<Scenario> scenarios = Scenarios.choose(configuration, List.of());
    Batch batch = Batch.read(configuration, feed, spec.commandLine().getErr());
    Request request =
        new Request(
            lag,
            alertsFile != null || out != null,
            out != null,
            out != null ? scenarios : List.of(),
            Outlook.DAYS);
    try (CsvOutput estimates =
            CsvOutput.standardOutput(spec.commandLine().getOut(), Estimate.COLUMNS);
        CsvOutput alerts = CsvOutput.file(alertsFile, Alert.COLUMNS);
        OutFolder folder = new OutFolder(out, batch, request)) {
      if (lag != null) {
        folder.remark("Each day's R is shown as it stood " + lag + " days later (--lag).");
      }
      return batch.run(
          request,
          study -> Map.entry(study, Csv.lines(study.estimates())),
          result -> {
            estimates.add(result.getValue());
            alerts.add(Csv.lines(result.getKey().alerts()));
            folder.add(result.getKey());
          });
    }
  }
}
