package org.rtstream.web.read;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Limits;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Spelling;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.archive.ResultsArchive;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.view.View;
import org.rtstream.web.http.Guard;
import org.rtstream.web.http.Parameters;
import org.rtstream.web.http.TableResponse;

/** The filters of a read, and the series that they and the caller's token leave. */
public final class Query {
  static final List<String> PARAMETERS =
      List.of("region", "disease", "from", "to", "method", "format", "known_on");

  private static final String FILTER = "filter";
  private static final String SMOOTHER = "smoother";
  private static final List<String> METHODS =
      List.of(FILTER, SMOOTHER, "etkf", "enkf", "esmda", "4dvar", "annealing");

  private final Daemon daemon;
  private final View view;
  private final @Nullable Instant knownAt;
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
    this.daemon = daemon;
    view = loadedView(daemon);
    knownAt = past(given.one("known_on"));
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
    if (knownAt == null) {
      return view.select(this::selects);
    }
    ResultsArchive archive = daemon.archive().archive();
    try {
      archive.awaitComplete(knownAt);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new HttpResponseException(503, "the daemon is stopping");
    }
    if (knownAt.isBefore(archive.start())) {
      throw new HttpResponseException(
          404,
          "known_on is before the archive's start, "
              + archive.start()
              + "; nothing earlier is kept");
    }
    return archive.select(this::selects, knownAt);
  }

  /** The day in UTC for which the answer is given. */
  public LocalDate today() {
    return LocalDate.ofInstant(knownAt == null ? Instant.now() : knownAt, ZoneOffset.UTC);
  }

  public boolean selects(SeriesKey series) {
    return series.region().startsWith(prefix)
        && (regions.isEmpty() || regions.contains(series.region()))
        && (diseases.isEmpty() || diseases.contains(series.disease()));
  }

  public boolean covers(LocalDate date) {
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

  /** The time that a date or a time stands for; null unless it has passed. */
  private static @Nullable Instant past(String knownOn) {
    if (knownOn.isEmpty()) {
      return null;
    }
    try {
      // An offset's plus sign arrives as a space unless it was escaped.
      Instant time =
          knownOn.contains("T")
              ? OffsetDateTime.parse(knownOn.replace(' ', '+')).toInstant()
              : LocalDate.parse(knownOn).atTime(LocalTime.MAX).toInstant(ZoneOffset.UTC);
      Instant first = Instant.EPOCH;
      return time.isAfter(Instant.now()) ? null : time.isBefore(first) ? first : time;
    } catch (DateTimeException e) {
      throw new InputException(
          "known_on is \""
              + knownOn
              + "\"; it must be a date such as 2024-03-01, or a time such as 2024-03-01T09:30:00Z",
          e);
    }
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
