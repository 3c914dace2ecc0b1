package org.rtstream.stream.view;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.Status;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Span;

/**
 * What the topics say about one series. It is safe for any thread, and hands out copies. Rows are
 * lists of printed cells, in the order of their type's {@code COLUMNS}.
 */
public interface SeriesView {
  SeriesKey key();

  Status status();

  /** Why the smoother's last run failed, if it did. */
  @Nullable String smootherProblem();

  /** What the smoother says of its newest fit, such as annealing's verdict; often nothing. */
  String verdict();

  /** Everything stored. It is empty for a parent that is only its children's sum. */
  History history();

  /** At least what is stored from a date on. */
  default History history(LocalDate from) {
    return history();
  }

  /** The newest date observed, if there is one. */
  default @Nullable LocalDate lastDate() {
    List<LocalDate> dates = dates();
    return dates.isEmpty() ? null : dates.get(1);
  }

  /**
   * What the estimates are made from: its counts or its children's sum, beside its parent's, and
   * without the strays that {@link Span} drops.
   */
  default History usableHistory() {
    return Span.usable(history());
  }

  /** The first and last dates observed or summed; empty if there are none. */
  List<LocalDate> dates();

  /** The methods that have estimates. */
  List<String> methods();

  /** The filter's method; empty while it has published nothing. */
  default String filterMethod() {
    Status.Published published = status().published();
    return published == null ? "" : published.method();
  }

  /** One method's rows from one date to another, both included. */
  List<List<String>> estimates(String method, LocalDate from, LocalDate to);

  /** The filter's row for the newest date. */
  @Nullable List<String> latest();

  List<List<String>> forecast();
}
