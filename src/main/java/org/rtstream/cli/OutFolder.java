package org.rtstream.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rtstream.tracking.Csv;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.Forecast;
import org.rtstream.tracking.Study;

/** The files of {@code --out}. Without a folder it writes nothing. */
final class OutFolder implements AutoCloseable {
  private final @Nullable Path folder;
  private final Table estimates;
  private final Table states;
  private final Table parameters;
  private final Table forecasts;

  OutFolder(@Nullable Path folder) {
    this.folder = folder;
    estimates = Table.file(in("r.csv"), Estimate.COLUMNS);
    states = Table.file(in("states.csv"), Study.State.COLUMNS);
    parameters = Table.file(in("parameters.csv"), Study.Parameter.COLUMNS);
    forecasts = Table.file(in("forecast.csv"), Forecast.COLUMNS);
  }

  void add(Study study) {
    if (folder != null) {
      estimates.add(Csv.lines(study.estimates()));
      states.add(Csv.lines(study.states()));
      parameters.add(Csv.lines(study.parameters()));
      forecasts.add(Csv.lines(study.forecasts()));
    }
  }

  @Override
  public void close() {
    estimates.close();
    states.close();
    parameters.close();
    forecasts.close();
  }

  private @Nullable Path in(String name) {
    return folder == null ? null : folder.resolve(name);
  }
}
