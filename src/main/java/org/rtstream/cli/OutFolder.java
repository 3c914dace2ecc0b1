package org.rtstream.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rtstream.tracking.Csv;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.Forecast;
import org.rtstream.tracking.Study;
import org.rtstream.web.page.Report;

/** The files of {@code --out}. Without a folder it writes nothing. */
final class OutFolder implements AutoCloseable {
  private final @Nullable Path folder;
  private final Table estimates;
  private final Table states;
  private final Table parameters;
  private final Table forecasts;
  private final @Nullable Report report;
  private final Batch batch;

  OutFolder(@Nullable Path folder, Batch batch) {
    this.folder = folder;
    this.batch = batch;
    estimates = Table.file(in("r.csv"), Estimate.COLUMNS);
    states = Table.file(in("states.csv"), Study.State.COLUMNS);
    parameters = Table.file(in("parameters.csv"), Study.Parameter.COLUMNS);
    forecasts = Table.file(in("forecast.csv"), Forecast.COLUMNS);
    report = folder == null ? null : new Report(TextFiles.create(folder.resolve("report.html")));
  }

  /** Adds a sentence to the report that concerns every series. */
  void remark(String sentence) {
    if (report != null) {
      report.remark(sentence);
    }
  }

  void add(Study study) {
    if (report != null) {
      estimates.add(Csv.lines(study.estimates()));
      states.add(Csv.lines(study.states()));
      parameters.add(Csv.lines(study.parameters()));
      forecasts.add(Csv.lines(study.forecasts()));
      report.add(study);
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
