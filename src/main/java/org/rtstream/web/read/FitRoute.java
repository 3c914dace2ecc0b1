package org.rtstream.web.read;

import io.javalin.http.Context;
import java.io.IOException;
import java.util.List;
import org.rtstream.settings.InputException;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.wire.Json;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.web.http.Parameters;

/** One region's counts beside the filter's fit, in the columns of {@code states.csv}. */
public record FitRoute(Daemon daemon, FitCache fits) {
  private static final List<String> COLUMNS = Study.State.COLUMNS;
  private static final Json.Layout LAYOUT =
      new Json.Layout(
          COLUMNS,
          column ->
              column.equals("observed") || COLUMNS.indexOf(column) >= COLUMNS.indexOf("mean"));

  public void get(Context request) throws IOException {
    Parameters given =
        Parameters.of(request).allowOnly(List.of("region", "disease", "from", "to", "format"));
    if (given.all("region").size() != 1) {
      throw new InputException("name one region, as ?region=NAME");
    }
    Query query = new Query(request, daemon);
    query
        .response()
        .write(
            LAYOUT,
            query.series().stream().map(fits::of).toList(),
            study ->
                study.states().stream()
                    .filter(state -> !Double.isNaN(state.observed()) && query.covers(state.date()))
                    .map(Study.State::cells));
  }
}
