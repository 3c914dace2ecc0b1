package org.rtstream.web.read;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.rtstream.feed.Limits;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Spelling;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.view.View;
import org.rtstream.web.http.Guard;
import org.rtstream.web.http.Parameters;
import org.rtstream.web.http.TableResponse;

/** The filters of a read, and the series that they and the caller's token leave. */
public final class Query {
  static final List<String> PARAMETERS =
      List.of("region", "disease", "from", "to", "method", "format");

  private static final String FILTER = "filter";
  private static final String SMOOTHER = "smoother";
  private static final List<String> METHODS =
      List.of(FILTER, SMOOTHER, "etkf", "enkf", "esmda", "4dvar", "annealing");

  private final View view;
  private final String prefix;
  private final Set<String> regions;
  private final Set<String> diseases;
  private final List<String> methods;
  private final LocalDate from;
  private final LocalDate to;
  private final TableResponse response;

  /**
   * Reads the query parameters.
   *
   * @throws InputException for one that is unknown or wrong
   */
  public Query(Context request, Daemon daemon) {
    Parameters given = Parameters.of(request).allowOnly(PARAMETERS);
    prefix = Guard.regionPrefix(request);
    regions = Set.copyOf(given.all("region"));
    diseases = Set.copyOf(given.all("disease"));
    methods = methods(given);
    response = TableResponse.of(request);
    from = given.date("from", Limits.EARLIEST_DATE.minusYears(1));
    to = given.date("to", LocalDate.of(9999, 12, 31));
    if (from.isAfter(to)) {
      throw new InputException("from is " + from + ", which is after to, " + to);
    }
    view = loadedView(daemon);
  }

  /** The view, or a 503 while it would give a partial answer. */
  public static View loadedView(Daemon daemon) {
    if (!daemon.viewLoaded()) {
      throw new HttpResponseException(503, "the results are being loaded; try again shortly");
    }
    return daemon.view();
  }

  /** The selected series, by region and disease. */
  public List<SeriesView> series() {
    return view.select(this::selects);
  }

  public boolean selects(SeriesKey series) {
    return series.region().startsWith(prefix)
        && (regions.isEmpty() || regions.contains(series.region()))
        && (diseases.isEmpty() || diseases.contains(series.disease()));
  }

  boolean covers(LocalDate date) {
    return !date.isBefore(from) && !date.isAfter(to);
  }

  /** Whether a series' rows of this method are wanted. */
  boolean wants(SeriesView series, String method) {
    boolean filter = method.equals(series.filterMethod());
    return methods.isEmpty()
        ? filter
        : methods.contains(method) || methods.contains(filter ? FILTER : SMOOTHER);
  }

  Stream<List<String>> estimates(SeriesView series) {
    return series.methods().stream()
        .filter(method -> wants(series, method))
        .flatMap(method -> series.estimates(method, from, to).stream());
  }

  TableResponse response() {
    return response;
  }

  private static List<String> methods(Parameters given) {
    List<String> methods =
        given.all("method").stream()
            .filter(value -> !value.isEmpty())
            .map(value -> value.toLowerCase(Locale.ROOT))
            .toList();
    for (String method : methods) {
      if (!METHODS.contains(method)) {
        throw new InputException("method is \"" + method + "\"; " + Spelling.hint(method, METHODS));
      }
    }
    return methods;
  }
}
