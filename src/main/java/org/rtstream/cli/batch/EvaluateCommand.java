package org.rtstream.cli.batch;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.io.CsvOutput;
import org.rtstream.cli.options.FeedFlags;
import org.rtstream.cli.options.SettingsFlags;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Scenario;
import org.rtstream.settings.InputException;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Span;
import org.rtstream.tracking.estimation.Outlook;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.forecasts.ForecastReplay;
import org.rtstream.tracking.forecasts.TrackRecord;
import org.rtstream.tracking.format.Digits;
import org.rtstream.tracking.tools.Csv;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "evaluate",
    description = "Replay files week by week, and score the forecasts beside a flat baseline.")
public final class EvaluateCommand implements Callable<Integer> {
  @Spec CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Also write evaluation.csv and the files of estimate --out; report.html plots each"
              + " forecast.")
  @Nullable Path out;

  @Mixin SettingsFlags settings = new SettingsFlags();
  @Mixin FeedFlags feed = new FeedFlags();

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    Configuration configuration = settings.loadBeforeFeed();
    Batch batch = Batch.read(configuration, feed, err);
    Map<SeriesKey, History> histories =
        batch.histories().stream().collect(Collectors.toMap(History::series, history -> history));
    Request request =
        out == null
            ? Request.estimates()
            : new Request(null, true, true, List.of(Scenario.BASELINE), Outlook.DAYS);
    List<TrackRecord.Outcome> all = new ArrayList<>();
    List<SeriesKey> unscored = new ArrayList<>();
    int status;
    try (CsvOutput table =
            CsvOutput.standardOutput(spec.commandLine().getOut(), TrackRecord.COLUMNS);
        CsvOutput file =
            CsvOutput.file(
                out == null ? null : out.resolve("evaluation.csv"), TrackRecord.COLUMNS);
        OutFolder folder = new OutFolder(out, batch, request)) {
      status =
          batch.run(
              request,
              study ->
                  Map.entry(
                      study,
                      ForecastReplay.run(
                          study.settings(),
                          Span.usable(Objects.requireNonNull(histories.get(study.series()))))),
              result -> {
                TrackRecord record = result.getValue();
                all.addAll(record.outcomes());
                if (record.outcomes().isEmpty()) {
                  unscored.add(record.series());
                } else {
                  table.add(Csv.lines(record.rows()));
                  file.add(Csv.lines(record.rows()));
                }
                folder.add(result.getKey(), record);
              });
    }
    String tooShort =
        "no forecast can be scored: that takes over three weeks of counts, and a complete week"
            + " after them";
    if (all.isEmpty() && status == 0) {
      throw new InputException(tooShort);
    }
    if (!unscored.isEmpty()) {
      err.println(Batch.names(unscored) + ": " + tooShort);
    }
    all.stream()
        .map(TrackRecord.Outcome::signal)
        .distinct()
        .sorted()
        .forEach(signal -> err.println(summary(signal, all)));
    return status;
  }

  private static String summary(String signal, List<TrackRecord.Outcome> all) {
    var scores =
        TrackRecord.Scores.of(all.stream().filter(one -> one.signal().equals(signal)).toList());
    return String.format(
        Locale.ROOT,
        "%s: %d forecasts; %s; the 50%% and 95%% intervals held %.0f%% and %.0f%% of the weeks",
        signal,
        scores.forecasts(),
        Double.isNaN(scores.relativeWis())
            ? "the flat baseline made no error"
            : "the error was "
                + Digits.fixed(scores.relativeWis(), 2)
                + " times the flat baseline's",
        100 * scores.cover50(),
        100 * scores.cover95());
  }
}
