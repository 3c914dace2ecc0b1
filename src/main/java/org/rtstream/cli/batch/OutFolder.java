package org.rtstream.cli.batch;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.io.CsvOutput;
import org.rtstream.cli.io.TextFiles;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.Forecast;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.forecasts.TrackRecord;
import org.rtstream.tracking.forecasts.Weeks;
import org.rtstream.tracking.tools.Csv;
import org.rtstream.web.page.HtmlReport;

/** The files of {@code --out}. Without a folder it writes nothing. */
final class OutFolder implements AutoCloseable {
  private final @Nullable Path folder;
  private final CsvOutput estimates;
  private final CsvOutput states;
  private final CsvOutput parameters;
  private final CsvOutput forecasts;
  private final @Nullable HtmlReport report;
  private final Batch batch;
  private final Request request;

  OutFolder(@Nullable Path folder, Batch batch, Request request) {
    this.request = request;
    this.folder = folder;
    this.batch = batch;
    estimates = CsvOutput.file(in("r.csv"), Estimate.COLUMNS);
    states = CsvOutput.file(in("states.csv"), Study.State.COLUMNS);
    parameters = CsvOutput.file(in("parameters.csv"), Study.Parameter.COLUMNS);
    forecasts = CsvOutput.file(in("forecast.csv"), Forecast.COLUMNS);
    report =
        folder == null
            ? null
            : new HtmlReport(TextFiles.create(folder.resolve("report.html")), batch.geography());
  }

  /** Adds a sentence to the report that concerns every series. */
  void remark(String sentence) {
    if (report != null) {
      report.remark(sentence);
    }
  }

  void add(Study study) {
    add(study, null);
  }

  void add(Study study, @Nullable TrackRecord record) {
    if (report != null) {
      estimates.add(Csv.lines(study.estimates()));
      states.add(Csv.lines(study.states()));
      parameters.add(Csv.lines(study.parameters()));
      forecasts.add(Csv.lines(study.forecasts()));
      report.add(
          study,
          request.scenarios().stream()
              .flatMap(
                  scenario ->
                      Weeks.forecast(study.outlook(), scenario, request.forecastDays()).stream())
              .toList(),
          record);
    }
  }

  @Override
  public void close() {
    estimates.close();
    states.close();
    parameters.close();
    forecasts.close();
    if (report != null) {
      batch.failures().forEach(report::addFailure);
      report.close();
    }
  }

  private @Nullable Path in(String name) {
    return folder == null ? null : folder.resolve(name);
  }
}
