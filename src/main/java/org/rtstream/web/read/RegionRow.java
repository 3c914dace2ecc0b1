package org.rtstream.web.read;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.Status;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Estimate;

/** One series at a glance: its latest estimate, its alert, and whether all is well. */
public final class RegionRow {
  public static final Json.Layout LAYOUT =
      new Json.Layout(
          Stream.concat(
                  Estimate.COLUMNS.stream(),
                  Stream.of(
                      "last_date",
                      "data_age_days",
                      "alert_state",
                      "announced_state",
                      "pending",
                      "problem",
                      "jump",
                      "verdict"))
              .toList(),
          column ->
              Estimate.numeric(column)
                  || column.equals("data_age_days")
                  || column.equals("pending")
                  || column.equals("jump"));

  private RegionRow() {}

  /** The cells of {@link #LAYOUT}. Those of the estimate are empty while there is none. */
  public static List<String> cells(SeriesView series, LocalDate today) {
    List<String> cells =
        new ArrayList<>(
            requireNonNullElse(series.latest(), Collections.nCopies(Estimate.COLUMNS.size(), "")));
    cells.set(0, series.key().region());
    cells.set(1, series.key().disease());
    Status status = series.status();
    Status.Published published = status.published();
    LocalDate last = requireNonNullElse(series.lastDate(), today);
    // The topics are read side by side, so a status can be ahead of its rows or behind its history.
    boolean behind =
        status.problem() == null
            && (published == null
                || !published.lastDate().equals(cells.get(Estimate.COLUMNS.indexOf("date"))));
    cells.add(last.toString());
    cells.add(String.valueOf(today.toEpochDay() - last.toEpochDay()));
    cells.add(published == null ? Alert.State.UNKNOWN.label() : published.alertState());
    cells.add(status.announcedState());
    cells.add(String.valueOf(status.pending() || behind));
    String smoother = series.smootherProblem();
    cells.add(
        requireNonNullElse(
            status.problem(), smoother == null ? "" : "the smoother failed: " + smoother));
    cells.add(String.valueOf(published != null && published.jump()));
    cells.add(series.verdict());
    return cells;
  }
}
